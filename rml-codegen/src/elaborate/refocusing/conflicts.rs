//! Which redexes a machine may contract wherever it finds them.
//!
//! # The problem
//!
//! The machine stays in a part of the term for as long as that holds a redex. The semantics orders
//! steps by *group* (a rule, or all the axioms under one inference), and then by position. So
//! staying is wrong if a step that comes earlier can be possible outside the part.
//!
//! A *candidate* is the test of one rule's redex. An *ambiguity* is two moves of one state of the
//! context's automaton that can both lead to a redex in the same term. Any two redexes part ways at
//! some state, so only ambiguities need examining, and with none every rule can stay. Each question
//! is whether two sets of terms intersect, which `tree_grammar::witnesses` answers with a term.
//!
//! # An example
//!
//! ```text
//! context E = BOX | Neg E | Add(E, _) | Add(_, E)
//! axiom neg: (e : E) Neg(Num a)        ==> e (Num(0 - a))     group 0
//! axiom add: (e : E) Add(Num a, Num b) ==> e (Num(a + b))     group 1
//!
//! ambiguity:  Add(E, _) and Add(_, E)
//! question:   can an `add` be under one of them, and a `neg` under the other?
//! witness:    Add(Neg(Num(0)), Add(Num(0), Num(0)))
//! ```
//!
//! So `add` is *preempted*: it may have to wait for a step elsewhere, and goes by the root. `neg`
//! is not. No group comes before it; and the machine enters the right part only if the left has no
//! redex, which steps on the right cannot change. Under one inference, neither would be preempted.
//!
//! Steps below a node can also make that node a redex: with an axiom for `Neg(Neg x)`, a step
//! under `Neg` may give a `Neg`. That pattern is two levels deep, so `look_back` is 2. If there is
//! no such bound, as with a recursive dynamic, the candidates below are preempted instead.
//!
//! # The invariant
//!
//! If the machine, looking back as told, comes to the redex of a candidate that is not preempted,
//! then no step comes before that one. Doubt counts as a conflict: a condition may hold, and a
//! search that gives up may have missed a term. That costs speed, and never changes a result.

use std::collections::{BTreeSet, HashMap};

use crate::elaborate::contexts::automaton::{Automaton, Move};
use crate::elaborate::small_step::Elaborator;
use crate::elaborate::tree_grammar::witnesses::{Conditions, Witness, WitnessSearch};
use crate::elaborate::tree_grammar::{NOTHING, ShapeId};
use crate::program::types::Ty;
use crate::program::{DefId, Rule};

/// What is tried in a hole of the automaton.
pub struct Candidate<'a> {
    pub test: &'a Rule,
    /// Its priority: steps go by group, then by position. Candidates are sorted by it.
    pub group: usize,
}

pub struct Conflicts {
    /// For each candidate that may have to wait for a step elsewhere, the reason to report.
    pub preempted: Vec<Option<String>>,
    /// How many frames above a step may become a redex by it, and must be looked at again.
    pub look_back: usize,
    /// The candidates that come before a frame under which their term can have a redex too.
    pub early: BTreeSet<usize>,
    /// Whether a term can have redexes in two places.
    pub is_ambiguous: bool,
}

/// The numbers of some candidates, as a half-open range.
type CandidateRange = (usize, usize);

