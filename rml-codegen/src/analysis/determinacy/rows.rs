//! Rows: what is left to do of a rule. They are linked lists that share their tails.

use indexmap::IndexMap;

use super::values::{CallId, Time, ValueId, Values};
use crate::base::ids::{Id, id};
use crate::program::Case;
use crate::program::comparison::Outcomes;

id!(RowId);

/// One test or action of a rule.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Step {
    /// The value has this case. That makes its fields available.
    Is(ValueId, Case),
    Compare(Comparison),
    /// The call succeeds. That makes its outputs available.
    Call(CallId),
    /// Builds the value and keeps it in a variable.
    Define(ValueId),
    /// Saves the state of the trail.
    Mark(ValueId),
    /// Undoes the bindings made since that mark.
    Undo(ValueId),
    /// The row, which ends without results, fails.
    Not(RowId),
    Fail,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Comparison {
    /// A literal stands second.
    pub operands: [ValueId; 2],
    pub time: Time,
    pub wanted: Outcomes,
    /// What earlier tests have not ruled out.
    pub possible: Outcomes,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum RowNode {
    Failed,
    /// With the index of the rule, except under `not`.
    Proved(Option<usize>),
    Step(Step, RowId),
}

#[derive(Clone, Copy, Default)]
struct Summary {
    first_effect: Option<Time>,
    rule: Option<usize>,
}

/// Interned, so rows with the same steps have the same id.
pub struct Rows(IndexMap<RowNode, Summary>);

impl RowId {
    /// The row that fails without doing anything.
    pub const FAILED: Self = Self(0);
}

impl Default for Rows {
    fn default() -> Self {
        Self(IndexMap::from([(RowNode::Failed, Summary::default())]))
    }
}

impl Rows {
    pub fn get(&self, row: RowId) -> &RowNode {
        self.0.get_index(row.index()).expect("an id is from this table").0
    }

    pub fn proved(&mut self, rule: Option<usize>) -> RowId {
        RowId::new(
            self.0.insert_full(RowNode::Proved(rule), Summary { first_effect: None, rule }).0,
        )
    }

    /// `steps`, then `end`. Steps without effects that lead only to failure are left out.
    pub fn sequence(&mut self, steps: &[Step], end: RowId, values: &Values) -> RowId {
        steps.iter().rev().fold(end, |rest, step| {
            let effect = self.effect_of(step, values);
            match step {
                Step::Fail => RowId::FAILED,
                Step::Not(RowId::FAILED) => rest,
                Step::Not(inner) if matches!(self.get(*inner), RowNode::Proved(_)) => RowId::FAILED,
                _ if rest == RowId::FAILED && effect.is_none() => RowId::FAILED,
                _ => {
                    let summary = Summary {
                        first_effect: effect
                            .filter(|time| matches!(time, Time::At(_)))
                            .or(self.first_effect(rest)),
                        rule: self.rule(rest),
                    };
                    RowId::new(self.0.insert_full(RowNode::Step(step.clone(), rest), summary).0)
                }
            }
        })
    }

    pub fn effect_of(&self, step: &Step, values: &Values) -> Option<Time> {
        let time = match step {
            Step::Call(call) => values.call(*call).time,
            Step::Compare(comparison) => comparison.time,
            Step::Not(inner) => return self.first_effect(*inner),
            _ => return None,
        };
        matches!(time, Time::At(_) | Time::Inspection(Some(_))).then_some(time)
    }

    pub fn first_effect(&self, row: RowId) -> Option<Time> {
        self.0[row.index()].first_effect
    }

    /// The rule that the row proves, unless it is bound to fail.
    pub fn rule(&self, row: RowId) -> Option<usize> {
        self.0[row.index()].rule
    }

    pub fn steps(&self, mut row: RowId) -> impl Iterator<Item = &Step> {
        std::iter::from_fn(move || {
            let RowNode::Step(step, rest) = self.get(row) else { return None };
            row = *rest;
            Some(step)
        })
    }

    /// Without the marks for an inspector.
    pub fn steps_without_inspection<'a>(
        &'a self,
        row: RowId,
        values: &'a Values,
    ) -> impl Iterator<Item = &'a Step> {
        self.steps(row).filter(|step| !matches!(step, Step::Call(call) if matches!(values.call(*call).time, Time::Inspection(_))))
    }

    /// Visits every step, those under `not` too.
    pub fn for_each_step(&self, row: RowId, visit: &mut impl FnMut(&Step)) {
        for step in self.steps(row) {
            match step {
                Step::Not(inner) => self.for_each_step(*inner, visit),
                _ => visit(step),
            }
        }
    }

    /// The step under a `not` of one step, or else `step` itself.
    fn without_not<'a>(&'a self, step: &'a Step) -> &'a Step {
        match step {
            Step::Not(inner) if self.steps(*inner).nth(1).is_none() => {
                self.steps(*inner).next().map_or(step, |only| self.without_not(only))
            }
            _ => step,
        }
    }

    /// Whether both ask about the same thing.
    pub fn settle_each_other(&self, one: &Step, other: &Step) -> bool {
        match (self.without_not(one), self.without_not(other)) {
            (Step::Is(one, _), Step::Is(other, _)) => one == other,
            (Step::Compare(one), Step::Compare(other)) => {
                one.operands.iter().all(|operand| other.operands.contains(operand))
            }
            (one, other) => one == other,
        }
    }

    /// Whether the rows agree up to a premise or its results, which must then be proved once for both.
    pub fn share_a_premise(&self, one: RowId, other: RowId, values: &Values) -> bool {
        let is_pattern =
            |step: &Step| matches!(step, Step::Is(subject, _) if !values.is_from_call(*subject));
        let mut pairs = self
            .steps_without_inspection(one, values)
            .zip(self.steps_without_inspection(other, values));
        let first = pairs.find(|(one, other)| one != other || !is_pattern(one));
        self.first_effect(one).is_some_and(|effect| self.first_effect(other) == Some(effect))
            || first.is_some_and(|(one, other)| {
                self.settle_each_other(one, other) && !(is_pattern(one) && is_pattern(other))
            })
    }

    /// The step that runs first, which is no `not`.
    pub fn head(&self, row: RowId) -> Option<&Step> {
        match self.steps(row).next()? {
            Step::Not(inner) => self.head(*inner),
            step => Some(step),
        }
    }
}
