//! `rml query`: proves a goal, or each of those typed at a prompt.

mod editor;
mod prompt;
mod prover;

use std::ffi::{OsStr, OsString};
use std::fs::File;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::{Args, ValueEnum};

use crate::child::{self, replace_process};
use crate::compiler::Common;
use crate::derivation::{self, Derivation};
use crate::failure::Failure;
use crate::output::{print, refuse_overwriting, write_file, write_or_print};
use crate::typeset;
use prover::{Mode, Prover, Settings};

#[derive(Args)]
pub struct Query {
    file: PathBuf,
    /// Such as `eval(Num 1)`; without it, goals are read from standard input
    goal: Option<OsString>,
    /// Show the proof tree
    #[arg(long)]
    derivation: bool,
    /// Show the proof tree in this form; by default, what the ending of the output says
    #[arg(long)]
    format: Option<Format>,
    /// Write the proof tree here, instead of on standard output
    #[arg(short, long, value_name = "OUT", requires = "goal")]
    output: Option<PathBuf>,
    #[command(flatten)]
    settings: Settings,
    #[command(flatten)]
    common: Common,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Text,
    Latex,
    Html,
}

pub fn perform(query: Query) -> Result<ExitCode, Failure> {
    let Query { file, goal, derivation, format, output, settings, common } = query;
    let mode = if derivation || format.is_some() { Mode::Derivation } else { Mode::Results };
    let format = match format {
        Some(Format::Text) => None,
        Some(Format::Latex) => Some(typeset::Format::Latex),
        Some(Format::Html) => Some(typeset::Format::Html),
        None => output.as_deref().and_then(typeset::Format::of),
    };
    if format.is_some() && goal.is_none() {
        return Err(Failure::Misuse("`--format latex` and `--format html` need a goal".to_owned()));
    }
    let text = goal.as_deref().map(OsStr::to_string_lossy);
    let prover = Prover::build(file, common.options()?, text.as_deref())?;
    if let Some(output) = &output {
        refuse_overwriting(output, &prover.outcome)?;
    }
    match (goal, format, output) {
        (None, ..) => prompt::repl(prover, mode, settings),
        (Some(goal), None, None) => replace_process(prover.command(mode, settings).arg(goal)),
        (Some(goal), None, Some(output)) => write_text(&prover, settings, &goal, &output),
        (Some(goal), Some(format), output) => {
            draw(&prover, settings, &goal, format, output.as_deref())
        }
    }
}

/// The file gets the tree; an explanation goes to standard output.
fn write_text(
    prover: &Prover,
    settings: Settings,
    goal: &OsStr,
    output: &Path,
) -> Result<ExitCode, Failure> {
    let folder = child::scratch_folder()?;
    let path = folder.path().join("derivation");
    let file = File::create(&path).map_err(|error| lost(&error.to_string()))?;
    child::outlive_interrupts();
    let status = child::run(prover.command(Mode::Derivation, settings).arg(goal).stdout(file))?;
    let text = read(&path)?;
    if status.success() { write_file(output, &text) } else { print(&text) }?;
    Ok(ExitCode::from(child::code(status)))
}

fn draw(
    prover: &Prover,
    settings: Settings,
    goal: &OsStr,
    format: typeset::Format,
    output: Option<&Path>,
) -> Result<ExitCode, Failure> {
    let folder = child::scratch_folder()?;
    let path = folder.path().join("derivation");
    let mut command = prover.command(Mode::Export(&path), settings);
    command.arg(goal);
    if output.is_none() {
        command.stdout(std::io::stderr());
    }
    child::outlive_interrupts();
    let status = child::run(&mut command)?;
    if !status.success() {
        return Ok(ExitCode::from(child::code(status)));
    }
    let derivation = Derivation::read(&read(&path)?).ok_or_else(|| lost("it is no tree"))?;
    let title = format!(
        "A derivation by the rules of {}",
        prover.file.file_name().unwrap_or_default().display()
    );
    let picture = match format {
        typeset::Format::Latex => derivation::document(&derivation, &title),
        typeset::Format::Html => derivation::page(&derivation, &title),
    };
    write_or_print(output, &picture)?;
    Ok(ExitCode::SUCCESS)
}

fn read(path: &Path) -> Result<String, Failure> {
    let bytes = std::fs::read(path).map_err(|error| lost(&error.to_string()))?;
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}

fn lost(reason: &str) -> Failure {
    Failure::Environment(format!("cannot get the derivation from the program: {reason}"))
}
