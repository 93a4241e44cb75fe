//! Success and failure.

use std::fmt;

/// No rule of the relation applies to these arguments.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Fail;

impl fmt::Display for Fail {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("no rule applies")
    }
}

impl std::error::Error for Fail {}

/// What the Rust function behind an extern relation with results `T` may return.
#[diagnostic::on_unimplemented(
    message = "this function returns `{Self}`, but its relation is declared to give `{T}`",
    note = "return `{T}`, `Option<{T}>` or `Result<{T}, Fail>`"
)]
pub trait Outcome<T> {
    /// The results, or failure.
    fn outcome(self) -> Result<T, Fail>;
}

impl<T> Outcome<T> for T {
    fn outcome(self) -> Result<T, Fail> {
        Ok(self)
    }
}

impl<T> Outcome<T> for Option<T> {
    fn outcome(self) -> Result<T, Fail> {
        self.ok_or(Fail)
    }
}

impl<T> Outcome<T> for Result<T, Fail> {
    fn outcome(self) -> Result<T, Fail> {
        self
    }
}

/// Ends a value that a match has shown to own nothing, sparing the call of its destructor.
#[inline(always)]
pub fn discard<T>(value: T) {
    std::mem::forget(value);
}
