//! Caml Light: a parser, and the rules that translate, check and run what it builds.

pub mod parser;

pub mod semantics {
    rml_runtime::include_generated!("main");
}

use semantics::syntax;
