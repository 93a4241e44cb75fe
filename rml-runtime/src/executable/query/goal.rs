//! Reads a goal: a name, its arguments, and perhaps the results that it should have.
//!
//! Each part is read from a copy of the goal in which the rest is blank, so an error has its place
//! in the whole.

use std::ops::Range;

use super::anything::outside_strings;
use super::is_in_name;
use super::vals::{Val, read_with_vals};
use crate::base::output::complain;
use crate::executable::snippet::{Flaw, Snippet};
use crate::text::{ParseError, Read, parse_in};
use crate::value::{Fail, Span};

/// What messages and spans call the goal.
const ORIGIN: &str = "<goal>";
const TURNSTILES: [&str; 2] = ["|-", "⊢"];
/// What may stand before the results.
const SEPARATORS: [&str; 10] = ["⇓", "|==>", "==>", "⟾", "⟹", "=>", "⇒", "->", "→", ":"];

/// A call whose arguments have been read.
pub type Ready = Box<dyn FnOnce() -> Result<(), Fail>>;

type Parser<T> = fn(&str) -> Result<T, ParseError>;

/// What can be asked.
pub struct Goal {
    /// As the root module would write it.
    pub name: &'static str,
    /// Its type, as text.
    pub ty: &'static str,
    /// Reads its arguments.
    pub arguments: Parser<Ready>,
    /// Reads its results, if they have a written form, and shows them.
    pub results: Option<Parser<String>>,
}

/// The call that `text` asks for and the results that it states, or else nothing, after reporting why.
pub(super) fn read(goals: &[Goal], vals: &[Val], text: &str) -> Option<(Ready, Option<String>)> {
    let text = text.trim();
    let name = text.split(|c| !is_in_name(c)).next().unwrap_or_default();
    let goal = find(goals, name)?;
    let call = Snippet::argument(ORIGIN, text.as_ref())
        .read(|text| read_with_vals(text, name.len(), vals, |text| goal.read(text, name.len())));
    if call.is_none() {
        complain(&format!("note: `{name}` has the type {}\n", goal.ty));
    }
    call
}

/// Reads arguments, so that their spans tell them from terms that the rules read.
pub fn parse_goal<T: Read>(text: &str) -> Result<T, ParseError> {
    parse_in(text.as_bytes(), Some(ORIGIN))
}

/// Reports an error that the goal `text` has raised, under its place there if it has one.
pub(super) fn report_raised(vals: &[Val], text: &str, error: &str, span: Option<Span>) {
    let Some(bytes) = span.filter(|span| span.file() == Some(ORIGIN)).map(Span::range) else {
        let place = span.map(|span| format!(" at {span}")).unwrap_or_default();
        return complain(&format!("error: {error}{place}\n"));
    };
    let text = text.trim();
    let start = text.find(|c| !is_in_name(c)).unwrap_or(text.len());
    // The span is in the goal with its vals written out.
    let as_typed = |at| {
        read_with_vals::<()>(text, start, vals, |_| Err(Flaw { at, message: error.to_owned() }))
            .err()
    };
    if let (Some(first), Some(last)) =
        (as_typed(bytes.start), as_typed(bytes.end.saturating_sub(1)))
    {
        Snippet::argument(ORIGIN, text.as_ref()).underline(&first, last.at + 1);
    }
}

fn find<'a>(goals: &'a [Goal], name: &str) -> Option<&'a Goal> {
    let found: Vec<_> = match goals.iter().find(|goal| goal.name == name) {
        Some(goal) => vec![goal],
        None => goals.iter().filter(|goal| goal.name.rsplit('.').next() == Some(name)).collect(),
    };
    let (problem, known) = match found[..] {
        [goal] => return Some(goal),
        [] => ("nothing", goals.iter().collect()),
        _ => ("more than one relation", found),
    };
    let names: Vec<_> = known.iter().take(30).map(|goal| goal.name).collect();
    let more = if known.len() > names.len() { ", ..." } else { "" };
    complain(&format!(
        "error: {problem} named `{name}` can be asked\n  = help: a goal is `name(arguments)`, with one of: {}{more}\n",
        names.join(", ")
    ));
    None
}

