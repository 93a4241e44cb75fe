//! `n - 1` or `f -1`? Tokens without positions do not say, but only one of the two has a type.

use std::ops::Range;

use crate::base::source::Span;

/// A `-` before a number.
pub struct Sign {
    /// Where the token before it starts in the text.
    after: usize,
    /// Where it stands. Two bytes are kept for it, so that its reading moves no other token.
    at: usize,
    is_revised: bool,
}

impl Sign {
    /// Appends the likelier reading to `text`, whose last token starts at `after`.
    pub fn push(text: &mut String, after: usize) -> Self {
        let (earlier, last) = (text[..after].trim_end(), text[after..].trim_end());
        let is_keyword =
            ["and", "as", "axiom", "else", "if", "in", "let", "not", "rule", "then", "when"]
                .contains(&last);
        let is_applied = last.starts_with(char::is_uppercase)
            || ["axiom", "--"].iter().any(|start| earlier.ends_with(start))
                && last.starts_with(char::is_alphabetic);
        let ends_operand = last.ends_with(|c: char| c.is_alphanumeric() || "_)]\"".contains(c));
        let at = text.len();
        text.push_str(if ends_operand && !is_keyword && !is_applied { "- " } else { " -" });
        Self { after, at, is_revised: false }
    }

    fn bytes(&self) -> Range<usize> {
        self.at..self.at + 2
    }

    /// Whether `error` reaches from the token before the sign to the number after it.
    fn is_in(&self, error: Span) -> bool {
        error.start as usize <= self.bytes().end && self.after < error.end as usize
    }
}

/// Gives the other reading to one sign in each error, narrow errors first. Returns whether there was any.
pub fn revise(signs: &mut [Sign], text: &mut String, mut errors: Vec<Span>) -> bool {
    errors.sort_by_key(|error| error.end - error.start);
    let mut revised: Vec<usize> = Vec::new();
    for error in errors {
        if revised.iter().any(|&index| signs[index].is_in(error)) {
            continue;
        }
        revised.extend(signs.iter().position(|sign| !sign.is_revised && sign.is_in(error)));
    }
    for &index in &revised {
        let sign = &mut signs[index];
        text.replace_range(sign.bytes(), if &text[sign.bytes()] == "- " { " -" } else { "- " });
        sign.is_revised = true;
    }
    !revised.is_empty()
}
