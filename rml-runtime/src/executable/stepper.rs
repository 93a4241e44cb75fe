//! The frame of the executable that `rml step` runs.
//!
//! It follows and explores steps. The command checks the options and draws graphs,
//! which keeps that code out of the runtime that every executable waits for.

mod graph;
mod input;
mod run;

use std::ffi::OsString;
use std::process::ExitCode;

use super::program;
use super::query::{Val, read_with_vals};
use super::snippet::{Flaw, Snippet};
use crate::base::output::{complain, counted, say, stop};
use crate::text::ParseError;
use crate::value::{List, Steps, Str};
use graph::{Bounds, Graph};
use input::Snippets;

/// A reduction or a transition, whose states have the type `S`.
pub struct Stepper<S> {
    /// Its name in the source.
    pub name: &'static str,
    /// Reads a term, and gives the entities their declared values.
    pub parse: fn(&str) -> Result<S, ParseError>,
    /// The vals that a term can name.
    pub vals: &'static [Val],
    /// Every step from a state.
    pub steps: fn(&S) -> Steps<S>,
    /// The step that a run takes, which for a transition commits to each premise's first.
    pub first_step: fn(&S) -> Steps<S>,
    /// The text of a state's term.
    pub term: fn(&S) -> String,
    /// The name and text of each of a state's entities.
    pub entities: fn(&S) -> Vec<(&'static str, String)>,
    /// Takes what has been emitted from the first state, and adds it to the second.
    pub move_emitted: fn(&mut S, &mut S),
    /// Whether a state's term is a value, if that is known.
    pub is_value: fn(&S) -> Option<bool>,
}

/// Does what the command line asks, and exits.
pub fn run_stepper<S: Clone + 'static>(stepper: Stepper<S>) -> ExitCode {
    program::run(Box::new(move || {
        let Some(request) = Request::from_arguments() else {
            stop(&format!("this program is for `rml step FILE {}`", stepper.name));
        };
        i32::from(!stepper.serve(request))
    }))
}

/// What `rml step` passes: `MODE STEPS BYTES SEED [TERM]`, with `-` for an absent number.
struct Request {
    mode: Mode,
    max_steps: Option<u64>,
    max_bytes: Option<u64>,
    seed: Option<u64>,
    term: Option<OsString>,
}

#[derive(PartialEq)]
enum Mode {
    Run,
    /// List the normal forms of each term.
    List,
    /// List those of all the terms together, and end with a line that holds their graph.
    Export,
}

impl Request {
    fn from_arguments() -> Option<Self> {
        let mut arguments = std::env::args_os().skip(1);
        let mode = match arguments.next()?.to_str()? {
            "run" => Mode::Run,
            "list" => Mode::List,
            "export" => Mode::Export,
            _ => return None,
        };
        let mut number = || match arguments.next()?.to_str()? {
            "-" => Some(None),
            digits => digits.parse().ok().map(Some),
        };
        let (max_steps, max_bytes, seed) = (number()?, number()?, number()?);
        Some(Self { mode, max_steps, max_bytes, seed, term: arguments.next() })
    }
}

impl<S: Clone> Stepper<S> {
    /// Returns whether all the input was good.
    fn serve(&self, request: Request) -> bool {
        let bounds = Bounds { terms: request.max_steps, bytes: request.max_bytes };
        let snippets: Box<dyn Iterator<Item = Snippet>> = match &request.term {
            Some(term) => Box::new(std::iter::once(Snippet::argument("<term>", term))),
            None => Box::new(Snippets::new(self.name)),
        };
        let (mut is_good, mut is_first, mut starts) = (true, true, Vec::new());
        for snippet in snippets {
            let Some(start) = snippet.read(|text| self.read(text)) else {
                is_good = false;
                continue;
            };
            if !std::mem::take(&mut is_first) && request.mode != Mode::Export {
                say("");
            }
            match request.mode {
                Mode::Run => run::follow(self, start, request.max_steps, request.seed),
                Mode::List => Graph::explore(self, vec![start], bounds).list(),
                Mode::Export => starts.push(start),
            }
        }
        if request.mode == Mode::Export && is_good {
            if starts.is_empty() {
                complain("error: standard input holds no term to draw the graph of\n");
                return false;
            }
            let graph = Graph::explore(self, starts, bounds);
            graph.list();
            say(&graph.export());
        }
        is_good
    }
}

impl<S> Stepper<S> {
    /// A constructor of another module may have the name of a val, so the text comes first as it is.
    fn read(&self, text: &str) -> Result<S, Flaw> {
        let parse = |text: &str| (self.parse)(text).map_err(|error| Flaw::of(&error, text));
        parse(text).or_else(|_| read_with_vals(text, 0, self.vals, parse))
    }

    fn text(&self, state: &S) -> Text {
        Text { term: (self.term)(state), entities: (self.entities)(state) }
    }

    /// What to call a state that has no step.
    fn verdict(&self, state: &S) -> &'static str {
        match (self.is_value)(state) {
            Some(true) => "value",
            Some(false) => "stuck",
            None => "normal form",
        }
    }
}

/// A state as it is written, which is also its identity.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Text {
    term: String,
    entities: Vec<(&'static str, String)>,
}

impl Text {
    fn say_changes_since(&self, earlier: &Self) {
        for (name, value) in self.entities.iter().filter(|now| !earlier.entities.contains(now)) {
            say(&format!("  with {name} = {value}"));
        }
    }
}

fn joined(rules: &List<Str>) -> String {
    let names: Vec<_> = rules.iter().map(|name| String::from_utf8_lossy(name.as_bytes())).collect();
    names.join(",")
}
