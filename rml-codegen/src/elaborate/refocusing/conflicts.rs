//! Which redexes can be contracted wherever a machine finds them.
//!
//! The machine stays in a part of the term for as long as that holds a redex. That is right
//! unless a step that comes earlier can become possible outside the part meanwhile.

use std::collections::{BTreeSet, HashMap};

use crate::elaborate::contexts::automaton::{Automaton, Move};
use crate::elaborate::small_step::Elaborator;
use crate::elaborate::tree_grammar::witnesses::{Conditions, Example, Finder};
use crate::elaborate::tree_grammar::{NOTHING, ShapeId};
use crate::program::types::Ty;
use crate::program::{DefId, Rule};

/// What is tried in a hole of the automaton.
pub struct Candidate<'a> {
    pub test: &'a Rule,
    /// Steps go by group, then by position. Groups ascend.
    pub group: usize,
}

pub struct Conflicts {
    /// For each candidate that may have to wait for another step, that in words.
    pub rivalries: Vec<Option<String>>,
    /// How many frames above a step may become a redex by it, and must be looked at again.
    pub look_back: usize,
    /// The candidates that come before a frame under which their term can have a redex too.
    pub early: BTreeSet<usize>,
    /// Whether a term can have redexes in two places.
    pub has_forks: bool,
}

/// Some candidates: from the first up to the second, which is left out.
type Among = (usize, usize);

pub struct Analysis<'e, 'a> {
    pub elaborator: &'e mut Elaborator<'a>,
    automaton: &'e Automaton,
    tests: Vec<ShapeId>,
    holding: HashMap<Among, Vec<ShapeId>>,
    finder: Finder,
    sure_finder: Finder,
}

