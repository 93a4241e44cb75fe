//! What a type variable stands for in a goal.

use std::cmp::Ordering;
use std::marker::PhantomData;
use std::rc::Rc;

use super::is_in_name;
use crate::binder::{Scoped, Sort, Walker};
use crate::text::{Printer, Read, Reader, Show, Unreadable};
use crate::unknown::Unify;

/// Any term, as its text. A polymorphic relation can only pass it on, compare it, and replace the
/// variables that are bound around it. Those are of the sorts `S`.
pub struct Anything<S = ()>(Rc<[Piece]>, PhantomData<S>);

#[derive(Clone)]
pub enum Piece {
    Text(Rc<str>),
    /// A variable, or what has replaced it.
    Term(Rc<dyn Term>),
}

pub trait Term: Show {
    fn walked_term(&self, walker: &mut Walker<'_>) -> Option<Piece>;
}

impl<T: Scoped + Show> Term for T {
    fn walked_term(&self, walker: &mut Walker<'_>) -> Option<Piece> {
        Some(Piece::Term(Rc::new(self.walked(walker)?)))
    }
}

/// A list of sorts: `(A, (B, ()))`.
pub trait Sorts: 'static {
    /// Reads a bound variable of one of them, if one is next.
    fn variable(_: &mut Reader<'_>) -> Option<Piece> {
        None
    }
}

impl Sorts for () {}

impl<T: Sort + Scoped + Show, Rest: Sorts> Sorts for (T, Rest) {
    fn variable(input: &mut Reader<'_>) -> Option<Piece> {
        match input.variable::<T>() {
            Some(variable) => Some(Piece::Term(Rc::new(T::from_bound(variable)))),
            None => Rest::variable(input),
        }
    }
}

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

/// The length of the term that `text` starts with.
fn extent(text: &str) -> usize {
    let (mut depth, mut is_in_binder) = (0, false);
    let end = outside_strings(text).find(|&(_, c)| {
        depth += i32::from("([".contains(c)) - i32::from(")]".contains(c));
        is_in_binder ^= c == '|';
        depth < 0 || depth == 0 && c == ',' && !is_in_binder
    });
    text[..end.map_or(text.len(), |(at, _)| at)].trim_end().len()
}

/// Where a name stands in `text` that no binder within it has bound.
fn free_names(text: &str) -> Vec<usize> {
    let (mut bound, mut free, mut is_in_binder) = (Vec::new(), Vec::new(), false);
    for (at, c) in outside_strings(text) {
        is_in_binder ^= c == '|';
        if !is_in_name(c) || text[..at].ends_with(is_in_name) {
            continue;
        }
        let name = text[at..].split(|c| !is_in_name(c)).next();
        if is_in_binder {
            let body = text[at..].find('|').map_or(at, |bar| at + bar + 1);
            bound.push((name, body + extent(&text[body..])));
        } else if !bound.iter().any(|&(other, end)| other == name && at < end) {
            free.push(at);
        }
    }
    free
}

/// Spacing must not tell two terms apart.
fn spaced(written: &str) -> Piece {
    let (mut text, mut copied) = (String::new(), 0);
    for (at, c) in outside_strings(written).filter(|&(_, c)| c.is_whitespace() || c == ',') {
        text.push_str(&written[copied..at]);
        copied = at + c.len_utf8();
        let joins_words = text.ends_with(char::is_alphanumeric)
            && written[copied..].chars().next().is_none_or(char::is_alphanumeric);
        text.push_str(if c == ',' {
            ", "
        } else if joins_words {
            " "
        } else {
            ""
        });
    }
    Piece::Text((text + &written[copied..]).into())
}

impl<S: Sorts> Read for Anything<S> {
    fn read(input: &mut Reader<'_>) -> Result<Self, Unreadable> {
        let total = input.rest().len();
        let rest = String::from_utf8_lossy(input.rest()).into_owned();
        let written = &rest[..extent(&rest)];
        if written.is_empty() {
            return input.error("a term");
        }
        let go_to = |input: &mut Reader<'_>, offset: usize| {
            let read = total - input.rest().len();
            input.skip(offset.saturating_sub(read));
        };
        let (mut pieces, mut copied) = (Vec::new(), 0);
        for at in free_names(written) {
            go_to(input, at);
            if let Some(variable) = S::variable(input) {
                pieces.extend([spaced(&written[copied..at]), variable]);
                copied = written.len().min(total - input.rest().len());
            }
        }
        go_to(input, written.len());
        pieces.push(spaced(&written[copied..]));
        Ok(Self(pieces.into(), PhantomData))
    }
}

impl<S> Show for Anything<S> {
    fn show(&self, out: &mut Printer) {
        let mut is_argument = false;
        for piece in self.0.iter() {
            match piece {
                // `SOME x` is shown as `SOME(x)`, since any term may have replaced `x`.
                Piece::Text(text) => {
                    let applied = text.strip_suffix(' ').filter(|it| it.ends_with(is_in_name));
                    is_argument = applied.is_some();
                    out.text(applied.unwrap_or(text));
                }
                Piece::Term(term) => {
                    out.text(if is_argument { "(" } else { "" });
                    term.show(out);
                    out.text(if is_argument { ")" } else { "" });
                }
            }
        }
    }
}

impl<S: 'static> Scoped for Anything<S> {
    fn walked(&self, walker: &mut Walker<'_>) -> Option<Self> {
        let mut is_changed = false;
        let pieces = self.0.iter().map(|piece| {
            let walked =
                if let Piece::Term(term) = piece { term.walked_term(walker) } else { None };
            is_changed |= walked.is_some();
            walked.unwrap_or_else(|| piece.clone())
        });
        let pieces = pieces.collect();
        is_changed.then_some(Self(pieces, PhantomData))
    }
}

impl<S: 'static> Unify for Anything<S> {}

impl<S> Clone for Anything<S> {
    fn clone(&self) -> Self {
        Self(self.0.clone(), PhantomData)
    }
}

impl<S> PartialEq for Anything<S> {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl<S> Eq for Anything<S> {}

impl<S> PartialOrd for Anything<S> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<S> Ord for Anything<S> {
    fn cmp(&self, other: &Self) -> Ordering {
        // One printer gives two variables of one name different names.
        let mut printer = Printer::default();
        printer.text_of(self).cmp(&printer.text_of(other))
    }
}
