//! Rough tokens, for explaining errors. The grammar reads characters, and knows no foreign symbols.

use super::scan::string_length;
use crate::base::source::{FileId, Span};

#[derive(Clone, Copy)]
pub struct Token<'a> {
    pub text: &'a str,
    pub at: usize,
    /// How many brackets are open around it.
    pub depth: usize,
    pub starts_line: bool,
}

impl Token<'_> {
    /// What stands before the first token and after the last.
    pub const NONE: Self = Self { text: "", at: 0, depth: 0, starts_line: true };

    pub fn end(self) -> usize {
        self.at + self.text.len()
    }

    pub fn span(self, file: FileId) -> Span {
        Span::new(file, self.at..self.end())
    }

    /// Whether it is one of `texts`, which spaces separate.
    pub fn is(self, texts: &str) -> bool {
        texts.split(' ').any(|text| text == self.text)
    }

    pub fn is_name(self) -> bool {
        self.text.starts_with(|c: char| c.is_alphabetic() || c == '_')
            && !super::expected::is_reserved(self.text)
    }

    pub fn starts_term(self) -> bool {
        self.is_name() || self.text.starts_with(|c: char| c.is_ascii_digit() || "([\"".contains(c))
    }

    pub fn is_dashes(self) -> bool {
        self.text.len() > 1 && self.text.bytes().all(|byte| byte == b'-')
    }
}

/// The tokens from the offset `at` on, of code whose comments are blanked.
pub fn tokens(code: &str, mut at: usize) -> impl Iterator<Item = Token<'_>> {
    let mut depth = 0_usize;
    std::iter::from_fn(move || {
        let rest = code[at..].trim_start();
        let start = code.len() - rest.len();
        let before = code[..start].trim_end_matches([' ', '\t']);
        let text = &rest[..length(rest)?];
        depth = depth.saturating_sub(matches!(text, ")" | "]" | "}").into());
        let starts_line = before.is_empty() || before.ends_with('\n');
        let token = Token { text, at: start, depth, starts_line };
        depth += usize::from(matches!(text, "(" | "[" | "{"));
        at = token.end();
        Some(token)
    })
}

fn length(text: &str) -> Option<usize> {
    let in_word = |c: char| c.is_alphanumeric() || c == '_' || c == '\'';
    let in_symbol = |c: char| "=<>-+:.|&*/\\!^~%@;?$".contains(c);
    let run = |belongs: &dyn Fn(char) -> bool| text.find(|c| !belongs(c)).unwrap_or(text.len());
    Some(match (text.chars().next()?, text.as_bytes()) {
        ('"', bytes) => string_length(bytes).unwrap_or(text.len()),
        (_, [b'\'', b'\\', _, b'\'', ..]) => 4,
        (_, [b'\'', b' '..=b'~', b'\'', ..]) => 3,
        (first, _) if in_word(first) => run(&in_word),
        (first, _) if in_symbol(first) => run(&in_symbol),
        (first, _) => first.len_utf8(),
    })
}
