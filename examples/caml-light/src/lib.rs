//! Caml Light: a parser, and the rules that translate, check and run what it builds.

pub mod host;
pub mod library;
pub mod parser;
pub mod report;

pub mod semantics {
    rml_runtime::include_generated!("main");
}

use semantics::syntax;
