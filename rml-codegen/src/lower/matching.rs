//! The match automaton, as in chapter 7 of Pettersson's *Compiling Natural Semantics*.
//!
//! Takes the rows that determinacy has made of a relation. Gives an acyclic [`Automaton`], and from
//! that one or more [`functions`].
//!
//! # The problem
//!
//! Trying each row alone repeats tests, while a decision tree, which repeats none, can be
//! exponentially large. Here a *state* is the rows that can still succeed. It takes one step of the
//! first row, be it a pattern, a comparison or a premise, and simplifies the other rows by each
//! outcome. Equal states are merged.
//!
//! # Example
//!
//! ```text
//! row 1:  x is [];  y is []  -> 1       A {1, 2, 3}:  x is [] ?  yes: B         no: C
//! row 2:  x is _::_; p(y)    -> 2       B {1, 3}:     y is [] ?  yes: return 1  no: D
//! row 3:                     -> 3       C {2, 3}:     p(y) ?     yes: return 2  no: D
//!                                       D {3}:        return 3
//! ```
//!
//! `x` is tested once, and D is shared. If the states exceed a budget, the automaton is built again
//! with a narrower [`Grouping`]: fewer rows follow each step, and the rest start afresh when those
//! have failed.
//!
//! # Invariant
//!
//! A state gives the result, and has the effects, of trying its rows in order and then its
//! fallback. Rows that share a premise stay in one group, so that the premise runs once.
//!
//! `placement` puts each shared state after a labelled block, and splits a large automaton into
//! several functions; `structure` writes them.

mod automaton;
mod placement;
mod structure;

use std::collections::{BTreeSet, HashMap, HashSet};

use indexmap::IndexMap;

pub use automaton::Automaton;
use automaton::{Node, StateId};
pub use structure::functions;

use crate::analysis::determinacy::{
    Callee, Comparison, Fact, Matrix, RowId, RowNode, Step, Value, ValueId,
};
use crate::base::ids::Table;
use crate::program::{Body, Case, DefId, Program, Role};

/// Which rows form the group that is simplified by the outcome of a step.
#[derive(Clone, Copy, PartialEq)]
enum Grouping {
    /// Those that the step can eliminate, and up to this many others.
    Extra(usize),
    /// Only the rows that share a premise with the one before, as the language requires.
    Required,
    /// Each rule is an attempt of its own.
    Separate,
}

struct Builder<'a> {
    program: &'a Program,
    can_fail: &'a Table<DefId, bool>,
    matrix: &'a mut Matrix,
    grouping: Grouping,
    automaton: Automaton,
    states: HashMap<(Vec<RowId>, StateId), StateId>,
    always_succeeds: HashMap<RowId, bool>,
    /// How many more states may be visited, and nodes made.
    budget: (usize, usize),
    /// The rule that is being tried in each state entered so far.
    active_rules: Vec<usize>,
}

/// None if the budget is spent.
type Built = Option<StateId>;

pub fn automaton(
    program: &Program,
    can_fail: &Table<DefId, bool>,
    matrix: &mut Matrix,
    is_determinate: bool,
) -> Automaton {
    let is_machine = program.definitions[matrix.relation].role == Role::Machine;
    let attempts = [Grouping::Extra(32), Grouping::Extra(3), Grouping::Extra(0)];
    let budget = (12 * matrix.step_count + 200, 2 * matrix.step_count + 40);
    let attempts =
        attempts.into_iter().filter(|_| is_determinate).map(|grouping| (grouping, budget));
    let last = if is_determinate { Grouping::Required } else { Grouping::Separate };
    let mut attempts = attempts.chain([(last, (usize::MAX, usize::MAX))]);
    let built = attempts.find_map(|(grouping, budget)| {
        let mut build = |is_large| {
            let (states, always_succeeds, active_rules) = Default::default();
            let (rows, automaton) = (matrix.order.clone(), Automaton::new(is_large));
            let mut builder = Builder {
                program,
                can_fail,
                matrix,
                grouping,
                automaton,
                states,
                always_succeeds,
                budget,
                active_rules,
            };
            let start = builder.state(rows, StateId::FAIL)?;
            Some(builder.automaton.starting_at(start))
        };
        build(false).and_then(|automaton| {
            if placement::is_large(&automaton, is_machine) { build(true) } else { Some(automaton) }
        })
    });
    built.expect("the last attempt has no budget to exceed")
}

