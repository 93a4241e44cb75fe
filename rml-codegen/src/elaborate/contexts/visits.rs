//! What a cursor keeps if its context overlaps: where in the term it has been, and in which states.
//!
//! It never comes to a position twice in one state, nor gives a hole twice. So each decomposition
//! comes once, where it would have come first, and the search is linear but for the map.
//!
//! The *visits* are a map and a list. The map numbers what has been seen, by the number of a
//! position and a key: for a field, for a state, or for the hole. The root is 0. The list has the
//! position within each frame of the stack, the innermost first.

use super::automaton::Frame;
use crate::base::limits;
use crate::program::types::{Head, Ty};
use crate::program::{DefId, Exp, Program, Rule};

/// The key of a field is its index, and those of the states follow this one.
const HOLE: usize = limits::WIDTH;

/// Each method gives the arguments that a cursor has for its visits: none, unless it keeps them.
pub struct Visits {
    /// From the map, a position and a key to the new map, the number, and whether that is new.
    number: Option<Exp>,
}

/// The visits as a rule matches them, and as it passes them on.
type Change = [Vec<Exp>; 2];

fn int() -> Ty {
    Ty::plain(Head::Int)
}

fn map_args() -> [Ty; 2] {
    [Ty::tuple(vec![int(), int()]), int()]
}

fn map() -> Ty {
    Ty::new(Head::Map, map_args().to_vec())
}

impl Visits {
    pub fn new(program: &mut Program, context: DefId, are_kept: bool) -> Self {
        Self { number: are_kept.then(|| define_number(program, context)) }
    }

    pub fn types(&self) -> Vec<Ty> {
        self.number.iter().map(|_| Ty::tuple(vec![map(), int().list()])).collect()
    }

    pub fn at_root(&self, program: &Program) -> Vec<Exp> {
        let positions = Exp::int(0).cons(&Exp::empty(&int().list()));
        let visits = Exp::tuple(vec![program.library("map_empty", &map_args()), positions]);
        Vec::from_iter(self.number.as_ref().map(|_| visits))
    }

    /// Makes `rule` fail if the search has been where `frame` leads.
    pub fn enter(&self, program: &Program, rule: &mut Rule, frame: &Frame) -> Change {
        let fields = frame.segment.steps(program).into_iter().map(|(_, index)| index);
        self.change(rule, |rule, number, [mut seen, mut position, outer]| {
            let positions = position.clone().cons(&outer);
            for field in fields {
                let results = rule.call(number, vec![seen, position, Exp::int(field)]);
                (seen, position) = (results[0].clone(), results[1].clone());
            }
            let seen = first_visit(rule, number, [seen, position.clone()], HOLE + 1 + frame.target);
            [seen, position.cons(&positions)]
        })
    }

    /// Makes `rule` fail if the hole has been here.
    pub fn find_hole(&self, rule: &mut Rule) -> Change {
        self.change(rule, |rule, number, [seen, position, outer]| {
            [first_visit(rule, number, [seen, position.clone()], HOLE), position.cons(&outer)]
        })
    }

    pub fn leave(&self, rule: &mut Rule) -> Change {
        self.change(rule, |_, _, [seen, _, outer]| [seen, outer])
    }

    fn change(
        &self,
        rule: &mut Rule,
        change: impl FnOnce(&mut Rule, &Exp, [Exp; 3]) -> [Exp; 2],
    ) -> Change {
        let Some(number) = &self.number else { return Change::default() };
        let [seen, position, outer] =
            [("seen", map()), ("position", int()), ("above", int().list())]
                .map(|(name, ty)| rule.variable(name, &ty));
        let before = [seen.clone(), position.clone().cons(&outer)];
        let after = change(rule, number, [seen, position, outer]);
        [before, after].map(|parts| vec![Exp::tuple(parts.into())])
    }
}

fn first_visit(rule: &mut Rule, number: &Exp, [seen, position]: [Exp; 2], key: usize) -> Exp {
    let results = [rule.variable("seen", &map()), rule.variable("", &int()), Exp::truth(true)];
    rule.expect(number, vec![seen, position, Exp::int(key)], &results);
    results[0].clone()
}

fn define_number(program: &mut Program, context: DefId) -> Exp {
    let outputs = vec![map(), int(), Ty::plain(Head::Bool)];
    let number = program.derive(context, "number", vec![map(), int(), int()], outputs);
    let [get, size, set] =
        ["map_get", "map_size", "map_set"].map(|name| program.library(name, &map_args()));
    let add = program.library("int_add", &[]);
    program.add_default(&number, |mut rule, mut seen| {
        let key = Exp::tuple(seen.split_off(1));
        let known = rule.result_of(&get, vec![seen[0].clone(), key]);
        rule.giving(vec![seen.remove(0), known, Exp::truth(false)])
    });
    program.add_default(&number, |mut rule, mut seen| {
        let key = Exp::tuple(seen.split_off(1));
        let count = rule.result_of(&size, seen.clone());
        let new = rule.result_of(&add, vec![count, Exp::int(1)]);
        let seen = rule.result_of(&set, vec![seen.remove(0), key, new.clone()]);
        rule.giving(vec![seen, new, Exp::truth(true)])
    });
    number
}
