//! Runs the compiler, with the options that the subcommands share.

use std::io::IsTerminal;
use std::path::PathBuf;

use clap::Args;
use rml_codegen::internal::{self, Options, Outcome, Product};

use crate::failure::{Failure, say};
use crate::progress::Progress;

#[derive(Args)]
pub struct Common {
    /// A folder in which `with` looks after that of the importing file
    #[arg(short = 'I', long, value_name = "FOLDER")]
    include: Vec<PathBuf>,
    /// Switch off a warning, or `all`
    #[arg(short = 'A', long, value_name = "WARNING")]
    allow: Vec<String>,
    /// Switch on a warning, such as `uncovered-case`, or `all`
    #[arg(short = 'W', long, value_name = "WARNING")]
    warn: Vec<String>,
    /// Treat any warning as an error
    #[arg(long)]
    deny_warnings: bool,
}

impl Common {
    pub fn options(self) -> Result<Options, Failure> {
        let mut options = Options { include: self.include, ..Options::default() };
        options.levels.deny = self.deny_warnings;
        let mut switches: Vec<_> = self
            .warn
            .iter()
            .map(|name| (name, true))
            .chain(self.allow.iter().map(|name| (name, false)))
            .collect();
        // A single warning overrides `all`, wherever it stands.
        switches.sort_by_key(|(name, _)| *name != "all");
        for (name, is_enabled) in switches {
            options.levels.set(name, is_enabled).map_err(Failure::Misuse)?;
        }
        Ok(options)
    }
}

/// Runs the compiler and prints what it has to say.
pub fn translate(
    files: &[PathBuf],
    options: &Options,
    product: Product<'_>,
) -> Result<(String, Outcome), Failure> {
    let progress = files.first().map(|file| Progress::on_file("Checking", file));
    let outcome = internal::run(files, options, product, in_colour());
    drop(progress);
    report(outcome)
}

/// The program after a pass.
pub fn dump(pass: &str, file: PathBuf, options: &Options) -> Result<String, Failure> {
    Ok(report(internal::dump_after(pass, &[file], options, in_colour()))?.0)
}

fn in_colour() -> bool {
    std::io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none_or(|it| it.is_empty())
}

fn report(mut outcome: Outcome) -> Result<(String, Outcome), Failure> {
    if !outcome.messages.is_empty() {
        say(&(outcome.messages.join("\n\n") + "\n"));
    }
    Ok((outcome.text.take().ok_or(Failure::BadInput)?, outcome))
}
