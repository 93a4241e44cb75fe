//! What a seed has switched on, and what is in scope while a rule is drawn.

use fastrand::Rng;

use super::language::Language;
use super::sequences::SEQUENCE_PREFIX;
use super::signature::{ALWAYS, BINDING, Constructor, LIST, OPTIONAL, Sort};

/// Each program has only some features, so that those it has meet often.
pub struct Features {
    pub shape: Shape,
    /// The rules work for any item, and so cannot look into one.
    pub generic: bool,
    pub unknowns: bool,
    pub hypotheses: bool,
    pub entities: bool,
    pub effects: bool,
    /// Terms hold lists, which patterns split.
    pub sequences: bool,
    /// Boolean expressions, records, machine integers and a relating judgement.
    pub shorthands: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Shape {
    /// Rules that all give one result, and so can be a dynamic.
    Recognising,
    Rewriting,
    /// Most rules rewrite in the hole of one context.
    Contextual,
    /// Rules may step the parts of their term.
    Structural,
}

#[derive(Clone, PartialEq)]
pub struct Variable {
    pub name: String,
    pub sort: Sort,
    /// What it must be applied to, if it is an abstraction or a context.
    pub parameters: Vec<Sort>,
    pub origin: Origin,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Origin {
    /// A proper part of the rule's term, so that recursion on it ends.
    Part,
    Context,
    /// Matched by a premise, and so of any size.
    Computed,
    Other,
}

pub struct Generator {
    pub random: Rng,
    pub features: Features,
    pub constructors: Vec<&'static Constructor>,
    pub language: Language,
    /// Whether an item is opaque here. Otherwise it is a name.
    pub is_generic: bool,
    pub variables: Vec<Variable>,
    /// The variables of the binders around this place.
    pub bound: Vec<(String, Sort)>,
    names: usize,
}

impl Generator {
    pub fn new(seed: u64) -> Self {
        let mut random = Rng::with_seed(seed);
        let shapes = [Shape::Recognising, Shape::Rewriting, Shape::Contextual, Shape::Structural];
        let shape = shapes[seed as usize % shapes.len()];
        let generic = random.bool();
        let features = Features {
            shape,
            generic,
            unknowns: random.u8(..3) == 0,
            // What is assumed has no type variables.
            hypotheses: !generic && random.u8(..3) > 0,
            entities: shape == Shape::Structural && random.bool(),
            effects: random.bool(),
            // Not by chance, so that even a few seeds have them.
            sequences: seed % 5 >= 3,
            shorthands: random.u8(..3) > 0,
        };
        let mut constructors = ALWAYS.to_vec();
        constructors.extend(OPTIONAL.iter().filter(|_| random.u8(..3) == 0));
        constructors.extend(features.sequences.then_some(LIST));
        if random.u8(..4) > 0 {
            constructors.extend(BINDING.iter().filter(|_| random.bool()));
        }
        Generator {
            random,
            features,
            constructors,
            language: Language::default(),
            is_generic: true,
            variables: Vec::new(),
            bound: Vec::new(),
            names: 0,
        }
    }

    pub fn chance(&mut self, percent: u8) -> bool {
        self.random.u8(..100) < percent
    }

    pub fn name(&mut self, prefix: &str) -> String {
        self.names += 1;
        format!("{prefix}{}", self.names)
    }

    pub fn declare(&mut self, sort: Sort, parameters: Vec<Sort>, origin: Origin) -> String {
        let name = self.name(match (sort, &parameters[..]) {
            (Sort::Terms, [] | [Sort::Terms]) => SEQUENCE_PREFIX,
            _ if origin == Origin::Context => "c",
            _ => "v",
        });
        self.variables.push(Variable { name: name.clone(), sort, parameters, origin });
        name
    }

    pub fn actual(&self, sort: Sort) -> Sort {
        if sort == Sort::Item && !self.is_generic { Sort::Name } else { sort }
    }

    pub fn some_variable(&mut self, test: impl Fn(&Variable) -> bool) -> Option<Variable> {
        let fitting: Vec<_> = self.variables.iter().filter(|it| test(it)).cloned().collect();
        self.random.choice(fitting)
    }

    pub fn some_bound(&mut self, sort: Sort) -> Option<String> {
        let fitting = self.bound.iter().filter(|it| it.1 == sort).map(|it| it.0.clone());
        self.random.choice(fitting.collect::<Vec<_>>())
    }

    pub fn some_constructor(
        &mut self,
        test: impl Fn(&Constructor) -> bool,
    ) -> Option<&'static Constructor> {
        if self.features.sequences && test(LIST) && self.chance(25) {
            return Some(LIST);
        }
        let fitting: Vec<_> = self.constructors.iter().copied().filter(|it| test(it)).collect();
        self.random.choice(fitting)
    }

    /// Draws something under a new binder, whose variable is given too.
    pub fn under<T>(&mut self, sort: Sort, draw: impl FnOnce(&mut Self) -> T) -> (String, T) {
        let name = self.name("x");
        self.bound.push((name.clone(), sort));
        let drawn = draw(self);
        self.bound.pop();
        (name, drawn)
    }
}
