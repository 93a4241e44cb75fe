//! What all versions of the rules share: the dynamic `V`, the contexts and the entities.

use super::generator::{Features, Generator, Origin};
use super::model::{Form, Premise, Rule, Tree};
use super::patterns::Place;
use super::sequences::{PAST_ANY, PAST_VALUES};
use super::signature::{CONS, Constructor, LEAF, Sort, Typing};
use super::text::when;

#[derive(Default)]
pub struct Language {
    pub values: Vec<Rule>,
    /// The alternatives of the context `E`.
    pub frames: Vec<Rule>,
}

impl Rule {
    pub fn alternative(pattern: Tree, premises: Vec<Premise>) -> Rule {
        Rule { pattern, premises, result: Form::Node(LEAF).of([]), entities: Vec::new() }
    }

    fn continuing_in(&self, next: &Tree) -> Rule {
        let mut rule = self.clone();
        rule.pattern.rewrite(&mut |tree| {
            if tree.form == Form::Hole("E") {
                *tree = next.clone();
            }
        });
        rule
    }
}

pub fn holds_term(field: &Sort) -> bool {
    matches!(field, Sort::Term | Sort::Terms | Sort::Abstraction(_, Sort::Term))
}

pub fn alternatives(rules: &[Rule]) -> String {
    let texts = rules.iter().map(|rule| format!("{}{}", rule.pattern, when(&rule.premises)));
    texts.collect::<Vec<_>>().join("\n  | ")
}

impl Generator {
    pub fn declare_language(&mut self) {
        for _ in 0..self.random.usize(2..5) {
            let value = self.alternative(Self::value);
            self.language.values.push(value);
        }
        for _ in 0..self.random.usize(2..5) {
            let frame = self.alternative(|g| g.around_hole(Sort::Term));
            self.language.frames.push(frame);
        }
        let position = if self.chance(70) { 0 } else { self.language.frames.len() };
        self.language.frames.insert(position, Rule::alternative(Form::Hole("BOX").of([]), vec![]));
        self.is_generic = self.features.generic;
    }

    fn value(&mut self) -> Tree {
        let mut node = self.node(Sort::Term, Place { may_split: false, ..Place::root(1) });
        let Form::Node(tag) = node.form else { return node };
        for (part, field) in node.parts.iter_mut().zip(tag.fields) {
            match field {
                Sort::Term if self.chance(50) => *part = Form::Value.of([part.clone()]),
                Sort::Terms if self.chance(50) => *part = Form::Values.of([part.clone()]),
                _ => {}
            }
        }
        node
    }

    fn alternative(&mut self, draw: impl FnOnce(&mut Self) -> Tree) -> Rule {
        self.variables.clear();
        let pattern = draw(self);
        let premises = if self.chance(10) { vec![self.test()] } else { Vec::new() };
        Rule::alternative(pattern, premises)
    }

    /// A constructor, and one of its fields in which a term can stand.
    pub fn some_position(&mut self, sort: Sort) -> (&'static Constructor, usize) {
        let fits = |it: &Constructor| it.sort == sort && it.fields.iter().any(holds_term);
        let tag = self.some_constructor(fits).expect("a recursive datatype");
        let positions: Vec<_> =
            (0..tag.fields.len()).filter(|i| holds_term(&tag.fields[*i])).collect();
        (tag, self.random.choice(positions).expect("a field for a term"))
    }

    fn around_hole(&mut self, sort: Sort) -> Tree {
        let (tag, position) = self.some_position(sort);
        let beside = Place { may_split: false, origin: Origin::Part, ..Place::root(0) };
        let fields = tag.fields.iter().enumerate().map(|(i, field)| match field {
            Sort::Term if i < position && self.chance(50) => {
                Form::Value.of([Form::Wildcard.of([])])
            }
            _ if i != position && self.chance(50) => Form::Wildcard.of([]),
            _ if i != position => self.pattern(*field, beside),
            Sort::Terms if sort == Sort::Term && self.chance(70) => {
                let rest = Form::Node(CONS).of([Form::Hole("E").of([]), Form::Wildcard.of([])]);
                self.past_elements("_".to_owned(), rest)
            }
            Sort::Terms => self.around_hole(CONS.sort),
            Sort::Abstraction(..) => Form::Binder(self.name("x")).of([Form::Hole("E").of([])]),
            _ => Form::Hole("E").of([]),
        });
        Form::Node(tag).of(fields.collect::<Vec<_>>())
    }
}

impl Language {
    /// The same alternatives, going on in another context.
    fn frames_to(&self, context: &'static str) -> Vec<Rule> {
        self.frames.iter().map(|it| it.continuing_in(&Form::Hole(context).of([]))).collect()
    }

    /// `E` again, with ellipses, and with alternatives that reach no new hole, as each is two of the others in one.
    fn overlapping(&self) -> Vec<Rule> {
        let mut frames = self.frames_to("Overlapping");
        let is_plain = |it: &&Rule| it.premises.is_empty() && !it.pattern.parts.is_empty();
        let outer = self.frames.iter().filter(is_plain);
        let inner = frames.iter().filter(is_plain).skip(1);
        let twice: Vec<_> = outer.zip(inner).map(|(a, b)| a.continuing_in(&b.pattern)).collect();
        frames.extend(twice);
        for frame in &mut frames {
            frame.use_ellipses();
        }
        frames
    }

    pub fn text(&self, features: &Features, typing: Typing) -> String {
        let mut text = format!("dynamic V = {}\n", alternatives(&self.values));
        if features.sequences {
            text += "and Vs = [] | V :: Vs\n";
            text += &format!("context {PAST_ANY} = BOX | _ :: {PAST_ANY}\n");
            text += &format!("context {PAST_VALUES} = BOX | V :: {PAST_VALUES}\n");
        }
        text += &format!("context E = {}\n", alternatives(&self.frames));
        text += &format!("context D = {}\n", alternatives(&self.frames_to("BOX")));
        text += &format!("context Overlapping = {}\n", alternatives(&self.overlapping()));
        text += "context Here = BOX\n";
        if features.unknowns {
            text += "relation fresh = rule exists u --- fresh() => u end\n";
        }
        if features.hypotheses {
            text += &format!("judgement known : |- {} = end\n", typing.term(false));
        }
        if features.entities {
            text += "entity scope : inherited (int, int) map = map_empty\n\
                     entity count : mutable int = 0\n\
                     entity log : emitted int list\n\
                     entity thrown : emitted int option\n";
        }
        text
    }
}
