//! Extern types as text. What `Display` writes stands bare where a reader can find its end, and otherwise in quotes.

use std::fmt::{self, Debug, Display};
use std::str::FromStr;

use super::{Printer, Read, Reader, Show, Unreadable, display};
use crate::value::{Extern, Str};

/// How much of `text` comes before the comma or bracket that ends a value, if its own brackets pair up.
fn bare_length(text: &[u8]) -> Option<usize> {
    let mut depth = 0_usize;
    for (index, byte) in text.iter().enumerate() {
        match byte {
            b',' | b')' | b']' | b'}' if depth == 0 => return Some(index),
            b'(' | b'[' | b'{' => depth += 1,
            b')' | b']' | b'}' => depth -= 1,
            _ => {}
        }
    }
    (depth == 0).then_some(text.len())
}

fn can_be_bare(text: &str) -> bool {
    !text.is_empty()
        && !text.starts_with(['"', '('])
        && text.trim_ascii().len() == text.len()
        && bare_length(text.as_bytes()) == Some(text.len())
}

impl<T: Display> Show for Extern<T> {
    fn show(&self, out: &mut Printer) {
        let text = self.0.to_string();
        if can_be_bare(&text) && !out.is_freezing() {
            out.text(&text);
        } else {
            out.quoted(text.as_bytes());
        }
    }
}

impl<T: Debug> Show for Extern<T, true> {
    fn show(&self, out: &mut Printer) {
        out.refuse_to_freeze(super::show::UNREADABLE_EXTERN);
        out.text(&format!("{:?}", self.0));
    }
}

impl<T: FromStr + Clone + 'static> Read for Extern<T> {
    fn read(input: &mut Reader<'_>) -> Result<Self, Unreadable> {
        let parse = |text: &[u8]| str::from_utf8(text).ok()?.parse().ok();
        let (mut rest, value) = (input.rest(), input.position());
        let parsed = if rest.starts_with(b"\"") {
            parse(Str::read(input)?.as_bytes())
        } else {
            rest = &rest[..bare_length(rest).unwrap_or(0)];
            input.go_to(value + rest.len());
            parse(rest.trim_ascii_end()).filter(|_| !rest.is_empty())
        };
        parsed.map(Self).map_or_else(
            || {
                input.go_to(value);
                input.error(&format!("a `{}`", std::any::type_name::<T>()))
            },
            Ok,
        )
    }
}

impl<T, const DEBUG: bool> Display for Extern<T, DEBUG>
where
    Self: Show,
{
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        display(self, f)
    }
}

impl<T, const DEBUG: bool> Debug for Extern<T, DEBUG>
where
    Self: Show,
{
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        display(self, f)
    }
}
