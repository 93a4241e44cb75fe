//! Reads a goal: a name and its arguments.
//!
//! Each part is read from a copy of the goal in which the rest is blank, so an error has its place
//! in the whole.

use std::ops::Range;

use super::anything::outside_strings;
use super::is_in_name;
use super::vals::{Val, read_with_vals};
use crate::base::output::complain;
use crate::executable::snippet::{Flaw, Snippet};
use crate::text::ParseError;
use crate::value::Fail;

const TURNSTILES: [&str; 2] = ["|-", "⊢"];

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
}

/// The call that `text` asks for, or else nothing, after reporting why.
pub(super) fn read(goals: &[Goal], vals: &[Val], text: &str) -> Option<Ready> {
    let text = text.trim();
    let name = text.split(|c| !is_in_name(c)).next().unwrap_or_default();
    let goal = find(goals, name)?;
    let call = Snippet::argument("<goal>", text.as_ref())
        .read(|text| read_with_vals(text, name.len(), vals, |text| goal.read(text, name.len())));
    if call.is_none() {
        complain(&format!("note: `{name}` has the type {}\n", goal.ty));
    }
    call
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
    fn read(&self, text: &str, start: usize) -> Result<Ready, Flaw> {
        let mut arguments = text.to_owned();
        overwrite(&mut arguments, 0..start, "");
        if let Some(turnstile) = outside_strings(text).find_map(|it| mark(text, it.0, &TURNSTILES))
        {
            let is_first = arguments[..turnstile.start].trim() == "(";
            overwrite(&mut arguments, turnstile, if is_first { "" } else { "," });
        }
        if arguments.trim().is_empty() {
            arguments.replace_range(start.., "()");
        }
        sequence(arguments, self.arguments)
    }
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
