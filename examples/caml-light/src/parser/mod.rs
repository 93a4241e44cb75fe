//! From text to the generated syntax tree.
//!
//! The grammar looks at most two tokens ahead, and a construct that has begun either ends
//! or is an error. So parsing takes linear time.

mod expressions;
mod functions;
mod lexer;
mod literals;
mod operators;
mod patterns;
mod phrases;
mod tokens;
mod types;

use std::fmt;

use winnow::error::{ErrMode, ParserError};
use winnow::stream::Stream;

use crate::syntax::Program;

pub fn parse(text: &[u8]) -> Result<Program, SyntaxError> {
    lexer::lex(text).and_then(|tokens| phrases::program(text, &tokens)).map_err(|error| {
        let fault = error.into_inner().unwrap_or_default();
        SyntaxError { place: Place::START.advanced(text, fault.offset), message: fault.message }
    })
}

#[derive(Debug)]
pub struct SyntaxError {
    place: Place,
    message: String,
}

impl fmt::Display for SyntaxError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}:{}: syntax error: {}", self.place.line, self.place.column, self.message)
    }
}

#[derive(Clone, Copy, Debug)]
struct Place {
    offset: usize,
    line: i64,
    column: i64,
}

impl Place {
    const START: Self = Self { offset: 0, line: 1, column: 1 };

    fn advanced(self, text: &[u8], offset: usize) -> Self {
        text[self.offset..offset].iter().fold(Self { offset, ..self }, |place, byte| match byte {
            b'\n' => Self { line: place.line + 1, column: 1, ..place },
            // The rest of a character in UTF-8.
            0x80..0xC0 => place,
            _ => Self { column: place.column + 1, ..place },
        })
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
