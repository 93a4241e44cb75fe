//! Writes what a subcommand has made, to standard output or to a file.

use std::io::{ErrorKind, Write};
use std::path::Path;

use rml_codegen::internal::{self, Outcome};

use crate::failure::Failure;

pub fn print(text: &str) -> Result<(), Failure> {
    print_if_open(text).map(drop)
}

/// Tells whether anyone still reads.
pub fn print_if_open(text: &str) -> Result<bool, Failure> {
    let mut out = std::io::stdout().lock();
    match out.write_all(text.as_bytes()).and_then(|()| out.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Failure::Environment(format!("cannot write to standard output: {error}")))
        }
        written => Ok(written.is_ok()),
    }
}

pub fn write_file(output: &Path, text: &str) -> Result<(), Failure> {
    internal::write_atomically(output, text).map_err(|error| {
        Failure::Environment(format!("cannot write `{}`: {error}", output.display()))
    })
}

pub fn refuse_overwriting(output: &Path, outcome: &Outcome) -> Result<(), Failure> {
    let Ok(real) = output.canonicalize() else { return Ok(()) };
    if outcome.files.iter().any(|file| file.canonicalize().is_ok_and(|file| file == real)) {
        return Err(Failure::Misuse(format!(
            "the output `{}` is one of the sources",
            output.display()
        )));
    }
    Ok(())
}

/// Writes `text` to the file if one is named, and else to standard output.
pub fn write_or_print(output: Option<&Path>, text: &str) -> Result<(), Failure> {
    match output {
        Some(output) => write_file(output, text),
        None => print(text),
    }
}
