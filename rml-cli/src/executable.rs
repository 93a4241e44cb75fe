//! Chooses between a quick compilation and an optimised one.
//!
//! Optimising takes rustc about ten times as long, and makes a program about ten times as fast. So a
//! run starts unoptimised, and if it lasts, the runtime has `rml optimise` make the other executable
//! and hands over to it. That starts again from the beginning, so the program must be repeatable.

use std::io::Read;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};

use rml_codegen::internal::Outcome;

use crate::cache::{Cache, Entry};
use crate::child;
use crate::failure::{Failure, say};
use crate::progress::{self, Progress};
use crate::rustc::Level;

/// Up to this many bytes of Rust are optimised in about a second.
const SMALL: usize = 30_000;

#[derive(Clone, Copy)]
pub enum Purpose {
    /// It leaves the cache.
    Build,
    Run,
    /// A query or some steps, which are seldom much work.
    Answer,
}

#[derive(Clone, PartialEq)]
pub struct Executable {
    /// With a `quick` one, it may not be there.
    pub optimised: PathBuf,
    /// An unoptimised one, and the command that optimises.
    quick: Option<(PathBuf, PathBuf)>,
}

impl Executable {
    /// That of `rust`, which was generated from `file`.
    pub fn of(
        rust: &str,
        outcome: &Outcome,
        file: &Path,
        purpose: Purpose,
    ) -> Result<Self, Failure> {
        let cache = Cache::open()?;
        let key = cache.key(rust);
        let has = |entry| cache.path(&key, entry).exists();
        let can_wait = match purpose {
            Purpose::Build => true,
            Purpose::Run => rust.len() <= SMALL || has(Entry::HasLasted),
            Purpose::Answer => false,
        };
        // A second run would be counted again.
        let is_repeatable = outcome.is_repeatable && std::env::var_os(COVERAGE_LOG).is_none();
        let optimiser = std::env::current_exe().ok();
        let optimiser = optimiser
            .filter(|_| is_repeatable && !can_wait && !has(Entry::Executable(Level::Full)));
        let level = if optimiser.is_some() { Level::Quick } else { Level::Full };
        let _progress = (!has(Entry::Executable(level))).then(|| announce(file));
        let path = cache.executable(&key, rust, level, outcome.has_externs)?;
        if level == Level::Quick {
            cache.keep(&key, Entry::Source, rust)?;
        }
        let optimised = cache.path(&key, Entry::Executable(Level::Full));
        Ok(Self { optimised, quick: optimiser.map(|optimiser| (path, optimiser)) })
    }

    pub fn command(&self) -> Command {
        let Some((quick, optimiser)) = self.quick.as_ref().filter(|_| !self.optimised.exists())
        else {
            return Command::new(&self.optimised);
        };
        let mut command = Command::new(quick);
        command.env("RML_OPTIMISER", optimiser).env("RML_OPTIMISED", &self.optimised);
        command
    }
}

/// Names the file to which inspected programs add what they use.
pub const COVERAGE_LOG: &str = "RML_COVERAGE";

fn announce(file: &Path) -> Progress {
    if !progress::can_be_shown() {
        say(&format!("   Compiling {}", file.display()));
    }
    Progress::on_file("Compiling", file)
}

/// Makes `optimised` for the quick executable that holds standard input open. It says nothing of a
/// failure, after which that one just goes on.
pub fn optimise(optimised: &Path) -> ExitCode {
    std::thread::spawn(|| {
        // A byte means that the program has stopped to wait.
        let mut progress = None;
        while std::io::stdin().read(&mut [0]).is_ok_and(|count| count > 0) {
            progress.get_or_insert_with(|| Progress::of("Optimising".to_owned()));
        }
        child::abandon();
    });
    let compile = || {
        let rust =
            std::fs::read_to_string(optimised.with_extension(Entry::Source.ending())).ok()?;
        let cache = Cache::open().ok()?;
        let key = cache.key(&rust);
        cache.keep(&key, Entry::HasLasted, "").ok()?;
        cache.executable(&key, &rust, Level::Full, false).ok()
    };
    let is_done = compile().is_some();
    progress::close();
    ExitCode::from(u8::from(!is_done))
}
