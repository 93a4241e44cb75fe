//! Whether two runs of an automaton can reach one hole, as with `Add(E, _) | Add(Add(E, _), _)`.
//!
//! It follows all pairs of runs that have parted, down the same fields of the same constructors.
//! It does not look at conditions, so it may see an overlap where there is none, but misses none.

use std::collections::{HashMap, HashSet};

use super::automaton::{Automaton, Move};
use super::segments::Segment;
use crate::analysis::flow;
use crate::program::{Case, Program};

/// Beyond so many pairs, it is taken that some meet.
const MOST_PAIRS: usize = 1_000_000;

/// A constructor, and the index of a field. An abstraction is like a tuple of its body.
type Step = (Case, usize);

/// How far a run has come.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Point {
    State(usize),
    /// A state, the index of its move, and how many steps of that are behind.
    Within(usize, usize, usize),
    Hole,
}

impl Automaton {
    pub fn may_overlap(&self, program: &Program) -> bool {
        let paths: HashMap<_, _> = self
            .frames()
            .map(|(state, index, frame)| ((state, index), frame.segment.steps(program)))
            .collect();
        let point =
            |state: usize, index: usize, behind: usize| match &self.states[state].moves[index] {
                Move::Hole(_) => Point::Hole,
                Move::Frame(frame) if behind == paths[&(state, index)].len() => {
                    Point::State(frame.target)
                }
                Move::Frame(_) => Point::Within(state, index, behind),
            };
        let mut waiting = Vec::new();
        for (state, moves) in self.states.iter().map(|it| &it.moves).enumerate() {
            for (later, second) in moves.iter().enumerate() {
                for (earlier, first) in moves[..later].iter().enumerate() {
                    if !matches!((first, second), (Move::Frame(first), Move::Frame(second))
                        if !first.segment.rule.overlaps(&second.segment.rule))
                    {
                        waiting.push((point(state, earlier, 0), point(state, later, 0)));
                    }
                }
            }
        }
        let mut seen = HashSet::new();
        while let Some(pair) = waiting.pop() {
            if pair.0 == pair.1 || seen.len() > MOST_PAIRS {
                return true;
            }
            match pair {
                _ if !seen.insert(pair) => {}
                (Point::State(state), other) | (other, Point::State(state)) => {
                    let moves = 0..self.states[state].moves.len();
                    waiting.extend(moves.map(|index| (point(state, index, 0), other)));
                }
                (Point::Within(a, i, m), Point::Within(b, j, n))
                    if paths[&(a, i)][m] == paths[&(b, j)][n] =>
                {
                    waiting.push((point(a, i, m + 1), point(b, j, n + 1)));
                }
                _ => {}
            }
        }
        false
    }
}

impl Segment {
    /// The way to the child, also through binders and bound unknowns.
    pub(super) fn steps(&self, program: &Program) -> Vec<Step> {
        let (mut steps, mut wanted) = (Vec::new(), self.child.as_local());
        while let Some(local) = wanted {
            let view = self
                .rule
                .premises
                .iter()
                .find(|goal| flow::of_patterns(flow::patterns(goal)).contains(&local));
            let mut pattern = view.map_or(&self.rule.arguments[0], |goal| &flow::patterns(goal)[0]);
            let opens = view.is_some_and(|goal| program.calls_builtin(goal, "apply"));
            let mut outer = Vec::from_iter(opens.then_some((Case::Tuple, 0)));
            for index in flow::path_to(pattern, local).unwrap_or_default() {
                let (case, fields) = pattern.case().expect("a path passes constructors");
                outer.push((case.clone(), index));
                pattern = &fields[index];
            }
            steps.splice(..0, outer);
            wanted = view.and_then(|goal| goal.arguments()[0].as_local());
        }
        steps
    }
}
