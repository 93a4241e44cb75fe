//! What a type variable stands for in a goal.

use crate::binder::Scoped;
use crate::text::{Printer, Read, Reader, Show, Unreadable};
use crate::unknown::Unify;
use crate::value::Str;

/// Any term, as its text. A polymorphic relation can only pass it on and compare it.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Anything(Str);

/// The characters of `text`, with their offsets, that stand in no string.
pub(super) fn outside_strings(text: &str) -> impl Iterator<Item = (usize, char)> {
    let (mut is_inside, mut is_escaped) = (false, false);
    text.char_indices().filter(move |&(_, c)| {
        let was_inside = is_inside;
        is_inside ^= c == '"' && !is_escaped;
        is_escaped = is_inside && c == '\\' && !is_escaped;
        !was_inside && !is_inside
    })
}

impl Read for Anything {
    fn read(input: &mut Reader<'_>) -> Result<Self, Unreadable> {
        let (rest, mut depth) = (String::from_utf8_lossy(input.rest()).into_owned(), 0);
        let end = outside_strings(&rest).find(|&(_, c)| {
            depth += i32::from("([".contains(c)) - i32::from(")]".contains(c));
            depth < 0 || depth == 0 && c == ','
        });
        let written = rest[..end.map_or(rest.len(), |(at, _)| at)].trim_end();
        if written.is_empty() {
            return input.error("a term");
        }
        input.skip(written.len());
        // Spacing must not tell two terms apart.
        let (mut text, mut copied) = (String::new(), 0);
        for (at, c) in outside_strings(written).filter(|&(_, c)| c.is_whitespace() || c == ',') {
            text.push_str(&written[copied..at]);
            copied = at + c.len_utf8();
            let joins_words = text.ends_with(char::is_alphanumeric)
                && written[copied..].starts_with(char::is_alphanumeric);
            text.push_str(if c == ',' {
                ", "
            } else if joins_words {
                " "
            } else {
                ""
            });
        }
        Ok(Self((text + &written[copied..]).into()))
    }
}

impl Show for Anything {
    fn show(&self, out: &mut Printer) {
        out.text(&String::from_utf8_lossy(self.0.as_bytes()));
    }
}

impl Scoped for Anything {}
impl Unify for Anything {}
