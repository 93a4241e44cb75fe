//! The escapes of string and character literals.

use std::fmt::Write;

const NAMED: [(u8, u8); 9] = [
    (b'\\', b'\\'),
    (b'"', b'"'),
    (b'n', b'\n'),
    (b'r', b'\r'),
    (b't', b'\t'),
    (b'f', 12),
    (b'a', 7),
    (b'b', 8),
    (b'v', 11),
];

/// Writes `bytes` in quotes. Text stays text; control codes and stray bytes are escaped.
pub(crate) fn quote(bytes: &[u8], out: &mut String) {
    let escape = |byte: u8, out: &mut String| {
        let _ = match NAMED.iter().find(|&&(_, meaning)| meaning == byte) {
            Some(&(letter, _)) => write!(out, "\\{}", char::from(letter)),
            None => write!(out, "\\{byte:03}"),
        };
    };
    out.push('"');
    for chunk in bytes.utf8_chunks() {
        for character in chunk.valid().chars() {
            match character {
                '\0'..' ' | '\x7f' | '"' | '\\' => escape(character as u8, out),
                _ => out.push(character),
            }
        }
        for &byte in chunk.invalid() {
            escape(byte, out);
        }
    }
    out.push('"');
}

/// Reads what follows a backslash: the byte meant (none for a gap) and the length read.
pub(crate) fn unescape(rest: &[u8]) -> Option<(Option<u8>, usize)> {
    match *rest {
        [b'^', b'?', ..] => Some((Some(127), 2)),
        [b'^', control @ b'@'..=b'_', ..] => Some((Some(control - b'@'), 2)),
        [b'0'..=b'9', b'0'..=b'9', b'0'..=b'9', ..] => {
            Some((Some(std::str::from_utf8(&rest[..3]).ok()?.parse().ok()?), 3))
        }
        [blank, ..] if blank.is_ascii_whitespace() => {
            let end = rest.iter().position(|byte| !byte.is_ascii_whitespace())?;
            (rest[end] == b'\\').then_some((None, end + 1))
        }
        [first, ..] => NAMED.iter().find(|named| named.0 == first).map(|named| (Some(named.1), 1)),
        [] => None,
    }
}
