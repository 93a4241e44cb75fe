//! The frame of the executable that `rml query` runs, once for each goal.

mod anything;
mod goal;
mod vals;

use std::process::ExitCode;

pub use anything::Anything;
pub use goal::{Goal, parse_goal};
pub use vals::Val;
pub(super) use vals::read_with_vals;

use super::program;
use crate::base::output::{give_up, say, stop};
use crate::base::replay::Input;
use crate::inspect::call::together;
use crate::inspect::derivation::Tree;
use crate::inspect::{Derivation, Error, Inspector};
use crate::text::Printer;

const MISUSE: i32 = 2;

/// Answers `MODE TRACE MAX_STEPS MAX_NODES EXPORT [GOAL]`, in which `-` stands for none. Without
/// `GOAL`, the goal is all of standard input: an argument cannot be of any size.
pub fn run_query((goals, vals): (&'static [Goal], &'static [Val])) -> ExitCode {
    program::run(Box::new(move || {
        let arguments: Vec<_> = std::env::args_os().skip(1).collect();
        let texts: Vec<_> = arguments.iter().map(|argument| argument.to_string_lossy()).collect();
        let [mode, trace, max_steps, max_nodes, _, goal @ ..] = &texts[..] else {
            stop("this program is for `rml query`")
        };
        if mode == "list" {
            for Goal { name, ty, .. } in goals {
                say(&format!("{name}: {ty}"));
            }
            return 0;
        }
        let goal = match goal.first() {
            Some(goal) => goal.to_string(),
            None => std::io::read_to_string(Input)
                .unwrap_or_else(|error| stop(&format!("cannot read the goal: {error}"))),
        };
        let Some((call, stated)) = goal::read(goals, vals, &goal) else { return MISUSE };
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
        if let Err(Error::Raised { error, span, failure }) = &outcome {
            goal::report_raised(vals, &goal, error, *span);
            give_up(&failure.to_string());
        }
        let (derivation, most) = (
            outcome.unwrap_or_else(|error| give_up(&error.to_string())),
            max_nodes.parse().unwrap_or(usize::MAX),
        );
        if let Some(stated) = stated {
            let found = outputs(&derivation, &mut Printer::default());
            if found != stated {
                let call = derivation.call();
                give_up(&format!("{call} has another result\n  expected {stated}, found {found}"));
            }
        }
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

fn is_in_name(c: char) -> bool {
    c.is_alphanumeric() || "_'.".contains(c)
}

fn outputs(derivation: &Derivation, printer: &mut Printer) -> String {
    together(&derivation.outputs().iter().map(|value| value.text(printer)).collect::<Vec<_>>())
}

/// In full, unlike the terms of a derivation.
fn results(derivation: &Derivation) -> String {
    let mut printer = Printer::default();
    let outputs = outputs(derivation, &mut printer);
    derivation
        .changes(&mut |value| value.text(&mut printer))
        .iter()
        .fold(outputs, |lines, change| format!("{lines}\n  with {change}"))
}

fn export(derivation: &Derivation, most: usize) -> String {
    let (rows, definitions) = derivation.rows(most);
    let definitions = definitions.iter().map(|it| it.replace(char::is_control, " ") + "\n");
    let rows = rows.into_iter().map(|row| {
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
    rows.chain(definitions).collect()
}
