//! Errors that rules raise.

use super::outcome::{Fail, Outcome};
use super::span::{Span, Spanned};

/// Why a relation that can raise has given no results.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub enum Error<E> {
    /// No rule applies.
    Failed,
    /// A rule has raised an error.
    Raised {
        /// What was raised.
        error: E,
        /// That of `at`, or else that of the subject of the nearest rule that has one.
        span: Option<Span>,
    },
}

impl<E> Error<E> {
    /// Changes what was raised, and keeps its place.
    pub fn map<F>(self, change: impl FnOnce(E) -> F) -> Error<F> {
        match self {
            Self::Failed => Error::Failed,
            Self::Raised { error, span } => Error::Raised { error: change(error), span },
        }
    }
}

impl<E> From<Fail> for Error<E> {
    #[inline]
    fn from(_: Fail) -> Self {
        Self::Failed
    }
}

/// Parts a raised error, which `?` then passes on, from a failure, after which another rule is tried.
#[inline(always)]
pub fn unless_raised<T, E>(result: Result<T, Error<E>>) -> Result<Result<T, Fail>, Error<E>> {
    match result {
        Ok(results) => Ok(Ok(results)),
        Err(Error::Failed) => Ok(Err(Fail)),
        Err(raised) => Err(raised),
    }
}

/// Gives an error without a span that of `subject`, or else `outer`.
#[inline(always)]
pub fn at<E>(subject: &impl Spanned, outer: Option<Span>) -> impl FnOnce(Error<E>) -> Error<E> {
    #[cold]
    #[inline(never)]
    fn placed<E>(mut error: Error<E>, subject: &impl Spanned, outer: Option<Span>) -> Error<E> {
        if let Error::Raised { span: span @ None, .. } = &mut error {
            *span = subject.span().or(outer);
        }
        error
    }
    move |error| placed(error, subject, outer)
}

/// `try`: a raised error becomes the result that `caught` makes of it.
#[inline]
pub fn catch<T, E>(
    attempt: impl FnOnce() -> Result<T, Error<E>>,
    caught: impl FnOnce(E, Option<Span>) -> T,
) -> Result<T, Fail> {
    match attempt() {
        Ok(results) => Ok(results),
        Err(Error::Failed) => Err(Fail),
        Err(Error::Raised { error, span }) => Ok(caught(error, span)),
    }
}

/// What the Rust function behind an extern relation with `raises` has returned.
#[inline]
pub fn raised_by_extern<T, E>(returned: Result<impl Outcome<T>, E>) -> Result<T, Error<E>> {
    Ok(returned.map_err(|error| Error::Raised { error, span: None })?.outcome()?)
}
