//! What the outcome of one step tells about the steps of all rows.

use std::collections::HashSet;

use super::rows::{Comparison, RowId, RowNode, Rows, Step};
use super::values::{CallId, ValueId, Values};
use crate::program::Case;
use crate::program::comparison::Outcomes;
use crate::syntax::Literal;

/// What is known once a step has been taken.
pub enum Fact<'a> {
    Is(ValueId, &'a Case),
    IsNoneOf(ValueId, &'a HashSet<Case>),
    /// The operands of the comparison give one of these outcomes.
    Compared(Comparison, Outcomes),
    Succeeded(CallId),
    Failed(CallId),
    /// A step that cannot fail has been taken.
    Done(&'a Step),
}

/// What a fact implies for one step.
enum Implied {
    Holds,
    Becomes(Step),
    Open,
}

impl From<bool> for Implied {
    fn from(holds: bool) -> Self {
        if holds { Self::Holds } else { Self::Becomes(Step::Fail) }
    }
}

impl Rows {
    /// The row without what `fact` settles.
    pub fn given(&mut self, row: RowId, fact: &Fact<'_>, values: &Values) -> RowId {
        // Only the part up to the last change is built anew.
        let (mut steps, mut changed, mut unchanged_tail) = (Vec::new(), 0, row);
        let mut rest = row;
        while let RowNode::Step(step, next) = self.get(rest).clone() {
            rest = next;
            match self.implied(&step, fact, values) {
                Implied::Open => {
                    steps.push(step);
                    continue;
                }
                Implied::Holds => {}
                Implied::Becomes(step) => steps.push(step),
            }
            (changed, unchanged_tail) = (steps.len(), rest);
        }
        self.sequence(&steps[..changed], unchanged_tail, values)
    }

    fn implied(&mut self, step: &Step, fact: &Fact<'_>, values: &Values) -> Implied {
        match (step, fact) {
            (Step::Not(inner), _) => match self.given(*inner, fact, values) {
                same if same == *inner => Implied::Open,
                simpler => Implied::Becomes(Step::Not(simpler)),
            },
            (Step::Is(subject, wanted), Fact::Is(known, case)) if subject == known => {
                (wanted == *case).into()
            }
            (Step::Is(subject, wanted), Fact::IsNoneOf(known, cases))
                if subject == known && cases.contains(wanted) =>
            {
                false.into()
            }
            (Step::Is(subject, Case::Literal(Literal::Int(int))), _) => {
                let equal_if_possible = against_int(*subject, *int, fact, values);
                if equal_if_possible.includes(Outcomes::EQUAL) {
                    Implied::Open
                } else {
                    false.into()
                }
            }
            (Step::Compare(comparison), _) => compare(*comparison, fact, values),
            (Step::Call(call), Fact::Succeeded(known)) if call == known => true.into(),
            (Step::Call(call), Fact::Failed(known)) if call == known => false.into(),
            (_, Fact::Done(done)) if step == *done => true.into(),
            _ => Implied::Open,
        }
    }
}

fn compare(comparison: Comparison, fact: &Fact<'_>, values: &Values) -> Implied {
    let [left, right] = comparison.operands;
    let possible = comparison.possible.and(match (fact, values.as_int(right)) {
        (Fact::Compared(known, outcomes), _)
            if (known.operands, known.time) == ([left, right], comparison.time) =>
        {
            *outcomes
        }
        (Fact::Compared(known, outcomes), _)
            if (known.operands, known.time) == ([right, left], comparison.time) =>
        {
            outcomes.mirrored()
        }
        (_, Some(int)) => against_int(left, int, fact, values),
        _ => Outcomes::ALL,
    });
    match comparison.wanted.and(possible) {
        Outcomes::NONE => false.into(),
        wanted if wanted == possible => true.into(),
        _ if possible == comparison.possible => Implied::Open,
        _ => Implied::Becomes(Step::Compare(Comparison { possible, ..comparison })),
    }
}

/// What comparing `subject` with `int` can still give.
fn against_int(subject: ValueId, int: i128, fact: &Fact<'_>, values: &Values) -> Outcomes {
    match fact {
        Fact::Is(known, Case::Literal(Literal::Int(value))) if *known == subject => {
            Outcomes::between(*value, int)
        }
        Fact::IsNoneOf(known, cases)
            if *known == subject && cases.contains(&Case::Literal(Literal::Int(int))) =>
        {
            Outcomes::UNEQUAL
        }
        Fact::Compared(known, outcomes) if known.operands[0] == subject => values
            .as_int(known.operands[1])
            .map_or(Outcomes::ALL, |other| outcomes.moved(other, int)),
        _ => Outcomes::ALL,
    }
}