impl Goal {
    fn read(&self, text: &str, start: usize) -> Result<(Ready, Option<String>), Flaw> {
        let mut arguments = text.to_owned();
        overwrite(&mut arguments, 0..start, "");
        let stated = statement(text);
        if let Some((separator, end)) = &stated {
            overwrite(&mut arguments, separator.start..*end, "");
        }
        if let Some(turnstile) = outside_strings(text).find_map(|it| mark(text, it.0, &TURNSTILES))
        {
            let is_first = arguments[..turnstile.start].trim() == "(";
            overwrite(&mut arguments, turnstile, if is_first { "" } else { "," });
        }
        if let Some(symbol) = outside_strings(text).find_map(|it| relating_symbol(text, it.0)) {
            overwrite(&mut arguments, symbol, ",");
        }
        if arguments.trim().is_empty() {
            arguments.replace_range(start.., "()");
        }
        let call = sequence(arguments, self.arguments)?;
        let Some((separator, end)) = stated else { return Ok((call, None)) };
        if text[separator.end..end].trim() == "_" {
            return Ok((call, None));
        }
        let parse = self.results.ok_or_else(|| Flaw {
            at: separator.start,
            message: "results of this type cannot be read from text".to_owned(),
        })?;
        let mut results = format!("{})", &text[..end]);
        overwrite(&mut results, 0..separator.end, "(");
        Ok((call, Some(sequence(results, parse)?)))
    }
}

/// Where the separator before the results stands, and where they end: in a sequent, that is
/// before its closing parenthesis.
fn statement(text: &str) -> Option<(Range<usize>, usize)> {
    let (mut depth, mut is_sequent) = (0, false);
    outside_strings(text).find_map(|(at, c)| {
        depth += i32::from("([".contains(c)) - i32::from(")]".contains(c));
        is_sequent |= mark(text, at, &TURNSTILES).or(relating_symbol(text, at)).is_some();
        let is_in_symbol =
            mark(text, at, &["::", ":>"]).is_some() || text[..at].ends_with([':', '<']);
        let separator = mark(text, at, &SEPARATORS).filter(|_| !is_in_symbol)?;
        match depth {
            0 => Some((separator, text.len())),
            1 if is_sequent => Some((separator, text.strip_suffix(')').unwrap_or(text).len())),
            _ => None,
        }
    })
}

/// What stands between the two inputs that a judgement relates. No term has such a symbol.
fn relating_symbol(text: &str, at: usize) -> Option<Range<usize>> {
    let symbol = text[at..].chars().next().filter(|&it| !it.is_ascii() && !is_in_name(it));
    let is_taken = mark(text, at, &TURNSTILES).or(mark(text, at, &SEPARATORS)).is_some();
    let symbol = symbol.filter(|it| !is_taken && !it.is_whitespace());
    mark(text, at, &["<:", ":>", "~~"]).or(symbol.map(|it| at..at + it.len_utf8()))
}

fn mark(text: &str, at: usize, marks: &[&str]) -> Option<Range<usize>> {
    marks.iter().find(|&mark| text[at..].starts_with(mark)).map(|mark| at..at + mark.len())
}

/// Keeps the offset of all that follows.
fn overwrite(text: &mut String, range: Range<usize>, start: &str) {
    let blanks = " ".repeat(range.len() - start.len());
    text.replace_range(range, &format!("{start}{blanks}"));
}

/// Reads `(a, b)`. If that is one tuple, it may have parentheses of its own within these.
fn sequence<T>(mut text: String, parse: Parser<T>) -> Result<T, Flaw> {
    let first = match parse(&text) {
        Ok(value) => return Ok(value),
        Err(error) => Flaw::of(&error, &text),
    };
    let (start, end) = (text.len() - text.trim_start().len(), text.trim_end().len());
    if !text[start..].starts_with('(') || !text[..end].ends_with(')') {
        return Err(first);
    }
    overwrite(&mut text, start..start + 1, "");
    text.truncate(end - 1);
    parse(&text).map_err(|error| {
        let second = Flaw::of(&error, &text);
        if second.at > first.at { second } else { first }
    })
}
