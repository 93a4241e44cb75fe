//! The `rml` command.

mod arguments;
mod cache;
mod child;
mod coverage;
mod derivation;
mod doc;
mod drawing;
mod query;
mod rustc;
mod step;
mod typeset;

use std::io::{ErrorKind, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};

use clap::Parser;
use rml_codegen::internal::{self, Options, Outcome, Product};

use arguments::{Action, Arguments};
use cache::Cache;

/// Why the command stops early.
enum Failure {
    /// The messages about it have been printed.
    BadInput,
    Misuse(String),
    /// Something around the compiler went wrong.
    Environment(String),
}

impl Failure {
    /// Says what is wrong, and gives the exit status.
    fn report(self) -> u8 {
        let (message, status) = match self {
            Self::BadInput => return 1,
            Self::Environment(message) => (message, 1),
            Self::Misuse(message) => (message, 2),
        };
        say(&format!("error: {message}"));
        status
    }
}

fn main() -> ExitCode {
    perform(Arguments::parse().action).unwrap_or_else(|failure| failure.report().into())
}

fn perform(action: Action) -> Result<ExitCode, Failure> {
    match action {
        Action::Check { files, determinacy, common } => {
            let product = if determinacy { Product::DeterminacyReport } else { Product::Nothing };
            print(&translate(&files, &common.options()?, product)?.0)?;
        }
        Action::Gen { file, output, stubs, bind, common } => {
            let options = Options { bindings: bind, ..common.options()? };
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
            let output = output.unwrap_or_else(|| {
                Path::new(file.file_stem().unwrap_or_default())
                    .with_extension(std::env::consts::EXE_EXTENSION)
            });
            let (rust, outcome) =
                translate(std::slice::from_ref(&file), &options, Product::Executable)?;
            refuse_overwriting(&output, &outcome)?;
            cache::install(
                &Cache::open()?.executable(&rust, &file, outcome.has_externs)?,
                &output,
            )?;
        }
        Action::Run { file, arguments, inspect, common } => {
            let options = Options { inspects: inspect, ..common.options()? };
            let (rust, outcome) =
                translate(std::slice::from_ref(&file), &options, Product::Executable)?;
            let executable = Cache::open()?.executable(&rust, &file, outcome.has_externs)?;
            return replace_process(Command::new(executable).args(arguments));
        }
        Action::Step(step) => return step::perform(step),
        Action::Query(query) => return query::perform(query),
        Action::Coverage(coverage) => return coverage::perform(coverage),
        Action::Doc(doc) => doc::perform(doc)?,
    }
    Ok(ExitCode::SUCCESS)
}

/// Runs the compiler and prints what it has to say.
fn translate(
    files: &[PathBuf],
    options: &Options,
    product: Product,
) -> Result<(String, Outcome), Failure> {
    let in_colour = std::io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none();
    let mut outcome = internal::run(files, options, product, in_colour);
    if !outcome.messages.is_empty() {
        say(&(outcome.messages.join("\n\n") + "\n"));
    }
    Ok((outcome.text.take().ok_or(Failure::BadInput)?, outcome))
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

fn write_file(output: &Path, text: &str) -> Result<(), Failure> {
    internal::write_atomically(output, text).map_err(|error| {
        Failure::Environment(format!("cannot write `{}`: {error}", output.display()))
    })
}

fn refuse_overwriting(output: &Path, outcome: &Outcome) -> Result<(), Failure> {
    let Ok(real) = output.canonicalize() else { return Ok(()) };
    if outcome.files.iter().any(|file| file.canonicalize().is_ok_and(|file| file == real)) {
        return Err(Failure::Misuse(format!(
            "the output `{}` is one of the sources",
            output.display()
        )));
    }
    Ok(())
}

fn print(text: &str) -> Result<(), Failure> {
    let mut out = std::io::stdout().lock();
    match out.write_all(text.as_bytes()).and_then(|()| out.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Failure::Environment(format!("cannot write to standard output: {error}")))
        }
        _ => Ok(()),
    }
}

/// A line on standard error, which may be closed.
fn say(text: &str) {
    let _ = writeln!(std::io::stderr().lock(), "{text}");
}

fn replace_process(command: &mut Command) -> Result<ExitCode, Failure> {
    #[cfg(unix)]
    let status =
        Err::<std::process::ExitStatus, _>(std::os::unix::process::CommandExt::exec(command));
    #[cfg(not(unix))]
    let status = command.status();
    let status =
        status.map_err(|error| Failure::Environment(format!("cannot run the program: {error}")))?;
    Ok(ExitCode::from(status.code().map_or(2, |code| code as u8)))
}
