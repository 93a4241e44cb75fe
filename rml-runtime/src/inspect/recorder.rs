//! The open calls of one thread, while an inspector runs.

use std::cell::Cell;
use std::mem::ManuallyDrop;
use std::panic::{self, AssertUnwindSafe};

use super::call::Call;
use super::derivation::Derivation;
use super::error::Error;
use super::event::{Event, Tracer};
use super::failure::Failure;
use super::frame::Frame;
use super::table::{Form, SiteRef, Subject, Table};
use super::value::Value;
use crate::value::{Fail, Span};

/// Inspected rules make no tail calls, so this is what keeps a loop from filling the memory.
const DEEPEST: usize = 1_000_000;

thread_local! {
    /// It is taken out while it is used, so a tracer may run rules of its own.
    /// It is `None` between runs, so it needs no destructor and is always there.
    static RECORDER: ManuallyDrop<Cell<Option<Box<Recorder>>>> =
        const { ManuallyDrop::new(Cell::new(None)) };
}

#[inline]
fn swap(recorder: Option<Box<Recorder>>) -> Option<Box<Recorder>> {
    RECORDER.with(|current| current.replace(recorder))
}

pub(super) struct Recorder {
    max_steps: Option<u64>,
    tracer: Option<Tracer>,
    keeps_derivations: bool,
    /// What the next mark is given.
    pub values: Vec<Value>,
    frames: Vec<Frame>,
    /// How many of them are parts of a rule.
    parts: usize,
    steps: u64,
    /// Of the last call from Rust.
    outcome: Option<Result<Derivation, Failure>>,
    /// What that call has raised, as text.
    pub raised: Option<(String, Option<Span>)>,
}

/// What unwinds the rules.
pub(super) struct Stop;

/// Calls `record`, if an inspector is running.
pub(super) fn recording<T>(record: impl FnOnce(&mut Recorder) -> T) -> Option<T> {
    let mut recorder = swap(None)?;
    let result = record(&mut recorder);
    swap(Some(recorder));
    Some(result)
}

impl Stop {
    pub fn unwind(self) -> ! {
        if cfg!(panic = "unwind") {
            panic::resume_unwind(Box::new(self));
        }
        let report = recording(|recorder| recorder.stopped().to_string()).unwrap_or_default();
        #[cfg(rml_standalone)]
        crate::base::output::give_up(&report);
        #[cfg(not(rml_standalone))]
        panic!("{report}");
    }
}

impl Recorder {
    pub fn new(max_steps: Option<u64>, tracer: Option<Tracer>, keeps_derivations: bool) -> Self {
        Self {
            max_steps,
            tracer,
            keeps_derivations,
            values: Vec::new(),
            frames: Vec::new(),
            parts: 0,
            steps: 0,
            outcome: None,
            raised: None,
        }
    }

    pub fn run<T>(
        self,
        call: impl FnOnce() -> Result<T, Fail>,
    ) -> Result<(T, Option<Derivation>), Error> {
        let outer = swap(Some(Box::new(self)));
        let results = panic::catch_unwind(AssertUnwindSafe(call));
        match (results, swap(outer)) {
            (Ok(Ok(results)), recorder) => {
                Ok((results, recorder.and_then(|recorder| recorder.outcome?.ok())))
            }
            (Ok(Err(Fail)), recorder) => {
                let ending = recorder.and_then(|it| Some((it.outcome?.err()?, it.raised)));
                Err(match ending {
                    None => Error::NotInspected,
                    Some((failure, None)) => Error::Failed(failure),
                    Some((failure, Some((error, span)))) => Error::Raised { error, span, failure },
                })
            }
            (Err(payload), Some(mut recorder)) if payload.is::<Stop>() => Err(recorder.stopped()),
            (Err(payload), _) => panic::resume_unwind(payload),
        }
    }

    fn stopped(&mut self) -> Error {
        Error::Stopped {
            steps: self.steps,
            calls: self
                .frames
                .drain(..)
                .rev()
                .map(|it| it.call)
                .filter(|it| !it.is_part())
                .collect(),
        }
    }

    pub fn ticket(&mut self) -> usize {
        self.frames.last_mut().map_or(0, Frame::ticket)
    }

    pub fn enter(&mut self, subject: &'static Subject) -> Result<(), Stop> {
        let call = Call { subject, values: std::mem::take(&mut self.values) };
        if call.is_part() {
            self.parts += 1;
            self.frames.push(Frame::new(call));
            return Ok(());
        }
        if subject.form == Form::Axiom {
            self.fail_axiom();
            // Only the reduction itself is recorded, not the iterators over its steps.
            let Some(frame) = self.frames.last_mut() else { return Ok(()) };
            frame.retry_axioms();
        }
        if self.max_steps == Some(self.steps) || self.frames.len() == DEEPEST {
            return Err(Stop);
        }
        self.steps += 1;
        self.trace(&call, None);
        self.frames.push(Frame::new(call));
        Ok(())
    }

    pub fn exit(&mut self, subject: &'static Subject) {
        let values = std::mem::take(&mut self.values);
        if subject.form != Form::Axiom {
            self.fail_axiom();
        }
        let Some(frame) = self.frames.pop_if(|frame| std::ptr::eq(frame.call.subject, subject))
        else {
            return;
        };
        if self.keeps_derivations
            || self.tracer.is_some()
            || self.frames.is_empty()
            || frame.call.is_part()
        {
            self.end(Ok(frame.into_derivation(values)));
        }
    }

    pub fn fail(&mut self) {
        self.fail_axiom();
        self.fail_innermost();
    }

    pub fn depth(&self) -> usize {
        self.frames.len()
    }

    /// Ends the calls that an error has left open.
    pub fn unwind_to(&mut self, depth: usize) {
        while self.frames.len() > depth
            && let Some(frame) = self.frames.pop()
        {
            self.end(Err(frame.into_failure().raised()));
        }
    }

    /// An axiom that is still open when something else goes on has failed.
    fn fail_axiom(&mut self) {
        if self.frames.last().is_some_and(|frame| frame.call.subject.form == Form::Axiom) {
            self.fail_innermost();
        }
    }

    fn fail_innermost(&mut self) {
        if let Some(frame) = self.frames.pop() {
            self.end(Err(frame.into_failure()));
        }
    }

    fn end(&mut self, outcome: Result<Derivation, Failure>) {
        let call = outcome.as_ref().map_or_else(Failure::call, Derivation::call);
        let is_part = call.is_part();
        if is_part {
            self.parts -= 1
        } else {
            self.trace(call, Some(outcome.as_ref()))
        }
        match self.frames.last_mut() {
            None if is_part => {}
            None => self.outcome = Some(outcome),
            Some(frame) if outcome.is_err() || self.keeps_derivations => frame.adopt(outcome),
            Some(_) => {}
        }
    }

    fn trace(&mut self, call: &Call, outcome: Option<Result<&Derivation, &Failure>>) {
        if let Some(tracer) = &mut self.tracer {
            tracer(&Event { depth: self.frames.len() - self.parts, call, outcome });
        }
    }

    /// Rules also run for `r_all`, outside a call of their own relation. Those are not recorded.
    pub fn in_frame(
        &mut self,
        table: &'static Table,
        site: usize,
        record: impl FnOnce(&mut Frame, SiteRef),
    ) {
        let place = SiteRef(table, site);
        if place.subject().form != Form::Axiom {
            self.fail_axiom();
        }
        if let Some(frame) =
            self.frames.last_mut().filter(|frame| std::ptr::eq(frame.call.subject, place.subject()))
        {
            record(frame, place);
        }
    }
}
