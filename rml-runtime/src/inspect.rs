//! Why a call failed, how it succeeded, and which rules were used.
//!
//! This sees only rules that were compiled for it: by `#![inspect]` in the macro, or by
//! `Build::inspect`.
//!
//! ```
//! # #[cfg(feature = "macros")] {
//! use rml_runtime::inspect::Inspector;
//!
//! rml_runtime::rml! {
//!     #![inspect]
//!     datatype nat = Z | S of nat
//!     relation even =
//!       axiom zero: even Z
//!       rule  two: even n --- even S(S n)
//!     end
//! }
//!
//! let three: Nat = "S(S(S Z))".parse().unwrap();
//! let error = Inspector::new().explain(|| even(&three)).unwrap_err();
//! assert!(error.to_string().contains("even(S(Z))"));
//! # }
//! ```

pub(crate) mod call;
mod coverage;
pub(crate) mod derivation;
mod explanation;
mod failure;
mod frame;
pub(crate) mod recorder;
pub(crate) mod table;
mod value;

use std::fmt;

pub use call::Call;
pub use coverage::Coverage;
pub use derivation::Derivation;
pub use failure::{Attempt, Failure, Reason};
use recorder::Recorder;
pub use table::Source;
pub use value::Value;

use crate::value::Fail;

/// Runs inspected rules on this thread, and records what they do.
#[derive(Default)]
pub struct Inspector {
    pub(crate) max_steps: Option<u64>,
    pub(crate) tracer: Option<Tracer>,
}

type Tracer = Box<dyn FnMut(&Event<'_>)>;

impl Inspector {
    /// One that neither bounds the steps nor traces.
    pub fn new() -> Self {
        Self::default()
    }

    /// Stops the rules, by unwinding, when they would make more than `steps` calls.
    #[must_use]
    pub fn max_steps(self, steps: u64) -> Self {
        Self { max_steps: Some(steps), ..self }
    }

    /// Tells `tracer` of each call, exit and failure as it happens.
    #[must_use]
    pub fn trace(self, tracer: impl FnMut(&Event<'_>) + 'static) -> Self {
        Self { tracer: Some(Box::new(tracer)), ..self }
    }

    /// The results of `call`, or why the last relation that it called failed.
    pub fn explain<T>(self, call: impl FnOnce() -> Result<T, Fail>) -> Result<T, Error> {
        Recorder::new(self, false).run(call).map(|(results, _)| results)
    }

    /// Likewise, with the derivation of the last relation that `call` called.
    pub fn derive<T>(
        self,
        call: impl FnOnce() -> Result<T, Fail>,
    ) -> Result<(T, Derivation), Error> {
        let (results, derivation) = Recorder::new(self, true).run(call)?;
        Ok((results, derivation.ok_or(Error::NotInspected)?))
    }
}

/// Why there are no results. `Debug` is `Display`, so that `unwrap` shows the reason.
#[non_exhaustive]
pub enum Error {
    /// No rule applies.
    Failed(Failure),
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

/// One line of a trace.
pub struct Event<'a> {
    depth: usize,
    call: &'a Call,
    outcome: Option<Result<&'a Derivation, &'a Failure>>,
}

impl Event<'_> {
    /// How many calls are open around this one.
    pub fn depth(&self) -> usize {
        self.depth
    }

    /// The call that begins or ends.
    pub fn call(&self) -> &Call {
        self.call
    }

    /// How it ends; none as it begins.
    pub fn outcome(&self) -> Option<Result<&Derivation, &Failure>> {
        self.outcome
    }
}

impl fmt::Display for Event<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const DEEPEST: usize = 30;
        let indent = "  ".repeat(self.depth.min(DEEPEST));
        let depth = if self.depth > DEEPEST { format!("[{}] ", self.depth) } else { String::new() };
        match self.outcome {
            None => write!(f, "{indent}{depth}call {}", self.call),
            Some(Err(_)) => write!(f, "{indent}{depth}fail {}", self.call),
            Some(Ok(proof)) => {
                write!(f, "{indent}{depth}exit {}{}", proof.conclusion(), proof.credit())
            }
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Failed(failure) => failure.fmt(f),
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
