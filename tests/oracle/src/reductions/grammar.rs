//! Random values and evaluation contexts: mostly those of a deterministic language, with oddities.
//!
//! `V` is the values and `E` the main context. `F` is `E` without the frames of the handler,
//! and `G` evaluates in an order of its own.

use fastrand::Rng;

use super::parts::{Generator, Scope, arity};
use super::syntax::{Alternative, CONS, Definition, NIL, Pattern, Tag, Tree};

pub struct Grammar {
    pub dynamics: Vec<Definition>,
    pub contexts: Vec<Definition>,
    /// The operators that make values, and so need no axiom.
    pub constructors: Vec<Tag>,
    /// Each operator, and which of its operands `E` evaluates. The first is the handler.
    pub strict: Vec<(Tag, Vec<usize>)>,
}

pub fn grammar(g: &mut Generator) -> Grammar {
    let operators = g.operators.clone();
    let constructors: Vec<_> = operators[2..].iter().copied().filter(|_| g.chance(45)).collect();
    let strict: Vec<_> = operators.iter().map(|&operator| (operator, order(g, operator))).collect();
    let other: Vec<_> = operators.iter().map(|&operator| (operator, order(g, operator))).collect();

    let mut maker = Contexts { seed: g.random.u64(..), made: Vec::new(), g };
    maker.recursive("F", &strict[1..]);
    maker.recursive("G", &other[..2]);
    match maker.g.random.u32(..8) {
        0 => {
            let frames = maker.frames("Frame", None, &strict);
            maker.define("Frame", frames);
            let nested = maker.nested("Frame", maker.hole(Some("E")));
            maker.define_with_box("E", vec![nested.into()]);
        }
        1 => {
            let mut alternatives = maker.frames("E", Some("E"), &strict[..1]);
            alternatives
                .iter_mut()
                .for_each(|it| it.pattern = maker.nested("F", it.pattern.clone()));
            let position = maker.g.pick(&[0, alternatives.len()]);
            alternatives.insert(position, maker.hole(Some("F")).into());
            maker.define("E", alternatives);
        }
        2 => {
            // Each of the two goes on as the other below the handler.
            for (name, next, orders) in [("E", "M", &strict[..]), ("M", "E", &other[..])] {
                let mut frames = maker.frames(name, Some(name), &orders[1..]);
                frames.extend(maker.frames(name, Some(next), &orders[..1]));
                maker.define_with_box(name, frames);
            }
        }
        _ => maker.recursive("E", &strict),
    }
    let contexts = maker.made;
    Grammar { dynamics: dynamics(g, &constructors, &strict), contexts, constructors, strict }
}

/// The operands that are evaluated, in order. A list is evaluated whole, or not at all.
fn order(g: &mut Generator, operator: Tag) -> Vec<usize> {
    let mut positions: Vec<_> = (0..arity(operator)).collect();
    match g.random.u32(..10) {
        0..=2 => positions.reverse(),
        3 => g.random.shuffle(&mut positions),
        4 | 5 if operator != "L" => positions.truncate(1),
        _ => {}
    }
    positions
}

fn dynamics(
    g: &mut Generator,
    constructors: &[Tag],
    strict: &[(Tag, Vec<usize>)],
) -> Vec<Definition> {
    let [value, values] = ["V", "Vs"].map(|stem| Pattern::Member(None, g.name(stem)));
    let number = alternative(g, Generator::number);
    let mut alternatives = vec![number, Pattern::leaf("Z").into()];
    for (operator, positions) in strict.iter().filter(|it| constructors.contains(&it.0)) {
        alternatives.push(alternative(g, |g| match *operator {
            "L" => Pattern::node("L", vec![values.clone()]),
            _ => {
                let operands = (0..arity(operator)).map(|it| beside(g, positions.contains(&it)));
                Pattern::operation(operator, operands.collect())
            }
        }));
    }
    if g.is_odd() {
        let operator = g.operator();
        alternatives.push(alternative(g, |g| g.operation(operator, |g| g.pattern(1))));
    }
    let lists = [Pattern::leaf(NIL), Pattern::node(CONS, vec![value, values])];
    vec![
        Definition { name: g.name("V"), alternatives },
        Definition { name: g.name("Vs"), alternatives: lists.map(Alternative::from).into() },
    ]
}

