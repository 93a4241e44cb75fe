//! Runs other programs, and outlives them.

use std::io::{self, Read, Write};
use std::path::PathBuf;
use std::process::{Command, ExitCode, ExitStatus, Output, Stdio};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use crate::failure::{Failure, INTERRUPTED};
use crate::progress;

static OUTLIVES_INTERRUPTS: AtomicBool = AtomicBool::new(false);
static IS_ABANDONED: AtomicBool = AtomicBool::new(false);
static DOOMED: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

/// From now on, Ctrl-C ends only the programs that this one starts: they inherit no handler.
pub fn outlive_interrupts() {
    OUTLIVES_INTERRUPTS.store(true, Ordering::Relaxed);
    handle_interrupts();
}

/// The folders that go when Ctrl-C ends this program.
pub fn removed_on_interrupt() -> MutexGuard<'static, Vec<PathBuf>> {
    handle_interrupts();
    DOOMED.lock().unwrap_or_else(PoisonError::into_inner)
}

fn handle_interrupts() {
    // It fails if the handler is there already, or if Ctrl-C is ignored and should stay so.
    let _ = ctrlc::try_set_handler(|| {
        if !OUTLIVES_INTERRUPTS.load(Ordering::Relaxed) {
            progress::close();
            let doomed = DOOMED.lock().unwrap_or_else(PoisonError::into_inner);
            for folder in doomed.iter() {
                let _ = std::fs::remove_dir_all(folder);
            }
            std::process::exit(INTERRUPTED.into());
        }
    });
}

pub fn run(command: &mut Command) -> Result<ExitStatus, Failure> {
    command.status().map_err(|error| cannot_run(command, &error))
}

/// For a program that reads all of `input` before it does anything else.
pub fn run_on(input: &str, command: &mut Command) -> Result<ExitStatus, Failure> {
    let status = command.stdin(Stdio::piped()).spawn().and_then(|mut child| {
        if let Some(mut pipe) = child.stdin.take() {
            // If it has ended already, its status tells why.
            let _ = pipe.write_all(input.as_bytes());
        }
        child.wait()
    });
    status.map_err(|error| cannot_run(command, &error))
}

/// From now on, [`output`] ends its program.
pub fn abandon() {
    IS_ABANDONED.store(true, Ordering::Relaxed);
}

/// As [`Command::output`], unless it is abandoned.
pub fn output(command: &mut Command) -> io::Result<Output> {
    const POLL_INTERVAL: Duration = Duration::from_millis(20);
    fn all(pipe: Option<impl Read>) -> Vec<u8> {
        let mut bytes = Vec::new();
        let _ = pipe.map(|mut pipe| pipe.read_to_end(&mut bytes));
        bytes
    }
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn()?;
    let (out, errors) = (child.stdout.take(), child.stderr.take());
    let (sender, printed) = mpsc::channel();
    let stderr = std::thread::Builder::new().spawn(move || all(errors))?;
    std::thread::Builder::new()
        .spawn(move || sender.send((all(out), stderr.join().unwrap_or_default())))?;
    let (stdout, stderr) = loop {
        match printed.recv_timeout(POLL_INTERVAL) {
            Err(RecvTimeoutError::Timeout) if IS_ABANDONED.load(Ordering::Relaxed) => {
                child.kill()?;
                break Default::default();
            }
            Err(RecvTimeoutError::Timeout) => {}
            texts => break texts.unwrap_or_default(),
        }
    };
    Ok(Output { status: child.wait()?, stdout, stderr })
}

fn cannot_run(command: &Command, error: &io::Error) -> Failure {
    Failure::Environment(format!("cannot run `{}`: {error}", command.get_program().display()))
}

/// What [`code`] gives for a program that ended because its output was closed.
pub const OUTPUT_CLOSED: u8 = 141;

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
