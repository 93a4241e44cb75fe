//! The entry to inspection from Rust.

use super::derivation::Derivation;
use super::error::Error;
use super::event::{Event, Tracer};
use super::recorder::Recorder;
use crate::value::Fail;

/// Runs inspected rules on this thread, and records what they do.
#[derive(Default)]
pub struct Inspector {
    max_steps: Option<u64>,
    tracer: Option<Tracer>,
}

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
        self.run(false, call).map(|(results, _)| results)
    }

    /// Likewise, with the derivation of the last relation that `call` called.
    pub fn derive<T>(
        self,
        call: impl FnOnce() -> Result<T, Fail>,
    ) -> Result<(T, Derivation), Error> {
        let (results, derivation) = self.run(true, call)?;
        Ok((results, derivation.ok_or(Error::NotInspected)?))
    }

    /// Without `keeps_derivations`, the derivation is only its root.
    pub(crate) fn run<T>(
        self,
        keeps_derivations: bool,
        call: impl FnOnce() -> Result<T, Fail>,
    ) -> Result<(T, Option<Derivation>), Error> {
        Recorder::new(self.max_steps, self.tracer, keeps_derivations).run(call)
    }
}
