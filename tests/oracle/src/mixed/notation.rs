//! The kinds of declaration in which rules can be written. Each defines a relation between terms.

use super::generator::Features;
use super::language::alternatives;
use super::model::{Form, Premise, Rule, Rules, Tree};
use super::signature::{LEAF, PAIR, Typing};
use super::text::{conjunction, when, with};

#[derive(Clone, Copy, PartialEq)]
pub enum Notation {
    Relation,
    Judgement,
    Dynamic,
    Context,
    Reduction,
    Transition,
}

pub struct Version {
    pub name: String,
    pub notation: Notation,
    pub rules: Rules,
}

impl Notation {
    pub const ALL: [Self; 6] = {
        use Notation::*;
        [Relation, Judgement, Dynamic, Context, Reduction, Transition]
    };

    pub fn keyword(self) -> &'static str {
        ["relation", "judgement", "dynamic", "context", "reduction", "transition"][self as usize]
    }

    pub fn has_star(self) -> bool {
        matches!(self, Notation::Reduction | Notation::Transition)
    }

    /// The rules in this notation, unless it cannot say them.
    pub fn state(self, name: String, mut rules: Rules) -> Option<Version> {
        let has_steps = rules.rules.iter().flat_map(|it| &it.premises).any(Premise::is_step);
        let fits = match self {
            Notation::Judgement | Notation::Transition => true,
            _ if rules.has_entities() => false,
            Notation::Relation => rules.rules.iter_mut().all(equate_repeated_variables),
            Notation::Reduction => !has_steps,
            Notation::Dynamic | Notation::Context => {
                !has_steps && rules.rules.iter().all(|it| it.result.form == Form::Node(LEAF))
            }
        };
        fits.then_some(Version { name, notation: self, rules })
    }
}

/// A relation's pattern has each variable once. Fails if an alternative is in the way.
fn equate_repeated_variables(rule: &mut Rule) -> bool {
    fn walk(tree: &mut Tree, seen: &mut Vec<String>, equations: &mut Vec<Premise>) -> bool {
        match &mut tree.form {
            Form::Either => {
                let (before, count) = (seen.clone(), equations.len());
                return tree.parts.iter_mut().all(|part| {
                    let mut own = before.clone();
                    let fits = walk(part, &mut own, equations);
                    seen.extend(own);
                    fits && equations.len() == count
                });
            }
            Form::Repeated => {
                let count = equations.len();
                let fits = walk(&mut tree.parts[0], seen, equations);
                for equation in &mut equations[count..] {
                    *equation = Premise::Repeated(Box::new(equation.clone()));
                }
                return fits;
            }
            Form::Variable(name) if seen.contains(name) => {
                let copy = format!("{name}_{}", equations.len());
                equations.push(Premise::Equal(Tree::variable(name), Tree::variable(&copy)));
                *name = copy;
            }
            Form::Variable(name) | Form::As(name) => seen.push(name.clone()),
            _ => {}
        }
        tree.parts.iter_mut().all(|part| walk(part, seen, equations))
    }
    let mut equations = Vec::new();
    let fits = walk(&mut rule.pattern, &mut Vec::new(), &mut equations);
    rule.premises.splice(..0, equations);
    fits
}

impl Version {
    pub fn text(&self, features: &Features, typing: Typing) -> String {
        let (name, rules) = (&self.name, &self.rules.rules);
        let (general, actual) = (typing.term(features.generic), typing.term(false));
        let head = match self.notation {
            Notation::Relation => format!("{general} => {general}"),
            Notation::Judgement => format!("|- {general} : {general}"),
            Notation::Reduction | Notation::Transition => actual.to_owned(),
            Notation::Dynamic => {
                let test = format!("relation {name} = axiom {name}((_ : Is_{name})) => A end");
                return format!("\ndynamic Is_{name} = {}\n{test}\n", alternatives(rules));
            }
            Notation::Context => {
                let beside_hole = rules.iter().map(|rule| Rule {
                    pattern: Form::Node(PAIR).of([Form::Hole("BOX").of([]), rule.pattern.clone()]),
                    ..rule.clone()
                });
                let frames = alternatives(&beside_hole.collect::<Vec<_>>());
                let test = format!("rule let (_ : By_{name}) _ = P(A, t) --- {name} t => A");
                return format!("\ncontext By_{name} = {frames}\nrelation {name} = {test} end\n");
            }
        };
        let mut text = format!("\n{} {name} : {head} =\n", self.notation.keyword());
        text.extend(self.rules.strict.iter().map(|it| format!("  strict {it}\n")));
        text.extend(rules.iter().map(|rule| format!("  {}\n", self.rule(rule))));
        text + "end\n"
    }

    fn rule(&self, Rule { pattern, premises, result, entities }: &Rule) -> String {
        let arrow = |from: &Tree, to: &Tree| match self.notation {
            Notation::Judgement => format!("|- {from} : {to}"),
            Notation::Transition => format!("{from} -> {to}"),
            _ => format!("{}({from}) => {to}", self.name),
        };
        let conclusion = arrow(pattern, result) + &with(entities);
        let is_guarded = self.rules.prefers_when
            && entities.is_empty()
            && !premises.iter().any(Premise::is_step);
        match self.notation {
            Notation::Reduction => format!("axiom {pattern}{} ==> {result}", when(premises)),
            _ if premises.is_empty() => format!("axiom {conclusion}"),
            Notation::Relation if is_guarded => {
                let guard = conjunction(premises, &arrow);
                format!("axiom {}({pattern}) when ({guard}) => {result}", self.name)
            }
            Notation::Judgement if is_guarded => format!("axiom {conclusion}{}", when(premises)),
            Notation::Transition if is_guarded => {
                format!("axiom {pattern}{} -> {result}", when(premises))
            }
            _ => format!("rule {} --- {conclusion}", conjunction(premises, &arrow)),
        }
    }
}
