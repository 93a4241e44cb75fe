//! What every phase uses: source texts and positions, errors and warnings, typed ids, graphs and limits.
//!
//! Nothing here knows of rules or types.

pub mod diagnostic;
pub mod graph;
pub mod ids;
pub mod limits;
pub mod lint;
pub mod rust_lexer;
pub mod source;
