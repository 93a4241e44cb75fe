//! Runs the phases. `passes` is the one list of them; the others are the ways in.
//!
//! Takes files or a macro's tokens. Gives Rust, and the errors and warnings. After an error there
//! is no Rust at all.

pub mod build_script;
mod derefs;
pub mod files;
pub mod macros;
pub mod passes;
pub mod runtime_path;
mod watch;