fn alternative(g: &mut Generator, pattern: impl FnOnce(&mut Generator) -> Pattern) -> Alternative {
    g.scope = Scope::default();
    let pattern = pattern(g);
    let has_variables = !(g.scope.terms.is_empty() && g.scope.ints.is_empty());
    let is_guarded = has_variables && g.chance(g.oddness * 2);
    Alternative { pattern, conditions: if is_guarded { g.conditions() } else { Vec::new() } }
}

/// An operand that holds no hole.
fn beside(g: &mut Generator, is_value: bool) -> Pattern {
    match (g.is_odd().then(|| g.random.u32(..6)), is_value) {
        (None, true) | (Some(0), false) => Pattern::Member(None, g.name("V")),
        (None, false) | (Some(0), true) => Pattern::Any,
        (Some(1), _) => {
            let context = g.pick(&["E", "F"]);
            Pattern::Filled(Some("_".to_owned()), g.name(context), Pattern::leaf("X").into())
        }
        (Some(2 | 3), true) => g.value(),
        (Some(2 | 3), false) => Pattern::Variable(g.variable()),
        _ => g.pattern(1),
    }
}

struct Contexts<'a> {
    g: &'a mut Generator,
    /// An operator has the same oddities in every context.
    seed: u64,
    made: Vec<Definition>,
}

impl Contexts<'_> {
    fn nested(&self, context: &str, filling: Pattern) -> Pattern {
        Pattern::Filled(None, self.g.name(context), filling.into())
    }

    fn hole(&self, next: Option<&str>) -> Pattern {
        next.map_or(Pattern::Hole, |context| self.nested(context, Pattern::Hole))
    }

    fn define(&mut self, stem: &str, alternatives: Vec<Alternative>) {
        self.made.push(Definition { name: self.g.name(stem), alternatives });
    }

    fn define_with_box(&mut self, stem: &str, mut frames: Vec<Alternative>) {
        if self.g.chance(30) {
            self.g.random.shuffle(&mut frames);
        }
        let anywhere = self.g.random.usize(..=frames.len());
        frames.insert(self.g.pick(&[0, 0, frames.len(), anywhere]), Pattern::Hole.into());
        self.define(stem, frames);
    }

    fn recursive(&mut self, stem: &str, orders: &[(Tag, Vec<usize>)]) {
        let frames = self.frames(stem, Some(stem), orders);
        self.define_with_box(stem, frames);
    }

    /// The frames of the context `owner`, which go on as `next`.
    fn frames(
        &mut self,
        owner: &str,
        next: Option<&str>,
        orders: &[(Tag, Vec<usize>)],
    ) -> Vec<Alternative> {
        let mut frames = Vec::new();
        for (operator, order) in orders {
            let own = Rng::with_seed(self.seed ^ u64::from(operator.as_bytes()[0]));
            let outer = std::mem::replace(&mut self.g.random, own);
            if *operator == "L" {
                frames.push(self.list_frame(&format!("{owner}s"), next, order[0] == 0).into());
            } else {
                frames.extend((0..order.len()).map(|it| self.frame(operator, &order[..=it], next)));
            }
            self.g.random = outer;
        }
        frames
    }

    /// The hole is in the last operand of `order`, and those before are values.
    fn frame(&mut self, operator: Tag, order: &[usize], next: Option<&str>) -> Alternative {
        let mut hole = self.hole(next);
        if self.g.is_odd() {
            hole = match self.g.random.u32(..4) {
                0 => self.nested("G", Pattern::Hole),
                1 if next.is_some_and(|next| !["F", "G"].contains(&next)) => self.nested("G", hole),
                2 => Pattern::Hole,
                _ => Pattern::node(self.g.pick(&["U", "W"]), vec![hole]),
            };
        }
        alternative(self.g, |g| {
            let operands = (0..arity(operator)).map(|position| match order.last() {
                Some(last) if *last == position => hole.clone(),
                _ => beside(g, order.contains(&position)),
            });
            Pattern::operation(operator, operands.collect())
        })
    }

    fn list_frame(&mut self, stem: &str, next: Option<&str>, is_leftmost: bool) -> Pattern {
        let (hole, rest) = (self.hole(next), self.hole(Some(stem)));
        let after =
            if is_leftmost { Pattern::Any } else { Pattern::Member(None, self.g.name("Vs")) };
        let later = alternative(self.g, |g| {
            Pattern::node(CONS, vec![beside(g, is_leftmost), rest.clone()])
        });
        let mut alternatives = vec![Pattern::node(CONS, vec![hole, after]).into(), later];
        self.g.random.shuffle(&mut alternatives);
        self.define(stem, alternatives);
        Pattern::node("L", vec![rest])
    }
}
