//! What only the `rml` command uses. The feature `tools` keeps it out of users' builds.
//!
//! Takes source files. Gives the Rust of executables, reports, typeset documents, and the program
//! between two passes. Nothing here changes what a library crate generates.

pub mod dump;
mod entry_points;
mod executable;
pub mod products;
mod report;
pub mod typeset;
