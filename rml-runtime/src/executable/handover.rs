//! How an executable that was compiled in haste gives way to an optimised one.
//!
//! Once it has worked for a while, it has the command compile the optimised one, and goes on
//! meanwhile. When that is ready, it takes this one's place and [replays](crate::base::replay) the
//! run. The frames of unoptimised code are larger, so at the stack limit it waits for that.
//! If anything goes wrong, the run simply stays here.

use std::ffi::OsString;
use std::io::{IsTerminal, Write};
use std::path::PathBuf;
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use crate::base::{output, replay};
use crate::memory::stack::fixed::AT_LIMIT;

/// Names the command, whose `optimise FILE` makes that file. It gives up when its input ends.
const OPTIMISER: &str = "RML_OPTIMISER";
/// Names the file.
const OPTIMISED: &str = "RML_OPTIMISED";
const PATIENCE: Duration = Duration::from_millis(500);

/// None if no other executable is to come.
static HANDOVER: Mutex<Option<Handover>> = Mutex::new(None);

struct Handover {
    optimiser: OsString,
    optimised: PathBuf,
    worked: Duration,
    /// The input is apart, since waiting for a child closes its own.
    optimising: Option<(Child, ChildStdin)>,
}

fn handover() -> MutexGuard<'static, Option<Handover>> {
    HANDOVER.lock().unwrap_or_else(PoisonError::into_inner)
}

pub(super) fn prepare() {
    let taken = replay::streams().take_over();
    taken.unwrap_or_else(|error| output::stop(&format!("cannot read the input again: {error}")));
    if let [Some(optimiser), Some(optimised)] = [OPTIMISER, OPTIMISED].map(std::env::var_os) {
        let (optimised, worked) = (optimised.into(), Duration::ZERO);
        *handover() = Some(Handover { optimiser, optimised, worked, optimising: None });
        replay::streams().keeps_input = true;
        let _ = AT_LIMIT.set(wait);
    }
}

/// The program has worked for so much longer.
pub(super) fn tick(time: Duration) {
    let mut guard = handover();
    let Some(handover) = guard.as_mut() else { return };
    handover.worked += time;
    if handover.worked >= PATIENCE
        && !handover.optimising().is_some_and(|(child, _)| matches!(child.try_wait(), Ok(None)))
    {
        finish(&mut guard);
    }
}

fn wait() {
    output::flush();
    let mut guard = handover();
    if let Some((child, input)) = guard.as_mut().and_then(Handover::optimising) {
        // This asks it to show its progress, which takes a line.
        if !replay::streams().is_within_line() {
            let _ = input.write_all(b"\n");
        }
        let _ = child.wait();
    }
    finish(&mut guard);
}

impl Handover {
    fn optimising(&mut self) -> Option<&mut (Child, ChildStdin)> {
        if self.optimising.is_none() {
            let is_watched = std::io::stderr().is_terminal();
            let mut command = Command::new(&self.optimiser);
            command.arg("optimise").arg(&self.optimised).stdin(Stdio::piped());
            command.stdout(Stdio::null());
            command.stderr(if is_watched { Stdio::inherit() } else { Stdio::null() });
            let mut child = command.spawn().ok()?;
            self.optimising = child.stdin.take().map(|input| (child, input));
        }
        self.optimising.as_mut()
    }
}

/// It returns only if there is no optimised executable.
fn finish(handover: &mut Option<Handover>) {
    let Some(Handover { optimised, .. }) = handover.take() else { return };
    let mut command = Command::new(&optimised);
    command.args(std::env::args_os().skip(1)).env_remove(OPTIMISER).env_remove(OPTIMISED);
    let input = optimised.with_extension(format!("input-{}", std::process::id()));
    let mut streams = replay::streams();
    if optimised.exists() && streams.pass_to(&mut command, &input).is_ok() {
        replace_process(&mut command);
        let _ = std::fs::remove_file(input);
    }
    streams.keeps_input = false;
}

#[cfg(unix)]
fn replace_process(command: &mut Command) {
    let _ = std::os::unix::process::CommandExt::exec(command);
}

/// This run stops at its next output, since the caller holds the streams.
#[cfg(not(unix))]
fn replace_process(command: &mut Command) {
    if let Ok(status) = command.status() {
        std::process::exit(status.code().unwrap_or(2));
    }
}
