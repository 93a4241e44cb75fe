//! rust-analyzer gives the macro tokens without positions, and no file.

use std::path::Path;

use proc_macro2::{Group, Span, TokenStream, TokenTree};
use rml_codegen::internal::expand_rules;

use crate::entries;

fn without_positions(tokens: TokenStream) -> TokenStream {
    let strip = |mut tree: TokenTree| {
        if let TokenTree::Group(group) = &tree {
            tree = Group::new(group.delimiter(), without_positions(group.stream())).into();
        }
        tree.set_span(Span::call_site());
        tree
    };
    tokens.into_iter().map(strip).collect()
}

/// With positions and without, if rustc would accept the text as the macro's body.
fn expansions(text: &str, folder: &Path) -> Option<[String; 2]> {
    let tokens = text.parse::<TokenStream>().ok()?;
    let expand = |tokens| expand_rules(tokens, Some(folder.to_owned())).to_string();
    let expected = Some(expand(tokens.clone())).filter(|it| !it.contains("compile_error"))?;
    Some([expected, expand(without_positions(tokens))])
}

/// The code may differ: binders are numbered by their offsets, and `- 2` becomes `-2`.
#[test]
fn every_case_that_rust_can_lex_needs_no_positions() {
    let mut accepted = 0;
    for case in entries("run") {
        let text = std::fs::read_to_string(case.join("main.rml")).unwrap_or_default();
        let Some([expected, actual]) = expansions(&text, &case) else { continue };
        for part in ["compile_error", "deprecated", "int_sub", "fn "] {
            let count = |rust: &str| rust.matches(part).count();
            assert_eq!(count(&actual), count(&expected), "`{part}` in {}", case.display());
        }
        accepted += 1;
    }
    assert!(accepted > 50, "only {accepted}");
}

#[test]
fn a_minus_before_a_number_gets_the_reading_that_has_a_type() {
    for text in [
        "relation f = axiom f 0 => 1  axiom f n => n * f(n - 1) - 1 end",
        "relation f = axiom f -1 => -2  rule f -1 => x --- f _ => x - 1 + int_abs -3 - 4 end",
        "datatype t = N of int | neg of int  val X = 2  relation a = axiom a() => [N -1, neg -1, N(X - 1), N(~1)] end",
        "relation size = axiom size(size, f) => (size - 1, size * -1, int_neg -1, f - 1) end",
        "relation twice: (int => int) => int = rule f -1 => x --- twice f => x - 1 end",
        "relation a = axiom a() => (1.5 -. -0.5, 3 - -1, (1) - 1) end",
        "(* rml: allow(unused-variable) *) relation first = axiom first(x, y) => x - 1 end",
    ] {
        let [expected, actual] = expansions(text, ".".as_ref()).expect(text);
        assert!(actual == expected, "{text}");
    }
}

#[test]
fn an_import_is_found_beside_the_rust_file() {
    let tokens = without_positions(r#"with "beside.rml"  val x = Beside.answer"#.parse().unwrap());
    // This file names the import, so it is taken for that of the call.
    let expansion = expand_rules(tokens, None).to_string();
    assert!(expansion.contains("fn answer") && !expansion.contains("compile_error"), "{expansion}");
}
