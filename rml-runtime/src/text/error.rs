//! Spans and raised errors as text.

use std::fmt;

use super::{Printer, Read, Reader, Show, Unreadable, show};
use crate::value::{Error, Fail, Span, Str};

impl Show for Span {
    fn show(&self, out: &mut Printer) {
        if let Some(file) = self.file() {
            Str::from(file).show(out);
            out.text(":");
        }
        out.text(&format!("{:?}", self.range()));
    }
}

impl Read for Span {
    fn read(input: &mut Reader<'_>) -> Result<Self, Unreadable> {
        let file = input.rest().starts_with(b"\"").then(|| Str::read(input)).transpose()?;
        if file.is_some() {
            input.expect(":")?;
        }
        let start = input.offset()?;
        input.expect("..")?;
        let span = Self::new(start..input.offset()?);
        Ok(file.map_or(span, |file| span.in_file(&String::from_utf8_lossy(file.as_bytes()))))
    }
}

/// `3..8`, or `"main.ml":3..8`.
impl fmt::Display for Span {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&show(self))
    }
}

/// For what [`Error::shown`] gives.
impl Show for String {
    fn show(&self, out: &mut Printer) {
        Str::from(self.as_str()).show(out);
    }

    fn as_plain_text(&self) -> Option<&[u8]> {
        Some(self.as_bytes())
    }
}

/// What `print` would write.
fn printed(value: &impl Show) -> String {
    value.as_plain_text().map_or_else(|| show(value), |text| String::from_utf8_lossy(text).into())
}

impl<E: Show> Error<E> {
    /// The error as its text. Unlike a term, that is `Send` and `Sync`, which anyhow asks for.
    pub fn shown(self) -> Error<String> {
        self.map(|error| printed(&error))
    }
}

/// What was raised, as `print` writes it, and then `at` and the span if there is one.
impl<E: Show> fmt::Display for Error<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Failed => Fail.fmt(f),
            Self::Raised { error, span: None } => f.write_str(&printed(error)),
            Self::Raised { error, span: Some(span) } => write!(f, "{} at {span}", printed(error)),
        }
    }
}

impl<E: Show + fmt::Debug> std::error::Error for Error<E> {}
