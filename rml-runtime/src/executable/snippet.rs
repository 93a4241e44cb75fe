//! The text of a term or a goal, where it stood, and errors that point into it.

use std::ffi::OsStr;

use crate::base::output;
use crate::text::ParseError;

/// How many characters an error quotes on each side of its place.
const QUOTED: usize = 50;

pub(super) struct Snippet {
    pub text: Vec<u8>,
    pub origin: &'static str,
    /// The lines of the input before the snippet, and the characters before it on its line.
    pub lines_before: usize,
    pub columns_before: usize,
}

/// What is wrong at an offset of a text.
pub(super) struct Flaw {
    pub at: usize,
    pub message: String,
}

impl Flaw {
    pub fn of(error: &ParseError, text: &str) -> Self {
        let start: usize = text.split_inclusive('\n').take(error.line() - 1).map(str::len).sum();
        let within: usize =
            text[start..].chars().take(error.column() - 1).map(char::len_utf8).sum();
        let located = error.to_string();
        let message = located.split_once(": ").map_or(&*located, |(_, message)| message);
        Self { at: start + within, message: message.to_owned() }
    }
}

impl Snippet {
    pub fn argument(origin: &'static str, term: &OsStr) -> Self {
        let mut text = term.as_encoded_bytes().to_vec();
        while text.pop_if(|byte| *byte == b';' || byte.is_ascii_whitespace()).is_some() {}
        Self { text, origin, lines_before: 0, columns_before: 0 }
    }

    /// What it says, or else nothing, after reporting why.
    pub fn read<S>(&self, parse: impl FnOnce(&str) -> Result<S, Flaw>) -> Option<S> {
        let text = str::from_utf8(self.text.trim_ascii_end())
            .map_err(|error| Flaw { at: error.valid_up_to(), message: "this is not UTF-8".into() });
        text.and_then(parse).inspect_err(|flaw| self.underline(flaw, flaw.at)).ok()
    }

    /// Reports a flaw that goes on to the offset `end`.
    pub fn underline(&self, Flaw { at, message }: &Flaw, end: usize) {
        let before = String::from_utf8_lossy(&self.text[..self.text.len().min(*at)]);
        let line = before.matches('\n').count() + 1;
        let column = before.chars().rev().take_while(|&c| c != '\n').count() + 1;
        let text = String::from_utf8_lossy(&self.text);
        let skipped = (column - 1).saturating_sub(QUOTED);
        let quoted = text.lines().nth(line - 1).unwrap_or_default().chars().skip(skipped);
        let quoted: String =
            quoted.take(2 * QUOTED).map(|c| if c.is_control() { ' ' } else { c }).collect();
        let columns_before = if line == 1 { self.columns_before } else { 0 };
        let dots = if columns_before + skipped > 0 { "..." } else { "" };
        let indent = " ".repeat(dots.len() + column - 1 - skipped);
        let marked =
            String::from_utf8_lossy(self.text.get(*at..end).unwrap_or_default()).chars().count();
        let room = quoted.chars().count().saturating_sub(column - 1 - skipped);
        let carets = "^".repeat(marked.min(room).max(1));
        let (origin, line, column) =
            (self.origin, line + self.lines_before, column + columns_before);
        let margin = " ".repeat(line.to_string().len());
        output::flush();
        output::complain(&format!(
            "error: {message}\n{margin}--> {origin}:{line}:{column}\n{margin} |\n\
             {line} | {dots}{quoted}\n{margin} | {indent}{carets}\n\n"
        ));
    }
}
