//! The compiler from inference rules to Rust, for build scripts.
//!
//! ```no_run
//! // build.rs
//! fn main() -> Result<(), rml_codegen::Error> {
//!     rml_codegen::Build::new().file("src/calc.rml").compile()
//! }
//! ```
//!
//! The crate then depends on `rml-runtime`, and takes the items in with
//! `rml_runtime::include_generated!("calc");`.

#![forbid(unsafe_code)]
// Passes record findings that only the reports read.
#![cfg_attr(not(feature = "tools"), allow(dead_code))]

// The phases, in order. Each uses only those above it; docs/architecture.md is the map.

// Positions, messages, ids and graphs.
mod base;

// Files to syntax trees.
mod syntax;

// Core relations, which every notation becomes.
mod program;

// Questions about core relations.
mod analysis;

// Names, types and warnings.
mod check;

// Each notation to core relations.
mod elaborate;

// Functions in direct style.
mod ir;

// Core relations to functions.
mod lower;

// Loops, ownership and stack checks.
mod optimise;

// Functions to Rust.
mod emit;

// The list of the passes, the macros and `Build`.
mod driver;

// What only the command uses.
#[cfg(feature = "tools")]
mod tools;

pub use driver::build_script::{Build, Error};

/// What the macros and the `rml` command call. It changes with them and is not for other use.
#[doc(hidden)]
pub mod internal {
    pub use crate::driver::macros::{expand_file, expand_rules};
    #[cfg(feature = "tools")]
    pub use crate::{
        base::source::decode::decode,
        driver::files::{Outcome, write_atomically},
        driver::passes::Options,
        tools::dump::dump_after,
        tools::products::{Product, run},
        tools::typeset::{chapters, document},
    };
}
