//! The macros of rml. Use them through `rml-runtime`.

use proc_macro::{Span, TokenStream};

/// Compiles the rules in its body, or in one string literal, to Rust items.
///
/// A body must pass Rust's lexer: write `v1` for `v'`, `'c'` for `#"c"`, and
/// `//` comments. `rml!(r#"..."#)` takes any text.
#[proc_macro]
pub fn rml(input: TokenStream) -> TokenStream {
    let folder = Span::call_site().local_file().and_then(|file| Some(file.parent()?.to_owned()));
    rml_codegen::internal::expand_rules(input.into(), folder).into()
}

/// Compiles a `.rml` file, named from the package's root, to Rust items.
#[proc_macro]
pub fn include_rml(input: TokenStream) -> TokenStream {
    rml_codegen::internal::expand_file(input.into()).into()
}
