//! Five reduction semantics. The first argument names one, and the second is a term:
//!
//! `cargo run -p reductions -- lambda 'App(Lam("x", Var "x"), Lam("y", Var "y"))'` prints a trace,
//! as do `ml`, `need` and `callcc`. `threads` prints every outcome.

use std::collections::{BTreeSet, HashSet};
use std::io::{self, Write};
use std::str::FromStr;

use rml_runtime::{Map, Show, Step, show};

#[cfg(test)]
mod tests;

macro_rules! rules {
    ($($name:ident $path:literal)*) => { $(mod $name { rml_runtime::include_rml!($path); })* };
}

rules! {
    lambda "rules/lambda.rml"
    core_ml "rules/core-ml.rml"
    need "rules/need.rml"
    callcc "rules/callcc.rml"
    threads "rules/threads.rml"
}

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

/// Writes each step as it is taken, so a term that never ends can be watched.
fn write_trace<T: Show, Trace: Iterator<Item = Step<T>>>(
    out: &mut impl Write,
    start: T,
    trace: impl Fn(&T) -> Trace,
) -> io::Result<()> {
    writeln!(out, "{}", show(&start))?;
    trace(&start).try_for_each(|step| {
        let rules: Vec<_> = step.rules.iter().map(ToString::to_string).collect();
        writeln!(out, "  ==>  by {}\n{}", rules.join(","), show(&step.term))
    })
}

/// The states in which some schedule ends. Each state on the way is visited once.
fn outcomes(program: threads::Command) -> BTreeSet<String> {
    let mut pending = vec![(Map::new(), program)];
    let mut seen = HashSet::new();
    let mut ends = BTreeSet::new();
    while let Some(state) = pending.pop() {
        let mut next = threads::race_steps(&state).map(|step| step.term).peekable();
        if next.peek().is_none() {
            ends.insert(show(&state));
        }
        pending.extend(next.filter(|state| seen.insert(state.clone())));
    }
    ends
}

fn parse<T: FromStr<Err: ToString>>(text: &str) -> Result<T> {
    text.parse().map_err(|error: T::Err| error.to_string().into())
}

fn run(out: &mut impl Write, language: &str, text: &str) -> Result<()> {
    match language {
        "lambda" => write_trace(out, parse(text)?, lambda::cbv_trace)?,
        "ml" => write_trace(out, (Map::new(), parse(text)?), core_ml::ml_trace)?,
        "need" => write_trace(out, (0, parse(text)?), need::need_trace)?,
        "callcc" => write_trace(out, parse(text)?, callcc::control_trace)?,
        "threads" => outcomes(parse(text)?).iter().try_for_each(|end| writeln!(out, "{end}"))?,
        _ => return Err(format!("there is no language `{language}`").into()),
    }
    Ok(())
}

fn main() -> Result<()> {
    match &std::env::args().skip(1).collect::<Vec<_>>()[..] {
        [language, term] => run(&mut io::stdout().lock(), language, term),
        _ => Err("usage: reductions lambda|ml|need|callcc|threads TERM".into()),
    }
}
