//! What a tracer is told.

use std::fmt;

use super::call::Call;
use super::derivation::Derivation;
use super::failure::Failure;

pub(super) type Tracer = Box<dyn FnMut(&Event<'_>)>;

/// One line of a trace.
pub struct Event<'a> {
    pub(super) depth: usize,
    pub(super) call: &'a Call,
    pub(super) outcome: Option<Result<&'a Derivation, &'a Failure>>,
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
