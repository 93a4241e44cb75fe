//! Splits standard input into terms.

use std::collections::VecDeque;
use std::io::{BufRead, BufReader, IsTerminal, stdin};

use crate::base::output;
use crate::base::replay::Input;
use crate::executable::snippet::Snippet;

/// The terms on standard input. Each is given as soon as the line that ends it has come.
pub(super) struct Snippets {
    /// Shown before each line, if a person is typing.
    prompt: Option<&'static str>,
    input: BufReader<Input>,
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
            input: BufReader::new(Input),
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
            Some(name) if self.open.is_some() => {
                output::complain(&format!("{}| ", " ".repeat(name.len())))
            }
            Some(name) => output::complain(&format!("{name}> ")),
            None => {}
        }
        let mut line = Vec::new();
        if let Err(error) = self.input.read_until(b'\n', &mut line) {
            output::stop(&format!("cannot read standard input: {error}"));
        }
        self.split(&line);
        if !line.ends_with(b"\n") {
            self.has_ended = true;
            self.finish();
            if self.prompt.is_some() {
                output::complain("\n");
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