impl<'e, 'a> Analysis<'e, 'a> {
    pub fn new<'t>(
        elaborator: &'e mut Elaborator<'a>,
        owner: DefId,
        automaton: &'e Automaton,
        tests: impl Iterator<Item = &'t Rule>,
    ) -> Self {
        let tests =
            tests.map(|test| elaborator.shapes.of_rule(elaborator.program, test, None)).collect();
        let [finder, sure_finder] = [Conditions::Helpful, Conditions::Unknown]
            .map(|it| Finder::new(it, elaborator.program.definitions[owner].module));
        Self { elaborator, automaton, tests, holding: HashMap::new(), finder, sure_finder }
    }

    pub fn everything(&self) -> Among {
        (0, self.tests.len())
    }

    /// The terms that hold, from `state` on, a redex of some candidates.
    pub fn holding(&mut self, state: usize, among: Among) -> ShapeId {
        let Self { elaborator, automaton, tests, holding, .. } = self;
        let sought = |_, number: Option<usize>| {
            number
                .filter(|number| (among.0..among.1).contains(number))
                .map_or(NOTHING, |number| tests[number])
        };
        holding
            .entry(among)
            .or_insert_with(|| elaborator.shapes.holding(elaborator.program, automaton, &sought))
            [state]
    }

    /// The terms in which `taken` leads to a redex of some candidates.
    pub fn through(&mut self, taken: &Move, among: Among) -> ShapeId {
        match taken {
            Move::Hole(number) if (among.0..among.1).contains(number) => self.tests[*number],
            Move::Hole(_) => NOTHING,
            Move::Frame(frame) => {
                let child = self.holding(frame.target, among);
                self.elaborator.shapes.of_frame(self.elaborator.program, frame, child)
            }
        }
    }

    /// A term that has both shapes, unless there is surely none.
    fn overlap(&mut self, ty: &Ty, shapes: [ShapeId; 2]) -> Option<Example> {
        let demands =
            Some(shapes.map(|shape| (shape, true))).filter(|_| !shapes.contains(&NOTHING))?;
        Some(self.finder.find(self.elaborator.program, &self.elaborator.shapes, ty, &demands))
            .filter(|it| !matches!(it, Example::None))
    }

    pub fn rivalry(&mut self, ty: &Ty, shapes: [ShapeId; 2]) -> Option<String> {
        let possible = self.overlap(ty, shapes)?;
        let demands = shapes.map(|shape| (shape, true));
        let example = match (
            self.sure_finder.find(self.elaborator.program, &self.elaborator.shapes, ty, &demands),
            possible,
        ) {
            (Example::Term(term), _) => format!("as in `{term}`"),
            (_, Example::Term(term)) => format!("if the conditions hold of a term like `{term}`"),
            _ => "for all that could be decided".to_owned(),
        };
        Some(format!("may have to wait for a step elsewhere, {example}"))
    }

    /// Each state with two of its moves, in order, that can both lead to a redex of one term at different places.
    pub fn forks<'t>(&mut self, test: impl Fn(usize) -> &'t Rule) -> Vec<(usize, [&'e Move; 2])> {
        let (mut forks, all) = (Vec::new(), self.everything());
        for (state, moves) in self.automaton.states.iter().map(|state| &state.moves).enumerate() {
            for (index, first) in moves.iter().enumerate() {
                for second in &moves[index + 1..] {
                    let overlaps = match (first, second) {
                        (Move::Hole(_), Move::Hole(_)) => false,
                        (Move::Hole(number), Move::Frame(frame))
                        | (Move::Frame(frame), Move::Hole(number)) => {
                            test(*number).overlaps(&frame.segment.rule)
                        }
                        (Move::Frame(one), Move::Frame(other)) => {
                            one.segment.rule.overlaps(&other.segment.rule)
                        }
                    };
                    if overlaps {
                        let shapes = [first, second].map(|taken| self.through(taken, all));
                        forks.extend(
                            self.overlap(&self.automaton.states[state].ty, shapes)
                                .map(|_| (state, [first, second])),
                        );
                    }
                }
            }
        }
        forks
    }

    pub fn conflicts(&mut self, candidates: &[Candidate<'_>]) -> Conflicts {
        let mut conflicts = Conflicts {
            rivalries: candidates.iter().map(|_| None).collect(),
            look_back: 0,
            early: BTreeSet::new(),
            has_forks: false,
        };
        for (state, [first, second]) in self.forks(|number| candidates[number].test) {
            conflicts.has_forks = true;
            if let Move::Hole(number) = first {
                conflicts.early.insert(*number);
            }
            let is_settled = self.is_settled(first, second, &mut conflicts.look_back);
            for (number, candidate) in candidates.iter().enumerate() {
                let own_group = candidates.partition_point(|other| other.group < candidate.group);
                let later_groups =
                    candidates.partition_point(|other| other.group <= candidate.group);
                let before_second = if is_settled { own_group } else { later_groups };
                for (here, elsewhere, rivals) in
                    [(second, first, before_second), (first, second, own_group)]
                {
                    if conflicts.rivalries[number].is_none() && rivals > 0 {
                        let shapes = [
                            self.through(here, (number, number + 1)),
                            self.through(elsewhere, (0, rivals)),
                        ];
                        conflicts.rivalries[number] =
                            self.rivalry(&self.automaton.states[state].ty, shapes);
                    }
                }
            }
        }
        conflicts
    }

    /// Whether the machine, having found `first` fruitless, will notice if steps under `second` change that.
    fn is_settled(&mut self, first: &Move, second: &Move, look_back: &mut usize) -> bool {
        let Move::Frame(frame) = second else { return true };
        let shape = self.through(first, self.everything());
        let shapes = &self.elaborator.shapes;
        match (first, shapes.depth(shape)) {
            (Move::Hole(_), Some(depth)) => {
                *look_back = depth.max(*look_back).max(1);
                true
            }
            (Move::Hole(_), None) => false,
            (Move::Frame(_), _) => {
                frame.segment.path().is_some_and(|path| shapes.ignores(shape, &path))
            }
        }
    }
}
