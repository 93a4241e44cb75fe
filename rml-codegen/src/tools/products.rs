//! What the command makes of a program.

use std::path::PathBuf;

use super::entry_points::{add_goals, entry_point, stepped};
use super::report;
use crate::base::diagnostic::Reported;
use crate::driver::files::{self, Outcome, formatted, text_of};
use crate::driver::passes::{self, Observer, Options, Session};
use crate::emit::Emitter;
use crate::program::{DefId, Program};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Product {
    Nothing,
    DeterminacyReport,
    Rust,
    /// Rust with a `fn main`.
    Executable,
    /// Rust with a `fn main` that shows the steps of `Options::stepped`.
    Stepper,
    /// Rust with a `fn main` that answers goals. It needs `Options::inspects`.
    Query,
    Stubs,
}

/// Any product but a check is made of the first file.
pub fn run(files: &[PathBuf], options: &Options, product: Product, in_colour: bool) -> Outcome {
    files::compile(files, options, in_colour, Observer::default(), |program, session| {
        produce(program, options, product, session)
    })
}

/// What the `fn main` of an executable runs.
enum Entry {
    Main(DefId),
    Stepper(DefId),
    Query,
}

fn produce(
    mut program: Program,
    options: &Options,
    product: Product,
    session: &mut Session<'_>,
) -> Result<String, Reported> {
    let diagnostics = &mut session.diagnostics;
    let entry = match product {
        Product::Nothing => return Ok(String::new()),
        Product::Executable => Some(Entry::Main(entry_point(&mut program, diagnostics)?)),
        Product::Stepper => Some(Entry::Stepper(stepped(&mut program, options, diagnostics)?)),
        Product::Query => Some(add_goals(&mut program, diagnostics).map(|()| Entry::Query)?),
        _ => None,
    };
    if entry.is_some() {
        program.remove_attributes();
    }
    let runtime = files::runtime(options, session)?;
    let compiled = passes::optimise(
        program,
        options,
        product == Product::DeterminacyReport,
        &mut session.observer,
    );
    if product == Product::DeterminacyReport {
        return Ok(report::determinacy(&compiled, &session.sources));
    }
    let stepped = if let Some(Entry::Stepper(step)) = entry { Some(step) } else { None };
    let emitter = Emitter::new(&compiled).stepping(stepped);
    if product == Product::Stubs {
        return Ok(formatted(runtime.redirect(emitter.stubs())));
    }
    let main = entry.map(|entry| match entry {
        Entry::Main(main) => emitter.entry_point(main),
        Entry::Stepper(step) => emitter.stepper_entry_point(step),
        Entry::Query => emitter.query_entry_point(),
    });
    let main = main.map(formatted).unwrap_or_default();
    Ok(text_of(emitter.output(), &runtime, &session.sources) + &main)
}
