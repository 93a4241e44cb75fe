//! A linear pass before parsing: blanks the comments, and refuses what a PEG
//! would take too long over or explain badly.

use std::collections::BTreeMap;

use super::attributes::{attribute_length, starts_attribute};
use crate::base::diagnostic::Diagnostics;
use crate::base::limits;
use crate::base::source::{FileId, Span};

/// A comment of the form `rml: allow(unused-variable)`.
pub struct Directive {
    pub text: String,
    pub span: Span,
}

#[derive(Default)]
pub struct Scanned {
    /// The source with a space for each byte of a comment or an attribute.
    pub code: String,
    /// Each `///` line and its offset.
    pub docs: Vec<(usize, String)>,
    pub directives: Vec<Directive>,
    /// Every comment that is no directive.
    pub comments: Vec<Span>,
    /// Each `#[...]` by its offset, with what stands between its brackets.
    pub attributes: BTreeMap<u32, (Span, String)>,
}

/// Which marks count inside a block comment.
#[derive(Clone, Copy, PartialEq)]
pub enum Nesting {
    /// The two kinds nest in each other, and either end closes either, as in RML 2.
    Mixed,
    /// Only those of its own kind, as in Appendix A.
    OwnKind,
}

pub fn scan(
    file: FileId,
    text: &str,
    nesting: Nesting,
    diagnostics: &mut Diagnostics,
) -> Option<Scanned> {
    let errors_before = diagnostics.error_count();
    let mut scanned = Scanned::default();
    let (mut at, mut copied, mut depth) = (0, 0, 0_usize);
    while at < text.len() {
        let span = |length: usize| Span::new(file, at..at + length);
        let rest = &text[at..];
        at += match rest.as_bytes() {
            [b'(' | b'/', b'*', ..] | [b'/', b'/', ..] => {
                let Some(length) = comment_length(rest, nesting) else {
                    let error = diagnostics.error(span(2), "this comment is never closed");
                    error.help("comments nest, so each `(*` or `/*` inside needs its own end");
                    return None;
                };
                scanned.code.push_str(&text[copied..at]);
                scanned.comment(&rest[..length], span(length));
                copied = at + length;
                length
            }
            [b'#', b'[', ..] if starts_attribute(rest) => {
                let Some(length) = attribute_length(rest) else {
                    diagnostics.error(span(2), "this attribute is never closed, or is too large");
                    return None;
                };
                scanned.code.push_str(&text[copied..at]);
                scanned.blank(&rest[..length]);
                scanned
                    .attributes
                    .insert(at as u32, (span(length), rest[2..length - 1].to_owned()));
                copied = at + length;
                length
            }
            [b'"', ..] => {
                let Some(length) = string_length(rest.as_bytes()) else {
                    diagnostics.error(span(1), "this string is never closed");
                    return None;
                };
                length
            }
            [b'(' | b'[' | b'{', ..] if depth == limits::NESTING => {
                diagnostics.error(span(1), format!("brackets nest more than {depth} deep here"));
                return None;
            }
            [bracket @ (b'(' | b'[' | b'{' | b')' | b']' | b'}'), ..] => {
                depth = if matches!(bracket, b'(' | b'[' | b'{') {
                    depth + 1
                } else {
                    depth.saturating_sub(1)
                };
                1
            }
            [b' '..=b'~' | b'\t'..=b'\x0c', ..] => 1,
            _ => {
                let character = rest.chars().next()?;
                let span = span(character.len_utf8());
                if character.is_control() {
                    let message =
                        format!("unexpected control character U+{:04X}", character as u32);
                    diagnostics.error(span, message).help("is this a text file?");
                    return None;
                }
                if let Some((what, plain)) = lookalike(character) {
                    let message = format!("unexpected {what} (U+{:04X})", character as u32);
                    diagnostics.error(span, message).help(plain);
                }
                character.len_utf8()
            }
        };
    }
    scanned.code.push_str(&text[copied..]);
    (diagnostics.error_count() == errors_before).then_some(scanned)
}

impl Scanned {
    fn blank(&mut self, text: &str) {
        self.code.extend(text.bytes().map(|byte| if byte == b'\n' { '\n' } else { ' ' }));
    }

    fn comment(&mut self, comment: &str, span: Span) {
        self.blank(comment);
        let inside = comment.trim_matches(['(', '/', '*', ')']).trim();
        if let Some(directive) = inside.strip_prefix("rml:") {
            self.directives.push(Directive { text: directive.trim().to_owned(), span });
            return;
        }
        self.comments.push(span);
        if let Some(line) = comment.strip_prefix("///").filter(|line| !line.starts_with('/')) {
            self.docs.push((span.start as usize, line.trim_end().to_owned()));
        }
    }
}

fn comment_length(text: &str, nesting: Nesting) -> Option<usize> {
    if text.starts_with("//") {
        return Some(text.find('\n').unwrap_or(text.len()));
    }
    let (mut at, mut depth) = (2, 1);
    let counts = |mark: u8| nesting == Nesting::Mixed || (mark == b'/') == text.starts_with('/');
    while depth > 0 {
        let (step, change) = match &text.as_bytes()[at..] {
            [] => return None,
            [mark @ (b'(' | b'/'), b'*', ..] if counts(*mark) => (2, 1),
            [b'*', mark @ (b')' | b'/'), ..] if counts(*mark) => (2, -1),
            _ => (1, 0),
        };
        (at, depth) = (at + step, depth + change);
    }
    Some(at)
}

pub fn string_length(text: &[u8]) -> Option<usize> {
    let mut at = 1;
    loop {
        at += match &text[at..] {
            [] => return None,
            [b'"', ..] => return Some(at + 1),
            [b'\\', b'^', b'@'..=b'_', ..] => 3,
            [b'\\', rest @ ..] => super::literal::gap_length(rest).unwrap_or(rest.len().min(1)) + 1,
            _ => 1,
        };
    }
}

/// What a character pasted from a paper is, and what to write for it.
fn lookalike(character: char) -> Option<(&'static str, &'static str)> {
    Some(match character {
        '“' | '”' | '„' | '″' => ("curly quote", "write a straight quote, `\"`"),
        '‘' | '’' | '′' | '´' => ("curly quote or prime", "write an apostrophe, `'`"),
        '\u{a0}' | '\u{202f}' | '\u{2007}' => ("no-break space", "write an ordinary space"),
        '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}' | '\u{ad}' => {
            ("invisible character", "delete it")
        }
        '−' | '‐' | '‑' | '–' | '—' | '―' | '─' => {
            ("dash or minus sign", "write a hyphen, `-`")
        }
        '∗' | '×' => ("multiplication sign", "write `*`"),
        'ﬀ'..='ﬆ' => ("ligature", "write its letters one by one"),
        _ if character.is_whitespace() => ("special space", "write an ordinary space"),
        _ => return None,
    })
}
