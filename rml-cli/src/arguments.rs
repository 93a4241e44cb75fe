//! The command line.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::{Parser, Subcommand};

use crate::compiler::Common;
use crate::coverage::Coverage;
use crate::doc::Doc;
use crate::query::Query;
use crate::step::Step;

/// Compiles inference rules to Rust.
#[derive(Parser)]
#[command(name = "rml", version)]
pub struct Arguments {
    #[command(subcommand)]
    pub action: Action,
}

#[derive(Subcommand)]
pub enum Action {
    /// Report errors and warnings
    Check {
        #[arg(required = true, value_name = "FILE")]
        files: Vec<PathBuf>,
        /// Say of each relation whether it can fail, backtracks or uses stack
        #[arg(long)]
        determinacy: bool,
        #[command(flatten)]
        common: Common,
    },
    /// Write the Rust for a file and all that it imports
    Gen {
        file: PathBuf,
        /// Where to write it, instead of standard output
        #[arg(short, long, value_name = "OUT.rs")]
        output: Option<PathBuf>,
        /// Write skeletons of the Rust that interface-only modules need
        #[arg(long)]
        stubs: bool,
        /// Name the Rust module that provides an interface-only module
        #[arg(long, value_name = "MODULE=PATH", value_parser = binding)]
        bind: Vec<(String, String)>,
        /// Reach the runtime by this Rust path, instead of `rml_runtime`
        #[arg(long, value_name = "PATH")]
        runtime: Option<String>,
        /// For work on the compiler: print the program after this pass instead
        #[arg(long, hide = true, value_name = "PASS", conflicts_with_all = ["output", "stubs"])]
        after: Option<String>,
        /// With `--after`: instrument the rules
        #[arg(long, hide = true, requires = "after")]
        inspect: bool,
        #[command(flatten)]
        common: Common,
    },
    /// Make an optimised executable of `main: string list => ()`
    Build {
        file: PathBuf,
        /// The executable; by default, the file's name without `.rml`
        #[arg(short, long, value_name = "EXE")]
        output: Option<PathBuf>,
        /// Instrument the rules, for `rml coverage`
        #[arg(long)]
        inspect: bool,
        /// For the benchmarks: try every rule on its own
        #[arg(long, hide = true)]
        without_determinacy: bool,
        #[command(flatten)]
        common: Common,
    },
    /// Build, unless nothing has changed, and run
    Run {
        file: PathBuf,
        /// The arguments of `main`; put `--` before any that starts with a dash
        #[arg(value_name = "ARGS")]
        arguments: Vec<OsString>,
        /// Instrument the rules, for `rml coverage`
        #[arg(long)]
        inspect: bool,
        #[command(flatten)]
        common: Common,
    },
    /// Show the steps of a reduction or a transition from a term
    Step(Step),
    /// Prove a goal and show its results, its derivation or why it fails
    Query(Query),
    /// Run a command, and show which rules and premises it never used
    Coverage(Coverage),
    /// Typeset the datatypes as grammars and the rules as inference figures
    Doc(Doc),
    /// For `rml step`: copy standard input as UTF-8
    #[command(hide = true)]
    DecodeInput,
    /// For a program that was compiled in haste: make this entry of the cache, unless standard input ends first
    #[command(hide = true)]
    Optimise { executable: PathBuf },
}

fn binding(text: &str) -> Result<(String, String), &'static str> {
    let (module, path) =
        text.split_once('=').ok_or("expected something like `Print=crate::print`")?;
    Ok((module.to_owned(), path.to_owned()))
}
