//! The frame of the executable that `rml query` runs, once for each goal.

mod anything;

use std::process::ExitCode;

pub use anything::Anything;

use super::program;
use super::stepper::input::Snippet;
use crate::base::output::{give_up, say, stop};
use crate::inspect::call::together;
use crate::inspect::derivation::Tree;
use crate::inspect::{Derivation, Error, Inspector, Value};
use crate::text::{ParseError, Printer};
use crate::value::Fail;

/// A call whose arguments have been read.
pub type Ready = Box<dyn FnOnce() -> Result<(), Fail>>;

/// What can be asked: its name, its type, and the reader of its arguments.
pub struct Goal(pub &'static str, pub &'static str, pub fn(&str) -> Result<Ready, ParseError>);

/// The name of a val, and its text.
pub type Val = (&'static str, fn() -> String);

const MISUSE: i32 = 2;

/// Answers `MODE TRACE MAX_STEPS MAX_NODES EXPORT GOAL`, in which `-` stands for none.
pub fn run_query((goals, vals): (&'static [Goal], &'static [Val])) -> ExitCode {
    program::run(Box::new(move || {
        let arguments: Vec<_> = std::env::args_os().skip(1).collect();
        let texts: Vec<_> = arguments.iter().map(|argument| argument.to_string_lossy()).collect();
        let [mode, trace, max_steps, max_nodes, _, goal] = &texts[..] else {
            stop("this program is for `rml query`")
        };
        if mode == "list" {
            for Goal(name, ty, _) in goals {
                say(&format!("{name}: {ty}"));
            }
            return 0;
        }
        let Some(call) = read(goals, &with_vals(goal, vals)) else { return MISUSE };
        let mut inspector = Inspector::new();
        if let Ok(steps) = max_steps.parse() {
            inspector = inspector.max_steps(steps);
        }
        if trace == "trace" {
            inspector = inspector.trace(|event| say(&event.to_string()));
        }
        let outcome = inspector
            .run(mode != "results", call)
            .and_then(|(_, proof)| proof.ok_or(Error::NotInspected));
        let (derivation, most) = (
            outcome.unwrap_or_else(|error| give_up(&error.to_string())),
            max_nodes.parse().unwrap_or(usize::MAX),
        );
        match &**mode {
            "results" => say(&results(&derivation)),
            "derivation" => say(&Tree(&derivation, most).to_string()),
            _ => std::fs::write(&arguments[4], export(&derivation, most))
                .unwrap_or_else(|error| stop(&format!("cannot write the derivation: {error}"))),
        }
        // Freeing a large tree would only take time.
        std::mem::forget(derivation);
        0
    }))
}

/// The call that `text` asks for, or else nothing, after reporting why.
fn read(goals: &[Goal], text: &str) -> Option<Ready> {
    let text = text.trim().trim_end_matches([';', ' ']);
    let (name, arguments) = text.split_at(text.find(|c| !is_in_name(c)).unwrap_or(text.len()));
    let has_short_name = |goal: &&Goal| goal.0.rsplit('.').next() == Some(name);
    let found: Vec<_> = match goals.iter().find(|goal| goal.0 == name) {
        Some(goal) => vec![goal],
        None => goals.iter().filter(has_short_name).collect(),
    };
    let [Goal(_, ty, read)] = found[..] else {
        let (problem, known) = if found.is_empty() {
            ("nothing", goals.iter().collect())
        } else {
            ("more than one relation", found)
        };
        let names: Vec<_> = known.iter().take(30).map(|goal| goal.0).collect();
        let more = if known.len() > names.len() { ", ..." } else { "" };
        eprintln!(
            "error: {problem} named `{name}` can be asked\n  = help: a goal is `name(arguments)`, with one of: {}{more}",
            names.join(", ")
        );
        return None;
    };
    // Blanks stand for the name, so that an error has its place in the whole goal.
    let padded = " ".repeat(name.chars().count())
        + &as_tuple(if arguments.trim().is_empty() { "()" } else { arguments });
    let call = Snippet::goal(text).read(|_| read(&padded));
    if call.is_none() {
        eprintln!("note: `{name}` has the type {ty}");
    }
    call
}

fn is_in_name(c: char) -> bool {
    c.is_alphanumeric() || "_'.".contains(c)
}

/// The goal, with the text of each val in the place of its name. A bound variable hides a val.
fn with_vals(goal: &str, vals: &[Val]) -> String {
    let (mut text, mut copied) = (String::new(), 0);
    for (at, _) in anything::outside_strings(goal)
        .filter(|&(at, _)| at > 0 && !goal[..at].ends_with(is_in_name))
    {
        let word = goal[at..].split(|c| !is_in_name(c)).next().unwrap_or_default();
        if let Some((_, value)) =
            vals.iter().find(|val| val.0 == word && !goal.contains(&format!("|{word}|")))
        {
            let value = value();
            text += &goal[copied..at];
            text += &if value.starts_with('(') { value } else { format!("({value})") };
            copied = at + word.len();
        }
    }
    text + &goal[copied..]
}

/// `(env |- e)` as `(env , e)`, with every character in its place.
fn as_tuple(arguments: &str) -> String {
    let found = anything::outside_strings(arguments).find_map(|(at, _)| {
        ["|-", "⊢"]
            .into_iter()
            .find(|mark| arguments[at..].starts_with(mark))
            .map(|mark| (at, mark))
    });
    let Some((at, mark)) = found else { return arguments.to_owned() };
    let comma = if arguments[..at].trim() == "(" { "" } else { "," };
    format!(
        "{}{comma:width$}{}",
        &arguments[..at],
        &arguments[at + mark.len()..],
        width = mark.chars().count()
    )
}

/// In full, unlike the terms of a derivation.
fn results(derivation: &Derivation) -> String {
    let mut printer = Printer::default();
    let mut text = |value: &Value| value.text(&mut printer);
    let outputs = together(&derivation.outputs().iter().map(&mut text).collect::<Vec<_>>());
    derivation
        .changes(&mut text)
        .iter()
        .fold(outputs, |lines, change| format!("{lines}\n  with {change}"))
}

fn export(derivation: &Derivation, most: usize) -> String {
    let rows = derivation.rows(most).into_iter().map(|row| {
        let rule = row.derivation.rule();
        let (name, place) = (
            rule.and_then(|rule| rule.name()).unwrap_or_default(),
            rule.map(ToString::to_string).unwrap_or_default(),
        );
        format!(
            "{}\t{}\t{name}\t{place}\t{}\n",
            row.depth,
            row.cut,
            row.conclusion.replace(char::is_control, " ")
        )
    });
    rows.collect()
}