pub struct Analysis<'e, 'a> {
    pub elaborator: &'e mut Elaborator<'a>,
    automaton: &'e Automaton,
    /// The shape of each candidate.
    tests: Vec<ShapeId>,
    with_redex: HashMap<CandidateRange, Vec<ShapeId>>,
    /// Decides whether there may be a conflict.
    optimistic: WitnessSearch,
    /// Looks for a better witness, which depends on no condition.
    pessimistic: WitnessSearch,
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
        let [optimistic, pessimistic] = [Conditions::Optimistic, Conditions::Pessimistic]
            .map(|it| WitnessSearch::new(it, elaborator.program.definitions[owner].module));
        Self { elaborator, automaton, tests, with_redex: HashMap::new(), optimistic, pessimistic }
    }

    pub fn all_candidates(&self) -> CandidateRange {
        (0, self.tests.len())
    }

    /// The terms that hold, from `state` on, a redex of some candidates.
    pub fn with_redex(&mut self, state: usize, range: CandidateRange) -> ShapeId {
        let Self { elaborator, automaton, tests, with_redex, .. } = self;
        let sought = |_, number: Option<usize>| {
            number
                .filter(|number| (range.0..range.1).contains(number))
                .map_or(NOTHING, |number| tests[number])
        };
        with_redex
            .entry(range)
            .or_insert_with(|| elaborator.shapes.containing(elaborator.program, automaton, &sought))
            [state]
    }

    /// The terms in which `taken` leads to a redex of some candidates.
    pub fn through(&mut self, taken: &Move, range: CandidateRange) -> ShapeId {
        match taken {
            Move::Hole(number) if (range.0..range.1).contains(number) => self.tests[*number],
            Move::Hole(_) => NOTHING,
            Move::Frame(frame) => {
                let child = self.with_redex(frame.target, range);
                self.elaborator.shapes.of_frame(self.elaborator.program, frame, child)
            }
        }
    }

    /// A term that has both shapes, unless there is surely none.
    fn overlap(&mut self, ty: &Ty, shapes: [ShapeId; 2]) -> Option<Witness> {
        let constraints =
            Some(shapes.map(|shape| (shape, true))).filter(|_| !shapes.contains(&NOTHING))?;
        Some(self.optimistic.find(
            self.elaborator.program,
            &self.elaborator.shapes,
            ty,
            &constraints,
        ))
        .filter(|it| !matches!(it, Witness::None))
    }

    /// The reason to report if a term may have both shapes, with a witness.
    pub fn conflict(&mut self, ty: &Ty, shapes: [ShapeId; 2]) -> Option<String> {
        let possible = self.overlap(ty, shapes)?;
        let constraints = shapes.map(|shape| (shape, true));
        let witness = match (
            self.pessimistic.find(
                self.elaborator.program,
                &self.elaborator.shapes,
                ty,
                &constraints,
            ),
            possible,
        ) {
            (Witness::Term(term), _) => format!("as in `{term}`"),
            (_, Witness::Term(term)) => format!("if the conditions hold of a term like `{term}`"),
            _ => "for all that could be decided".to_owned(),
        };
        Some(format!("may have to wait for a step elsewhere, {witness}"))
    }

    /// Each state with two of its moves, in order, that can both lead to a redex of one term at
    /// different places.
    pub fn ambiguities<'t>(
        &mut self,
        test: impl Fn(usize) -> &'t Rule,
    ) -> Vec<(usize, [&'e Move; 2])> {
        let (mut ambiguities, all) = (Vec::new(), self.all_candidates());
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
                        if self.overlap(&self.automaton.states[state].ty, shapes).is_some() {
                            ambiguities.push((state, [first, second]));
                        }
                    }
                }
            }
        }
        ambiguities
    }

    pub fn conflicts(&mut self, candidates: &[Candidate<'_>]) -> Conflicts {
        let mut conflicts = Conflicts {
            preempted: candidates.iter().map(|_| None).collect(),
            look_back: 0,
            early: BTreeSet::new(),
            is_ambiguous: false,
        };
        for (state, [first, second]) in self.ambiguities(|number| candidates[number].test) {
            conflicts.is_ambiguous = true;
            if let Move::Hole(number) = first {
                conflicts.early.insert(*number);
            }
            let is_change_noticed = self.is_change_noticed(first, second, &mut conflicts.look_back);
            for (number, candidate) in candidates.iter().enumerate() {
                let own_group = candidates.partition_point(|other| other.group < candidate.group);
                let later_groups =
                    candidates.partition_point(|other| other.group <= candidate.group);
                let before_second = if is_change_noticed { own_group } else { later_groups };
                for (here, elsewhere, competitors) in
                    [(second, first, before_second), (first, second, own_group)]
                {
                    if conflicts.preempted[number].is_none() && competitors > 0 {
                        let shapes = [
                            self.through(here, (number, number + 1)),
                            self.through(elsewhere, (0, competitors)),
                        ];
                        conflicts.preempted[number] =
                            self.conflict(&self.automaton.states[state].ty, shapes);
                    }
                }
            }
        }
        conflicts
    }

    /// Whether the machine, having found `first` fruitless, will notice if steps under `second`
    /// change that.
    fn is_change_noticed(&mut self, first: &Move, second: &Move, look_back: &mut usize) -> bool {
        let Move::Frame(frame) = second else { return true };
        let shape = self.through(first, self.all_candidates());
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
