//! The premises by which one rule tells itself apart from another.
//!
//! Only they need to be in a pass. This goes by their form alone; a wrong guess
//! gives no wrong answer, since the whole premise confirms what its pass has found.

use std::collections::HashSet;

use crate::analysis::flow;
use crate::program::comparison::Outcomes;
use crate::program::{Body, Case, DefId, Goal, GoalKind, Pattern, Program, Rule};
use crate::syntax::Literal;

/// What a premise asks, without its operands.
enum Test<'a> {
    Comparison(Outcomes),
    Call { callee: DefId, results: &'a [Pattern], holds: bool },
}

/// The positions of the premises of `rule` that `other` contradicts. `None` if nothing tells the
/// two apart.
pub fn premises(program: &Program, rule: &Rule, other: &Rule) -> Option<Vec<usize>> {
    let theirs: Vec<_> = other
        .premises
        .iter()
        .filter_map(|goal| as_test(program, goal))
        .chain(in_patterns(other))
        .collect();
    let is_opposed = |ours: Test<'_>| theirs.iter().any(|theirs| ours.contradicts(theirs));
    let positions = 0..rule.premises.len();
    let opposed: Vec<_> = positions
        .filter(|&index| as_test(program, &rule.premises[index]).is_some_and(is_opposed))
        .collect();
    (!opposed.is_empty() || in_patterns(rule).is_some_and(is_opposed)).then_some(opposed)
}

/// A variable that the conclusion matches twice.
fn in_patterns(rule: &Rule) -> Option<Test<'static>> {
    let mut seen = HashSet::new();
    let repeats = flow::of_patterns(&rule.arguments).into_iter().any(|local| !seen.insert(local));
    repeats.then_some(Test::Comparison(Outcomes::EQUAL))
}

fn as_test<'a>(program: &Program, goal: &'a Goal) -> Option<Test<'a>> {
    match &goal.kind {
        GoalKind::Equal(..) => Some(Test::Comparison(Outcomes::EQUAL)),
        GoalKind::Let(..) => None,
        GoalKind::Not(inner) => Some(match as_test(program, inner.last()?)? {
            Test::Comparison(outcomes) => Test::Comparison(Outcomes::ALL.without(outcomes)),
            Test::Call { callee, results, holds } => Test::Call { callee, results, holds: !holds },
        }),
        GoalKind::Call { callee, results, .. } => {
            let callee = callee.as_relation(program)?.definition;
            let Body::Builtin(builtin) = program.definitions[callee].body else {
                return Some(Test::Call { callee, results, holds: true });
            };
            Some(match (builtin.comparison, results.first().and_then(Pattern::case)) {
                (Some(outcomes), Some((Case::Literal(Literal::Bool(truth)), _))) => {
                    Test::Comparison(if *truth {
                        outcomes
                    } else {
                        Outcomes::ALL.without(outcomes)
                    })
                }
                _ => Test::Call { callee, results, holds: true },
            })
        }
    }
}

impl Test<'_> {
    fn contradicts(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Comparison(one), Self::Comparison(other)) => one.and(*other) == Outcomes::NONE,
            (
                Self::Call { callee, results, holds },
                Self::Call { callee: called, results: others, holds: is_held },
            ) => {
                let agree = results.iter().zip(*others).all(|(one, other)| one.overlaps(other));
                callee == called && if holds == is_held { *holds && !agree } else { agree }
            }
            _ => false,
        }
    }
}
