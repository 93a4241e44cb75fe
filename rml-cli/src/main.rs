//! The `rml` command. Each group of modules uses only those above it.

// Errors, input, output, other programs and the compiler.
mod child;
mod compiler;
mod failure;
mod input;
mod output;
mod output_name;
mod progress;

// Executables, and the cache that keeps them.
mod cache;
mod executable;
mod rustc;
mod workspace;

// Formulas, and the pictures of derivations and graphs.
mod derivation;
mod drawing;
mod typeset;

// The larger subcommands, each with its own arguments.
mod coverage;
mod doc;
mod query;
mod step;

// The whole command line.
mod arguments;

use std::path::Path;
use std::process::ExitCode;

use clap::Parser;
use rml_codegen::internal::{Options, Outcome, Product};

use arguments::{Action, Arguments};

use child::replace_process;
use compiler::translate;
use executable::{Executable, Purpose};
use failure::Failure;
use output::{print, refuse_overwriting, write_file};

fn main() -> ExitCode {
    perform(Arguments::parse().action).unwrap_or_else(|failure| failure.report().into())
}

fn perform(action: Action) -> Result<ExitCode, Failure> {
    match action {
        Action::Check { files, determinacy, common } => {
            let product = if determinacy { Product::DeterminacyReport } else { Product::Nothing };
            print(&translate(&files, &common.options()?, product)?.0)?;
        }
        Action::Gen { file, after: Some(pass), inspect, bind, common, .. } => {
            let options = Options { bindings: bind, inspects: inspect, ..common.options()? };
            print(&compiler::dump(&pass, file, &options)?)?;
        }
        Action::Gen { file, output, stubs, bind, runtime, common, .. } => {
            let options = Options { bindings: bind, runtime, ..common.options()? };
            let translated =
                translate(&[file], &options, if stubs { Product::Stubs } else { Product::Rust });
            match output {
                None => print(&translated?.0)?,
                Some(output) => write_rust(&output, translated, stubs)?,
            }
        }
        Action::Build { file, output, inspect, without_determinacy, common } => {
            let options = Options {
                inspects: inspect,
                skips_determinacy: without_determinacy,
                ..common.options()?
            };
            let (rust, outcome) =
                translate(std::slice::from_ref(&file), &options, Product::Executable)?;
            let output = output.map_or_else(|| output_name::default_output(&file), Ok)?;
            refuse_overwriting(&output, &outcome)?;
            let executable = Executable::of(&rust, &outcome, &file, Purpose::Build)?;
            cache::install(&executable.optimised, &output)?;
        }
        Action::Run { file, arguments, inspect, common } => {
            let options = Options { inspects: inspect, ..common.options()? };
            let (rust, outcome) =
                translate(std::slice::from_ref(&file), &options, Product::Executable)?;
            let executable = Executable::of(&rust, &outcome, &file, Purpose::Run)?;
            return replace_process(executable.command().args(arguments));
        }
        Action::Step(step) => return step::perform(step),
        Action::Query(query) => return query::perform(query),
        Action::Coverage(coverage) => return coverage::perform(coverage),
        Action::Doc(doc) => doc::perform(doc)?,
        Action::DecodeInput => input::copy_decoded()?,
        Action::Optimise { executable } => return Ok(executable::optimise(&executable)),
    }
    Ok(ExitCode::SUCCESS)
}

fn write_rust(
    output: &Path,
    translated: Result<(String, Outcome), Failure>,
    is_stubs: bool,
) -> Result<(), Failure> {
    let (text, outcome) = translated?;
    refuse_overwriting(output, &outcome)?;
    // Stubs are there to be edited.
    if is_stubs
        && output.is_file()
        && std::fs::read(output).is_ok_and(|old| !old.is_empty() && old != text.as_bytes())
    {
        return Err(Failure::Misuse(format!(
            "`{}` exists, and stubs never replace a file",
            output.display()
        )));
    }
    write_file(output, &text)
}
