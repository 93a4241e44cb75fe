//! Random patterns of a sort.

use super::generator::{Generator, Origin, Variable};
use super::model::{Form, Tree};
use super::signature::{Constructor, Sort};

/// What a pattern may be at some place.
#[derive(Clone, Copy)]
pub struct Place<'a> {
    pub depth: usize,
    pub origin: Origin,
    /// In how many of a hundred cases a variable is one that has occurred before.
    pub repeats: u8,
    pub may_split: bool,
    /// The variables of the alternative before this one.
    pub wanted: &'a [Variable],
}

impl Place<'_> {
    pub fn root(depth: usize) -> Self {
        Place { depth, origin: Origin::Other, repeats: 35, may_split: true, wanted: &[] }
    }

    fn deeper(self) -> Self {
        Place { depth: self.depth.saturating_sub(1), ..self }
    }
}

impl Generator {
    pub fn pattern(&mut self, sort: Sort, place: Place) -> Tree {
        let sort = self.actual(sort);
        let is_term = sort == Sort::Term;
        match (sort, self.random.u8(..100)) {
            (Sort::Abstraction(bound, body), 0..75) => {
                let (name, body) = self.under(*bound, |g| g.pattern(*body, place));
                Form::Binder(name).of([body])
            }
            (Sort::Abstraction(bound, body), _) => {
                Tree::variable(&self.declare(self.actual(*body), vec![*bound], place.origin))
            }
            (Sort::Int, 0..20) => Form::Number(self.random.i64(0..3)).of([]),
            (_, 0..12) if is_term => Form::Value.of([self.leaf(sort, place)]),
            (Sort::Terms, 0..42) if place.may_split && self.bound.is_empty() => {
                self.list_split(place)
            }
            (Sort::Terms, 42..60) => Form::Values.of([self.leaf(sort, place)]),
            _ if place.depth == 0 => self.leaf(sort, place),
            (_, 12..32) if is_term => self.either(place),
            (_, 32..44) if is_term && place.may_split => self.split(place),
            (_, 44..49) if is_term && self.bound.is_empty() => {
                let inner = self.node(sort, place);
                Form::As(self.declare(sort, Vec::new(), place.origin)).of([inner])
            }
            (Sort::Term | Sort::Terms | Sort::Name, 0..72) => self.node(sort, place),
            _ => self.leaf(sort, place),
        }
    }

    pub fn node(&mut self, sort: Sort, place: Place) -> Tree {
        // The parts of a pattern can bear on each other only if it has several.
        let branches = sort == Sort::Term && place.depth > 1 && self.chance(40);
        let fits = |it: &Constructor| it.sort == sort && (!branches || it.fields.len() > 1);
        let tag = self.some_constructor(fits).expect("a datatype");
        let origin = if place.origin == Origin::Computed { place.origin } else { Origin::Part };
        let inside = Place { origin, ..place.deeper() };
        let fields: Vec<_> = tag.fields.iter().map(|field| self.pattern(*field, inside)).collect();
        Form::Node(tag).of(fields)
    }

    pub fn split(&mut self, place: Place) -> Tree {
        let context = if self.chance(85) { "E" } else { "D" };
        let name = match self.bound.is_empty() {
            true => self.declare(Sort::Term, vec![Sort::Term], Origin::Context),
            false => "_".to_owned(),
        };
        let inside = Place { may_split: self.chance(25), ..place };
        let filling = match self.random.u8(..10) {
            0..3 => self.either(inside),
            3 if inside.may_split => self.split(Place { may_split: false, ..inside }),
            _ => self.node(Sort::Term, inside),
        };
        Form::Split { name, context }.of([filling])
    }

    /// Afterwards only the variables that both alternatives have are in scope.
    pub fn either(&mut self, place: Place) -> Tree {
        let place = Place { may_split: false, repeats: place.repeats.saturating_mul(2), ..place };
        let before = self.variables.len();
        let left = self.node(Sort::Term, place);
        let wanted = self.variables.split_off(before);
        // Equal rules share their premises, so that an effect would show how they are written.
        let right = loop {
            let right = self.node(Sort::Term, Place { wanted: &wanted, ..place });
            if !self.features.effects || right.form != left.form {
                break right;
            }
            self.variables.truncate(before);
        };
        let own = self.variables.split_off(before);
        self.variables.extend(own.into_iter().filter(|it| wanted.contains(it)));
        Form::Either.of([left, right])
    }

    fn leaf(&mut self, sort: Sort, place: Place) -> Tree {
        if let Some(name) = self.some_bound(sort).filter(|_| self.chance(25)) {
            return Form::Bound(name).of([]);
        }
        if self.chance(20) {
            return Form::Wildcard.of([]);
        }
        let mut over = self.bound.clone();
        over.retain(|_| self.random.bool());
        let parameters: Vec<_> = over.iter().map(|it| it.1).collect();
        let fits = |it: &Variable| {
            it.sort == sort && it.parameters == parameters && it.origin != Origin::Context
        };
        let wanted = place.wanted.iter().find(|it| fits(it) && !self.variables.contains(it));
        let repeated = self.some_variable(fits).filter(|_| self.chance(place.repeats));
        let name = match (wanted, repeated) {
            (_, Some(variable)) => variable.name,
            (Some(variable), None) => {
                self.variables.push(variable.clone());
                variable.name.clone()
            }
            (None, None) => self.declare(sort, parameters, place.origin),
        };
        let arguments: Vec<_> = over.into_iter().map(|it| Form::Bound(it.0).of([])).collect();
        Form::Variable(name).of(arguments)
    }
}
