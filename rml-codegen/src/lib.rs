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

mod base;

mod syntax;

mod program;

mod analysis;

mod check;

mod elaborate;

mod ir;

mod lower;

mod optimise;

mod emit;

mod driver;

mod tools;

pub use crate::driver::build_script::{Build, Error};

/// What the macros and the `rml` command call. It changes with them and is not for other use.
#[doc(hidden)]
pub mod internal {
    pub use crate::driver::files::{Outcome, Product, run, write_atomically};
    pub use crate::driver::macros::{expand_file, expand_rules};
    pub use crate::driver::passes::Options;
    pub use crate::tools::typeset::{chapters, document};
}