impl Builder<'_> {
    /// Tries `rows` in order, and goes to `next` if all fail.
    fn state(&mut self, mut rows: Vec<RowId>, mut next: StateId) -> Built {
        rows.retain(|&row| row != RowId::FAILED);
        if let Some(last) = rows.iter().position(|&row| self.always_succeeds(row)) {
            rows.truncate(last + 1);
            next = StateId::FAIL;
        }
        let Some(&first) = rows.first() else {
            self.active_rules.extend(self.automaton.active_rule(next));
            return Some(next);
        };
        let active_rule = self.matrix.rows.rule(first);
        self.active_rules.extend(active_rule);
        let key = (rows, next);
        if let Some(&state) = self.states.get(&key) {
            return Some(state);
        }
        self.budget.0 =
            self.budget.0.checked_sub(1).filter(|_| self.automaton.len() < self.budget.1)?;
        let state = match self.choose(&key.0) {
            Some(step) => self.take(&step, &key.0, next)?,
            None => self.node(Node::Return(self.matrix.results[active_rule?].clone())),
        };
        self.automaton.set_active_rule(state, active_rule);
        self.states.insert(key, state);
        Some(state)
    }

    fn always_succeeds(&mut self, row: RowId) -> bool {
        if let Some(&known) = self.always_succeeds.get(&row) {
            return known;
        }
        let always_succeeds = match self.matrix.rows.get(row) {
            RowNode::Step(step, rest) => {
                let rest = *rest;
                self.raises(step) || !self.can_fail(step) && self.always_succeeds(rest)
            }
            end => *end != RowNode::Failed,
        };
        self.always_succeeds.insert(row, always_succeeds);
        always_succeeds
    }

    /// Nothing follows such a step: neither the rest of its row, nor another row.
    fn raises(&self, step: &Step) -> bool {
        let Step::Call(call) = step else { return false };
        let Callee::Known(instance) = &self.matrix.values.call(*call).callee else { return false };
        let called = &self.program.definitions[instance.definition];
        called.is_internal() && &*called.name.text == "raise"
    }

    fn can_fail(&self, step: &Step) -> bool {
        match step {
            Step::Is(_, case) => self.program.sibling_count(case) != Some(1),
            Step::Call(call) => match &self.matrix.values.call(*call).callee {
                Callee::Known(instance) => self.can_fail[instance.definition],
                Callee::Value(_) => true,
            },
            Step::Define(_) | Step::Mark(_) | Step::Undo(_) => false,
            Step::Compare(_) | Step::Not(_) | Step::Fail => true,
        }
    }

    /// Of the tests that the first row could start with, the one that most rows after it need too.
    fn choose(&self, rows: &[RowId]) -> Option<Step> {
        const CANDIDATES: usize = 8;
        const LOOKAHEAD: usize = 16;
        let Matrix { rows: table, values, .. } = &*self.matrix;
        let candidates = if matches!(self.grouping, Grouping::Extra(_)) { CANDIDATES } else { 1 };
        let tests = table.steps(rows[0]).take(candidates).map_while(|step| match step {
            Step::Is(subject, _) => Some((*subject, step)),
            _ => None,
        });
        let tests: Vec<_> = tests.collect();
        let is_pending = |value: &ValueId| tests.iter().any(|(subject, _)| subject == value);
        let available = tests.iter().filter(|(subject, _)| !matches!(values.get(*subject), Value::Field(whole, ..) if is_pending(whole)));
        let run = |step: &Step| {
            rows[1..]
                .iter()
                .take(LOOKAHEAD)
                .take_while(|&&row| self.decisive(row, step).is_some())
                .count()
        };
        available
            .rev()
            .map(|&(_, step)| step)
            .max_by_key(|step| run(step))
            .or(table.head(rows[0]))
            .cloned()
    }

    /// The step of `row` that `taken` settles, if its failure eliminates the row.
    fn decisive(&self, row: RowId, taken: &Step) -> Option<&Step> {
        let Matrix { rows, values, .. } = &*self.matrix;
        let mut is_first_or_after_no_effect = true;
        let mut steps = rows.steps(row).take_while(|step| {
            std::mem::replace(
                &mut is_first_or_after_no_effect,
                rows.effect_of(step, values).is_none(),
            )
        });
        steps.find(|step| rows.settle_each_other(step, taken))
    }

    /// How many of the rows learn the outcome of `step`.
    fn group_size(&self, step: &Step, rows: &[RowId]) -> usize {
        let table = &self.matrix.rows;
        let mut extra = 0;
        let is_left_out = |index: &usize| {
            let (row, previous) = (rows[*index], rows[index - 1]);
            match (step, self.grouping) {
                // The rules that do not share a binding start from the trail as it was.
                (Step::Mark(_), _) => {
                    let first = table.steps_without_inspection(row, &self.matrix.values).next();
                    return table.head(row) != Some(step) && first != Some(step);
                }
                (_, Grouping::Separate) => return true,
                (_, Grouping::Required) => {}
                (_, Grouping::Extra(most)) => {
                    extra += usize::from(self.decisive(row, step).is_none());
                    if extra <= most {
                        return false;
                    }
                }
            }
            !table.share_a_premise(previous, row, &self.matrix.values)
        };
        (1..rows.len()).find(is_left_out).unwrap_or(rows.len())
    }

    fn take(&mut self, step: &Step, rows: &[RowId], next: StateId) -> Built {
        let (rows, others) = rows.split_at(self.group_size(step, rows));
        let active_rules = self.active_rules.len();
        let mut next = self.state(others.to_vec(), next)?;
        self.active_rules.truncate(active_rules);
        let node = match *step {
            Step::Is(subject, _) => return self.switch(subject, rows, next),
            Step::Compare(comparison @ Comparison { wanted, possible, operands, .. }) => {
                let yes =
                    self.given(rows, &Fact::Compared(comparison, possible.and(wanted)), next)?;
                let no =
                    self.given(rows, &Fact::Compared(comparison, possible.without(wanted)), next)?;
                Node::Compare(wanted, operands, [yes, no])
            }
            Step::Call(call) if self.raises(step) => {
                Node::Call(call, self.node(Node::Unreachable), None)
            }
            Step::Call(call) => {
                let proved = self.given(rows, &Fact::Succeeded(call), next)?;
                let failed = if self.can_fail(step) {
                    Some(self.given(rows, &Fact::Failed(call), next)?)
                } else {
                    None
                };
                self.record_backtracking(step, rows, active_rules);
                Node::Call(call, proved, failed)
            }
            Step::Mark(mark) => {
                // Whoever handles the function's failure undoes its bindings, and an older mark covers newer ones.
                if next != StateId::FAIL && !matches!(self.automaton.node(next), Node::Undo(..)) {
                    let active_rule = self.automaton.active_rule(next);
                    next = self.node(Node::Undo(mark, next));
                    self.automaton.set_active_rule(next, active_rule);
                }
                Node::Define(mark, self.given(rows, &Fact::Done(step), next)?)
            }
            Step::Define(value) => Node::Define(value, self.given(rows, &Fact::Done(step), next)?),
            Step::Undo(mark) => Node::Undo(mark, self.given(rows, &Fact::Done(step), next)?),
            Step::Not(_) | Step::Fail => unreachable!("no row starts with it"),
        };
        Some(self.node(node))
    }

    fn given(&mut self, rows: &[RowId], fact: &Fact<'_>, next: StateId) -> Built {
        let rows = rows
            .iter()
            .map(|&row| self.matrix.rows.given(row, fact, &self.matrix.values))
            .collect();
        self.state(rows, next)
    }

    fn switch(&mut self, subject: ValueId, rows: &[RowId], next: StateId) -> Built {
        let mut by_case = IndexMap::<Case, Vec<RowId>>::new();
        for &row in rows {
            self.matrix.rows.for_each_step(row, &mut |step| {
                if let Step::Is(tested, case) = step
                    && *tested == subject
                {
                    by_case.entry(case.clone()).or_default();
                }
            });
        }
        let mut others = Vec::new();
        for &row in rows {
            if let Some(Step::Is(_, case)) = self.decisive(row, &Step::Is(subject, Case::Tuple)) {
                by_case[case].push(row);
            } else {
                for rows in by_case.values_mut().chain([&mut others]) {
                    rows.push(row);
                }
            }
        }
        let mut arms = Vec::new();
        for (case, rows) in &by_case {
            arms.push((case.clone(), self.given(rows, &Fact::Is(subject, case), next)?));
        }
        let is_complete = self.program.sibling_count(&arms[0].0) == Some(arms.len());
        let cases: HashSet<Case> = by_case.into_keys().collect();
        let default = if is_complete {
            None
        } else {
            Some(self.given(&others, &Fact::IsNoneOf(subject, &cases), next)?)
        };
        Some(self.automaton.switch(subject, arms, default, self.program, &self.matrix.values))
    }

    /// Records it if a rule that does not need this call can follow the rule that makes it.
    fn record_backtracking(&mut self, step: &Step, rows: &[RowId], rules_before: usize) {
        let (Step::Call(call), Some(rule)) = (step, self.matrix.rows.rule(rows[0])) else { return };
        if let Callee::Known(instance) = &self.matrix.values.call(*call).callee
            && matches!(self.program.definitions[instance.definition].body, Body::Builtin(_))
        {
            return;
        }
        let mut sharers = BTreeSet::new();
        for &row in rows {
            self.matrix.rows.for_each_step(row, &mut |other| {
                if other == step {
                    sharers.extend(self.matrix.rows.rule(row));
                }
            });
        }
        let successor = self.active_rules[rules_before..]
            .iter()
            .filter(|active_rule| !sharers.contains(active_rule))
            .min();
        if let Some(&successor) = successor {
            self.automaton.backtracking.insert((rule, successor));
        }
    }

    fn node(&mut self, node: Node) -> StateId {
        self.automaton.intern(node, self.program, &self.matrix.values)
    }
}
