//! Abstractions and variables as text.

use std::fmt;

use super::{ParseError, Printer, Read, Reader, Show, Unreadable, display, parse, show};
use crate::binder::{Abs, Scoped, Sort, Variable};

impl fmt::Display for Variable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&show(self))
    }
}

impl fmt::Debug for Variable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl Show for Variable {
    fn show(&self, out: &mut Printer) {
        out.variable(self);
    }
}

impl<T, U: Show> Show for Abs<T, U> {
    fn show(&self, out: &mut Printer) {
        if out.is_freezing() {
            return out.freeze_abstraction(self);
        }
        let variable = Variable::unwatched(self.name());
        out.binder(&variable, &self.at(&variable));
    }
}

impl<T: Sort, U: Scoped + Read> Read for Abs<T, U> {
    fn read(input: &mut Reader<'_>) -> Result<Self, Unreadable> {
        input.binder::<T, U>().map(|(variable, body)| Self::close(&variable, body))
    }
}

impl<T, U: Show> fmt::Display for Abs<T, U> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        display(self, f)
    }
}

impl<T, U: Show> fmt::Debug for Abs<T, U> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&show(self))
    }
}

impl<T: Sort, U: Scoped + Read> std::str::FromStr for Abs<T, U> {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        parse(text)
    }
}
