//! Runs other programs, and outlives them.

use std::process::{Command, ExitCode, ExitStatus};

use crate::failure::Failure;

/// From now on, Ctrl-C ends only the programs that this one starts: they inherit no handler.
pub fn outlive_interrupts() {
    // Without the handler, Ctrl-C merely ends this program too.
    let _ = ctrlc::set_handler(|| {});
}

pub fn run(command: &mut Command) -> Result<ExitStatus, Failure> {
    command.status().map_err(|error| {
        Failure::Environment(format!("cannot run `{}`: {error}", command.get_program().display()))
    })
}

/// What [`code`] gives for a program that Ctrl-C ended.
pub const INTERRUPTED: u8 = 130;

/// As a shell would report it.
pub fn code(status: ExitStatus) -> u8 {
    #[cfg(unix)]
    if let Some(signal) = std::os::unix::process::ExitStatusExt::signal(&status) {
        return 128 + signal as u8;
    }
    status.code().and_then(|code| code.try_into().ok()).unwrap_or(1)
}

/// For the files that a program leaves for this one.
pub fn scratch_folder() -> Result<tempfile::TempDir, Failure> {
    let folder = std::path::absolute(std::env::temp_dir());
    folder
        .and_then(|folder| tempfile::Builder::new().prefix("rml-").tempdir_in(folder))
        .map_err(|error| Failure::Environment(format!("cannot make a temporary folder: {error}")))
}

/// Becomes the program, where the system can; elsewhere runs it and gives its status.
pub fn replace_process(command: &mut Command) -> Result<ExitCode, Failure> {
    #[cfg(unix)]
    let status =
        Err::<std::process::ExitStatus, _>(std::os::unix::process::CommandExt::exec(command));
    #[cfg(not(unix))]
    let status = command.status();
    let status =
        status.map_err(|error| Failure::Environment(format!("cannot run the program: {error}")))?;
    Ok(ExitCode::from(status.code().map_or(2, |code| code as u8)))
}
