//! Runs programs, and asks the system what they used.

use std::io::Read;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

pub type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

#[derive(Clone)]
pub struct Usage {
    /// CPU time, in user mode and in the system.
    pub seconds: f64,
    /// The peak of resident memory.
    pub megabytes: f64,
    pub output: String,
}

/// An error unless the command succeeds.
pub fn measure(command: &mut Command) -> Result<Usage> {
    let mut child =
        command.stdout(Stdio::piped()).spawn().map_err(|error| format!("{command:?}: {error}"))?;
    let mut output = String::new();
    child.stdout.take().ok_or("no output")?.read_to_string(&mut output)?;
    let mut status = 0;
    // SAFETY: zeros are a valid `rusage`, and both pointers are to locals.
    let (waited, usage) = unsafe {
        let mut usage: libc::rusage = std::mem::zeroed();
        (libc::wait4(child.id() as libc::pid_t, &mut status, 0, &mut usage), usage)
    };
    if waited < 0 || status != 0 {
        return Err(format!("{command:?} failed").into());
    }
    let seconds = [usage.ru_utime, usage.ru_stime]
        .iter()
        .map(|time| time.tv_sec as f64 + time.tv_usec as f64 / 1e6)
        .sum();
    let unit = if cfg!(target_os = "macos") { 1e6 } else { 1e6 / 1024.0 };
    Ok(Usage { seconds, megabytes: usage.ru_maxrss as f64 / unit, output })
}

/// Builds the workspace's programs in the release profile, and returns their folder.
pub fn release_build() -> Result<PathBuf> {
    if cfg!(debug_assertions) {
        return Err("run the benchmarks with --release".into());
    }
    let mut cargo = Command::new(env!("CARGO"));
    measure(
        cargo
            .args(["build", "--release", "-p", "rml-cli", "-p", "rml-benches"])
            .current_dir(env!("CARGO_MANIFEST_DIR")),
    )?;
    Ok(std::env::args_os()
        .next()
        .as_deref()
        .map(Path::new)
        .and_then(Path::parent)
        .ok_or("no folder")?
        .canonicalize()?)
}

pub fn median(mut samples: Vec<f64>) -> f64 {
    samples.sort_by(f64::total_cmp);
    samples[samples.len() / 2]
}

/// Prints a table in Markdown.
pub fn print_table(rows: &[Vec<String>]) {
    println!("\n| {} |\n|{}", rows[0].join(" | "), "---|".repeat(rows[0].len()));
    rows[1..].iter().for_each(|row| println!("| {} |", row.join(" | ")));
}
