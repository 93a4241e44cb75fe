//! The executable that proves goals about one file.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use clap::Args;
use rml_codegen::internal::{Options, Outcome, Product};

use crate::compiler::translate;
use crate::executable::{Executable, Purpose};
use crate::failure::Failure;

pub struct Prover {
    pub file: PathBuf,
    pub options: Options,
    pub outcome: Outcome,
    pub executable: Executable,
}

#[derive(Args, Clone, Copy)]
pub struct Settings {
    /// Show each call, exit and failure as it happens
    #[arg(long)]
    trace: bool,
    /// Give up after N calls
    #[arg(long, value_name = "N")]
    max_steps: Option<u64>,
    /// Cut a proof tree to the N calls nearest its root
    #[arg(long, value_name = "N", default_value_t = 1000, value_parser = clap::value_parser!(u32).range(1..))]
    max_nodes: u32,
}

#[derive(Clone, Copy)]
pub enum Mode<'a> {
    Results,
    Derivation,
    /// Writes the derivation to a file, for [`crate::derivation`].
    Export(&'a Path),
    /// Ignores the goal, and lists those that can be asked.
    List,
}

impl Settings {
    pub fn tracing(self) -> Self {
        Self { trace: true, ..self }
    }
}

impl Prover {
    /// With a `goal`, it may prove only those of the same relation.
    pub fn build(file: PathBuf, options: Options, goal: Option<&str>) -> Result<Self, Failure> {
        let options = Options { inspects: true, ..options };
        let (rust, outcome) =
            translate(std::slice::from_ref(&file), &options, Product::Query(goal))?;
        let executable = Executable::of(&rust, &outcome, &file, Purpose::Answer)?;
        Ok(Self { file, options, outcome, executable })
    }

    /// The goal is one more argument, or else standard input.
    pub fn command(&self, mode: Mode<'_>, settings: Settings) -> Command {
        let none = Path::new("-");
        let (mode, export) = match mode {
            Mode::Results => ("results", none),
            Mode::Derivation => ("derivation", none),
            Mode::Export(path) => ("export", path),
            Mode::List => ("list", none),
        };
        let mut command = self.executable.command();
        command.args([mode, if settings.trace { "trace" } else { "-" }]);
        command.arg(settings.max_steps.map_or("-".to_owned(), |steps| steps.to_string()));
        command.arg(settings.max_nodes.to_string()).arg(export);
        command
    }

    /// Of all that a goal can ask.
    pub fn names(&self, settings: Settings) -> Vec<String> {
        let listed = self.command(Mode::List, settings).stdin(Stdio::null()).output();
        let listed = listed.map(|ran| ran.stdout).unwrap_or_default();
        let name = |line: &str| Some(line.split_once(':')?.0.trim().to_owned());
        String::from_utf8_lossy(&listed).lines().filter_map(name).collect()
    }
}
