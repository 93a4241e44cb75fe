//! What the command makes of a program.

use std::path::PathBuf;

use super::entry_points::{add_goals, entry_point, stepped};
use super::{executable, report};
use crate::base::diagnostic::Reported;
use crate::driver::files::{self, Outcome, formatted, text_of};
use crate::driver::passes::{self, Observer, Options, Session};
use crate::emit::{Emitter, Entry};
use crate::program::Program;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Product<'a> {
    Nothing,
    DeterminacyReport,
    Rust,
    /// Rust with a `fn main`.
    Executable,
    /// Rust with a `fn main` that shows the steps of `Options::stepped`.
    Stepper,
    /// Rust with a `fn main` that answers goals. It needs `Options::inspects`.
    /// If it is given the only goal, it need not know the others.
    Query(Option<&'a str>),
    Stubs,
}

/// Any product but a check is made of the first file.
pub fn run(files: &[PathBuf], options: &Options, product: Product<'_>, in_colour: bool) -> Outcome {
    let mut is_repeatable = false;
    let outcome =
        files::compile(files, options, in_colour, Observer::default(), |mut program, session| {
            let diagnostics = &mut session.diagnostics;
            let entry = match product {
                Product::Nothing => return Ok(String::new()),
                Product::Executable => Entry::Main(entry_point(&mut program, diagnostics)?),
                Product::Stepper => Entry::Stepper(stepped(&mut program, options, diagnostics)?),
                Product::Query(goal) => {
                    add_goals(&mut program, goal, diagnostics).map(|()| Entry::Query)?
                }
                _ => return produce(program, options, product, session),
            };
            program.remove_attributes();
            let mut compiled = passes::optimise(program, options, false, &mut session.observer);
            executable::drop_unreached(&mut compiled, entry);
            is_repeatable = executable::is_repeatable(&compiled);
            Ok(executable::text(&compiled, entry, &session.sources))
        });
    Outcome { is_repeatable, ..outcome }
}

fn produce(
    program: Program,
    options: &Options,
    product: Product<'_>,
    session: &mut Session<'_>,
) -> Result<String, Reported> {
    let (runtime, is_report) =
        (files::runtime(options, session)?, product == Product::DeterminacyReport);
    let compiled = passes::optimise(program, options, is_report, &mut session.observer);
    if is_report {
        return Ok(report::determinacy(&compiled, &session.sources));
    }
    let emitter = Emitter::new(&compiled);
    if product == Product::Stubs {
        return Ok(formatted(runtime.redirect(emitter.stubs())));
    }
    Ok(text_of(emitter.output(), &runtime, &session.sources))
}
