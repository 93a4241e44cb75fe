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

mod binders;
mod build_script;
mod comparison;
mod compile;
mod constants;
mod determinacy;
mod diagnostic;
mod driver;
mod effects;
mod emit;
mod entry_points;
mod flow;
mod graph;
mod ids;
mod infer;
mod inspection;
mod ir;
mod judgements;
mod layout;
mod leaves;
mod library;
mod limits;
mod lint;
mod load;
mod lower;
mod macros;
mod matching;
mod outlines;
mod ownership;
mod program;
mod recursion;
mod reductions;
mod remembering;
mod report;
mod resolve;
mod source;
mod specialise;
mod syntax;
mod tail;
mod threading;
mod types;
mod typeset;
mod unchanged;
mod unknowns;

pub use build_script::{Build, Error};

/// What the macros and the `rml` command call. It changes with them and is not for other use.
#[doc(hidden)]
pub mod internal {
    pub use crate::compile::Options;
    pub use crate::driver::{Outcome, Product, run, write_atomically};
    pub use crate::macros::{expand_file, expand_rules};
    pub use crate::typeset::{chapters, document};
}
