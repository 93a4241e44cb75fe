//! Errors under an inspector.

use super::recorder::recording;
use crate::text::Show;
use crate::value::{Error, Fail};

/// Fits a call that can raise to an [`Inspector`](super::Inspector): `explain(|| raising(check(&e)))`.
/// What it raises becomes [`Error::Raised`](super::Error::Raised).
pub fn raising<T, E: Show>(result: Result<T, Error<E>>) -> Result<T, Fail> {
    result.map_err(|error| {
        if let Error::Raised { error, span } = error.shown() {
            recording(|recorder| recorder.raised = Some((error, span)));
        }
        Fail
    })
}

/// Lives as long as a call that can raise, since an error skips the mark that ends the call.
pub struct OpenCall(Option<usize>);

impl OpenCall {
    /// Notes how many calls are open around this one.
    pub fn begin() -> Self {
        Self(recording(|recorder| recorder.depth()))
    }
}

impl Drop for OpenCall {
    fn drop(&mut self) {
        // The bound on steps unwinds too, and reports the calls that are open.
        if let Some(depth) = self.0.filter(|_| !std::thread::panicking()) {
            recording(|recorder| recorder.unwind_to(depth));
        }
    }
}
