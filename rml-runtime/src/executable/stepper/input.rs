//! The text of each term, and where it stood.

use std::collections::VecDeque;
use std::ffi::OsStr;
use std::io::{BufRead, IsTerminal, stdin};

use crate::base::output;
use crate::text::ParseError;

/// How many characters an error quotes on each side of its place.
const QUOTED: usize = 50;

/// The text of one term.
pub(crate) struct Snippet {
    text: Vec<u8>,
    origin: &'static str,
    /// The lines of the input before the snippet, and the characters before it on its line.
    lines_before: usize,
    columns_before: usize,
}

impl Snippet {
    pub(super) fn argument(term: &OsStr) -> Self {
        let mut text = term.as_encoded_bytes().to_vec();
        while text.pop_if(|byte| *byte == b';' || byte.is_ascii_whitespace()).is_some() {}
        Self { text, origin: "<term>", lines_before: 0, columns_before: 0 }
    }

    pub(crate) fn goal(text: &str) -> Self {
        Self { origin: "<goal>", ..Self::argument(text.as_ref()) }
    }

    /// The term, or else nothing, after reporting why.
    pub(crate) fn read<S>(&self, parse: impl FnOnce(&str) -> Result<S, ParseError>) -> Option<S> {
        match str::from_utf8(self.text.trim_ascii_end()).map(parse) {
            Ok(Ok(term)) => return Some(term),
            Ok(Err(error)) => {
                let located = error.to_string();
                let message = located.split_once(": ").map_or(&*located, |(_, message)| message);
                self.report(error.line(), error.column(), message);
            }
            Err(error) => {
                let before = String::from_utf8_lossy(&self.text[..error.valid_up_to()]);
                let column = before.chars().rev().take_while(|&c| c != '\n').count() + 1;
                self.report(before.matches('\n').count() + 1, column, "this is not UTF-8");
            }
        }
        None
    }

    /// The line and column count from the start of the snippet.
    fn report(&self, line: usize, column: usize, message: &str) {
        let text = String::from_utf8_lossy(&self.text);
        let skipped = (column - 1).saturating_sub(QUOTED);
        let quoted = text.lines().nth(line - 1).unwrap_or_default().chars().skip(skipped);
        let quoted: String =
            quoted.take(2 * QUOTED).map(|c| if c.is_control() { ' ' } else { c }).collect();
        let columns_before = if line == 1 { self.columns_before } else { 0 };
        let dots = if columns_before + skipped > 0 { "..." } else { "" };
        let indent = " ".repeat(dots.len() + column - 1 - skipped);
        let (origin, line, column) =
            (self.origin, line + self.lines_before, column + columns_before);
        let margin = " ".repeat(line.to_string().len());
        output::flush();
        eprintln!(
            "error: {message}\n{margin}--> {origin}:{line}:{column}\n{margin} |\n\
             {line} | {dots}{quoted}\n{margin} | {indent}^\n"
        );
    }
}

/// The terms on standard input. Each is given as soon as the line that ends it has come.
pub(super) struct Snippets {
    /// Shown before each line, if a person is typing.
    prompt: Option<&'static str>,
    lines_read: usize,
    has_ended: bool,
    finished: VecDeque<Snippet>,
    open: Option<Snippet>,
    depth: isize,
    place: Place,
}

#[derive(Clone, Copy, PartialEq)]
enum Place {
    Outside,
    String,
    AfterBackslash,
    /// After `\^`, where even a backslash is plain.
    Control,
    /// In the white space between two backslashes, by which a string spans lines.
    Gap,
}

impl Snippets {
    pub(super) fn new(name: &'static str) -> Self {
        Self {
            prompt: stdin().is_terminal().then_some(name),
            lines_read: 0,
            has_ended: false,
            finished: VecDeque::new(),
            open: None,
            depth: 0,
            place: Place::Outside,
        }
    }

    fn read_line(&mut self) {
        output::flush();
        match self.prompt {
            Some(name) if self.open.is_some() => eprint!("{}| ", " ".repeat(name.len())),
            Some(name) => eprint!("{name}> "),
            None => {}
        }
        let mut line = Vec::new();
        if let Err(error) = stdin().lock().read_until(b'\n', &mut line) {
            output::stop(&format!("cannot read standard input: {error}"));
        }
        self.split(&line);
        if !line.ends_with(b"\n") {
            self.has_ended = true;
            self.finish();
            if self.prompt.is_some() {
                eprintln!();
            }
        }
    }

    fn split(&mut self, line: &[u8]) {
        let mut columns_before = 0;
        for &byte in line {
            if byte == b';' && self.place == Place::Outside {
                self.finish();
            } else if self.open.is_some() || !byte.is_ascii_whitespace() {
                let (origin, lines_before) = ("<stdin>", self.lines_read);
                let empty = Snippet { text: Vec::new(), origin, lines_before, columns_before };
                self.open.get_or_insert(empty).text.push(byte);
                self.pass(byte);
            }
            let continues_character = byte & 0xc0 == 0x80;
            columns_before += usize::from(!continues_character);
        }
        self.lines_read += 1;
        // A string that is left open ends its term too, or it would swallow those that follow.
        let goes_on = self.place == Place::Gap || self.place == Place::Outside && self.depth > 0;
        if !goes_on {
            self.finish();
        }
    }

    fn pass(&mut self, byte: u8) {
        if self.place == Place::Outside {
            self.depth += isize::from(b"([".contains(&byte)) - isize::from(b")]".contains(&byte));
        }
        self.place = match (self.place, byte) {
            (Place::Outside, b'"') => Place::String,
            (Place::Outside, _) | (Place::String, b'"') => Place::Outside,
            (Place::String, b'\\') => Place::AfterBackslash,
            (Place::AfterBackslash, b'^') => Place::Control,
            (Place::AfterBackslash | Place::Gap, _) if byte.is_ascii_whitespace() => Place::Gap,
            _ => Place::String,
        };
    }

    fn finish(&mut self) {
        self.finished.extend(self.open.take());
        (self.depth, self.place) = (0, Place::Outside);
    }
}

impl Iterator for Snippets {
    type Item = Snippet;

    fn next(&mut self) -> Option<Snippet> {
        while self.finished.is_empty() && !self.has_ended {
            self.read_line();
        }
        self.finished.pop_front()
    }
}
