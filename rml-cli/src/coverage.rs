//! `rml coverage`: runs a command, and reports which rules its programs used.

use std::ffi::OsString;
use std::path::PathBuf;
use std::process::{Command, ExitCode};

use clap::Args;
use rml_runtime::inspect;

use crate::child;
use crate::executable::COVERAGE_LOG;
use crate::failure::{Failure, say};
use crate::output::{print, write_file};

#[derive(Args)]
pub struct Coverage {
    /// Also write the counts in the format of lcov
    #[arg(long, value_name = "FILE")]
    lcov: Option<PathBuf>,
    /// What runs the rules, such as `cargo test`
    #[arg(required = true, trailing_var_arg = true, value_name = "COMMAND")]
    command: Vec<OsString>,
}

pub fn perform(Coverage { lcov, command }: Coverage) -> Result<ExitCode, Failure> {
    let folder = child::scratch_folder()?;
    let log = folder.path().join("coverage");
    child::outlive_interrupts();
    let status = child::run(Command::new(&command[0]).args(&command[1..]).env(COVERAGE_LOG, &log))?;
    // Only an instrumented program makes the file.
    let log = std::fs::read(log).unwrap_or_default();
    let coverage = inspect::Coverage::from_log(&String::from_utf8_lossy(&log));
    if coverage.is_empty() {
        say("note: no instrumented rules ran, so there is no coverage to report");
        say(
            "help: use `#![inspect]` in a macro, `inspect(true)` on a `Build`, or `rml run --inspect`",
        );
    } else {
        print(&format!("{}\n", coverage.to_string().trim_end()))?;
        if let Some(output) = &lcov {
            write_file(output, &coverage.lcov())?;
        }
    }
    Ok(ExitCode::from(child::code(status)))
}
