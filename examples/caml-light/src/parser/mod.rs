//! From text to the generated syntax tree.
//!
//! The grammar looks at most two tokens ahead, and a construct that has begun either ends
//! or is an error. So parsing takes linear time.

mod expressions;
mod formats;
mod functions;
mod lexer;
mod literals;
mod names;
mod operators;
mod patterns;
mod phrases;
mod scope;
mod tokens;
mod types;

use std::fmt;

use winnow::error::{ErrMode, ParserError};
use winnow::stream::Stream;

use self::scope::Scope;
use crate::report::place;
use crate::syntax::Program;

/// A program, and the phrases of the library that it needs before it.
pub struct Linked {
    pub library: Program,
    pub program: Program,
}

pub fn parse(text: &[u8]) -> Result<Program, SyntaxError> {
    phrases_of(text, Scope::new(None)).map(|(program, _)| program)
}

pub fn link(text: &[u8]) -> Result<Linked, SyntaxError> {
    let (program, Scope { mut needed, .. }) = phrases_of(text, Scope::new(None))?;
    let mut library = Vec::new();
    // A phrase needs only earlier ones, and perhaps itself.
    while let Some(id) = needed.pop_last() {
        let (phrases, scope) = phrases_of(id.text().as_bytes(), Scope::new(Some(id)))
            .unwrap_or_else(|error| panic!("{}: {error}", id.text()));
        needed.extend(scope.needed.range(..id).copied().chain(id.records()));
        library.extend(phrases.iter().cloned());
    }
    Ok(Linked { library: library.into_iter().rev().collect(), program })
}

fn phrases_of(text: &[u8], scope: Scope) -> Result<(Program, Scope), SyntaxError> {
    lexer::lex(text).and_then(|tokens| phrases::program(&tokens, scope)).map_err(|error| {
        let Fault { offset, message } = error.into_inner().unwrap_or_default();
        SyntaxError { offset, place: place(text, offset), message }
    })
}

#[derive(Debug)]
pub struct SyntaxError {
    pub offset: usize,
    pub message: String,
    place: (usize, usize),
}

impl fmt::Display for SyntaxError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}:{}: syntax error: {}", self.place.0, self.place.1, self.message)
    }
}

/// Empty while another alternative may still be tried.
#[derive(Debug, Default)]
struct Fault {
    offset: usize,
    message: String,
}

type Parsed<T> = Result<T, ErrMode<Fault>>;

/// An error after which no alternative is tried.
fn fatal<T>(offset: usize, message: impl Into<String>) -> Parsed<T> {
    Err(ErrMode::Cut(Fault { offset, message: message.into() }))
}

impl<I: Stream> ParserError<I> for Fault {
    type Inner = Self;

    fn from_input(_: &I) -> Self {
        Self::default()
    }

    fn into_inner(self) -> Result<Self, Self> {
        Ok(self)
    }
}
