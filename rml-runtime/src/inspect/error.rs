//! Why an inspected call has no results.

use std::fmt;

use super::call::Call;
use super::explanation;
use super::failure::Failure;
use crate::value::Span;

/// Why there are no results. `Debug` is `Display`, so that `unwrap` shows the reason.
#[non_exhaustive]
pub enum Error {
    /// No rule applies.
    Failed(Failure),
    /// A rule has raised an error. See [`raising`](super::raising).
    #[non_exhaustive]
    Raised {
        /// The error, as `print` writes it.
        error: String,
        /// Its place.
        span: Option<Span>,
        /// The calls that it has ended.
        failure: Failure,
    },
    /// The rules reached the bound on steps, or a million open calls.
    #[non_exhaustive]
    Stopped {
        /// The calls made.
        steps: u64,
        /// The calls that were open, the innermost first.
        calls: Vec<Call>,
    },
    /// The outcome is not that of an inspected relation.
    NotInspected,
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Failed(failure) => failure.fmt(f),
            Self::Raised { error, span, failure } => {
                let place = span.map(|span| format!(" at {span}")).unwrap_or_default();
                write!(f, "error: {error}{place}\n{failure}")
            }
            Self::Stopped { steps, calls } => explanation::stop(*steps, calls, f),
            Self::NotInspected => f.write_str("the outcome is not that of an inspected relation; `#![inspect]` in the macro or `Build::inspect` switches inspection on"),
        }
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "\n{self}")
    }
}

impl std::error::Error for Error {}
