//! Failures and stops as text, which stays short however much was tried.

use std::fmt;

use super::call::Call;
use super::failure::{Attempt, Failure, Reason};
use crate::base::output::counted;

const MOST_RULES: usize = 4;
/// How many calls are written at the deep end of a long chain, and at its start.
const ENDS: [usize; 2] = [5, 2];

/// Writes the ends of `chain` by `write`, and says how many calls lie between them.
fn abridged<T>(
    chain: &[T],
    f: &mut fmt::Formatter<'_>,
    write: impl Fn(&T, &mut fmt::Formatter<'_>) -> fmt::Result,
) -> fmt::Result {
    let [first, last] = ENDS;
    let between = chain.len().saturating_sub(first + last);
    for (index, link) in chain.iter().enumerate() {
        if between < 2 || !(first..first + between).contains(&index) {
            write(link, f)?;
        } else if index == first {
            write!(f, "\n... and so on, through {between} calls ...")?;
        }
    }
    Ok(())
}

pub(super) fn stop(steps: u64, calls: &[Call], f: &mut fmt::Formatter<'_>) -> fmt::Result {
    write!(
        f,
        "stopped after {}, with {} open; the innermost comes first",
        counted(steps, "step"),
        counted(calls.len() as u64, "call")
    )?;
    abridged(calls, f, |call, f| write!(f, "\nin {call}"))
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut chain: Vec<_> = self.chain().collect();
        chain.reverse();
        level(chain[0], f)?;
        abridged(&chain[1..], f, |failure, f| {
            f.write_str("\nso ")?;
            level(failure, f)
        })
    }
}

fn level(failure: &Failure, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    let attempts = failure.attempts();
    let why = if attempts.is_empty() && !failure.is_builtin() { ": no rule matches" } else { "" };
    write!(f, "{} {}{why}", failure.call(), failure.verb())?;
    for (index, attempt) in attempts.iter().take(MOST_RULES).enumerate() {
        write!(f, "\n  {}", heading(attempt))?;
        if index > 0 || !matches!(attempt.reason, Reason::Failed(_)) {
            write!(f, "\n    {}", attempt.reason)?;
        }
    }
    if attempts.len() > MOST_RULES {
        f.write_str("\n  and further rules fail too")?;
    }
    Ok(())
}

fn heading(Attempt { rule, premise, positions, .. }: &Attempt) -> String {
    let rule_name = rule.name().map_or("the rule".to_owned(), |name| format!("rule {name}"));
    let verb = if std::ptr::eq(*rule, *premise) { "fails at" } else { "needs" };
    let positions: Vec<_> = positions.iter().map(ToString::to_string).collect();
    let at = if positions.is_empty() { "" } else { ", at position " };
    format!("{premise}: {rule_name} {verb} `{}`{at}{}", premise.text, positions.join(", then "))
}

impl fmt::Display for Reason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Failed(failure) => write!(f, "{} {}", failure.call(), failure.verb()),
            Self::Mismatch { expected, found, builtin: None } => {
                write!(f, "expected {expected}, found {found}")
            }
            Self::Mismatch { expected, found, builtin: Some(call) } => {
                write!(f, "expected {expected}, found {found} from {call}")
            }
            Self::Unequal { expected, found } => write!(f, "expected {expected}, found {found}"),
            Self::Other(words) => f.write_str(words),
        }
    }
}

impl fmt::Debug for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
