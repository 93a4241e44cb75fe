//! The macros and the build script are one compiler.

use std::path::Path;

use proc_macro2::{TokenStream, TokenTree};
use quote::quote;
use rml_codegen::Build;
use rml_codegen::internal::{Options, Product, expand_file, expand_rules};

use crate::{compile_files, compile_text, entries};

/// The items, formatted, without what is only for lints, or tells rustc about files.
fn items(tokens: TokenStream) -> String {
    let mut file: syn::File = syn::parse2(without_allows(tokens)).unwrap();
    remove_unnamed_constants(&mut file.items);
    // Printing puts a long arm in braces, and those can change its layout the next time.
    prettyplease::unparse(&syn::parse_file(&prettyplease::unparse(&file)).unwrap())
}

fn without_allows(tokens: TokenStream) -> TokenStream {
    let mut kept = Vec::new();
    for tree in tokens {
        match tree {
            TokenTree::Group(group) if group.to_string().starts_with("[allow") => drop(kept.pop()),
            other => kept.push(other),
        }
    }
    kept.into_iter().collect()
}

fn remove_unnamed_constants(items: &mut Vec<syn::Item>) {
    items.retain(|item| !matches!(item, syn::Item::Const(constant) if constant.ident == "_"));
    for item in items {
        if let syn::Item::Mod(syn::ItemMod { content: Some((_, items)), .. }) = item {
            remove_unnamed_constants(items);
        }
    }
}

fn built(file: &Path) -> String {
    let out = tempfile::tempdir().unwrap();
    Build::new().file(file).allow("all").out_dir(out.path()).compile().unwrap();
    let name = file.with_extension("rs");
    let text =
        std::fs::read_to_string(out.path().join("rml").join(name.file_name().unwrap())).unwrap();
    items(text.parse().unwrap())
}

#[test]
fn include_rml_gives_the_items_of_the_build_script() {
    for file in entries("run").iter().map(|case| case.join("main.rml")) {
        let path = file.to_str().unwrap();
        let (expanded, built) = (items(expand_file(quote!(#path))), built(&file));
        let difference = || expanded.lines().zip(built.lines()).find(|(one, other)| one != other);
        assert!(expanded == built, "{path}: {:?}", difference());
    }
}

#[test]
fn tokens_and_strings_give_them_too() {
    for file in
        ["shapes/append.rml", "shapes/lookup.rml", "shapes/conditionals.rml", "shapes/trail.rml"]
    {
        let (text, expected) = (std::fs::read_to_string(file).unwrap(), built(file.as_ref()));
        assert_eq!(items(expand_rules(quote!(#text), None)), expected);
        assert_eq!(items(expand_rules(text.parse().unwrap(), None)), expected);
    }
}

#[test]
fn a_failed_build_leaves_no_stale_output() {
    let folder = tempfile::tempdir().unwrap();
    let (source, output) = (folder.path().join("calc.rml"), folder.path().join("rml/calc.rs"));
    let build = |text: &str| {
        std::fs::write(&source, text).unwrap();
        Build::new().file(&source).out_dir(folder.path()).compile()
    };
    assert!(build("val x = 1").is_ok() && output.exists());
    assert!(
        build("val x = y").unwrap_err().to_string().contains("calc.rml:1:9") && !output.exists()
    );
}

#[test]
fn mistakes_in_a_build_script_are_explained() {
    let out = tempfile::tempdir().unwrap();
    let error = |build: &mut Build| build.out_dir(out.path()).compile().unwrap_err().to_string();
    assert!(error(&mut Build::new()).contains("nothing to compile"));
    assert!(error(Build::new().file("a/x.rml").file("b/x.rml")).contains("the same name"));
    assert!(
        error(Build::new().file("shapes/append.rml").allow("unused")).contains("unknown warning")
    );
    assert!(
        error(Build::new().file("shapes/append.rml").bind("Print", "crate::print"))
            .contains("cannot bind")
    );
}

#[test]
fn two_builds_do_not_overwrite_each_other() {
    let folder = tempfile::tempdir().unwrap();
    let build = |name: &str| {
        let source = folder.path().join(name).join("lang.rml");
        std::fs::create_dir_all(source.parent().unwrap()).unwrap();
        std::fs::write(&source, format!("val from_{name} = 1")).unwrap();
        Build::new().file(source).out_dir(folder.path()).compile()
    };
    assert!(build("a").is_ok() && build("a").is_ok());
    assert!(build("b").unwrap_err().to_string().contains("the same name"));
    assert!(std::fs::read_to_string(folder.path().join("rml/lang.rs")).unwrap().contains("from_a"));
}

#[test]
fn a_bound_module_needs_only_its_header() {
    let bindings = vec![("Old".to_owned(), "crate::new".to_owned())];
    let options = Options { bindings, ..Options::default() };
    for body in ["relation f = axiom f x => y end", "with \"gone.rml\" val x = 1", "relation = ="] {
        let old = format!("module Old: type t  relation f: int => t end {body}");
        let files = [
            ("main.rml", &b"with \"old.rml\" relation g = axiom g x => Old.f x end"[..]),
            ("old.rml", old.as_bytes()),
        ];
        let outcome = compile_files(&files, &options, Product::Rust);
        assert!(
            outcome.text.is_some_and(|it| it.contains("crate::new::f(")),
            "{:?}",
            outcome.messages
        );
    }
}

#[test]
fn an_indented_figure_is_no_doctest() {
    let docs = |lines: &[&str]| {
        let comment: String = lines.iter().map(|line| format!("/// {line}\n")).collect();
        let rust = compile_text(comment + "val x = 1", Product::Rust).text.unwrap();
        let lines = rust.lines().filter_map(|line| line.trim().strip_prefix("///"));
        lines.map(|line| line.get(1..).unwrap_or("").to_owned()).collect::<Vec<_>>()
    };
    assert_eq!(
        docs(&["Rule:", "", "    a", "    ---", "", "    b", "", "End."]),
        ["Rule:", "", "```text", "    a", "    ---", "", "    b", "```", "", "End."]
    );
    assert_eq!(docs(&["# Rule", "    a"]), ["# Rule", "```text", "    a", "```"]);
    assert_eq!(docs(&["- Rule", "", "      a"]), ["- Rule", "", "  ```text", "      a", "  ```"]);
    for kept in [
        &["Text", "    goes on"][..],
        &["- Item", "", "    goes on"],
        &["```", "", "    f();", "```"],
    ] {
        assert_eq!(docs(kept), kept);
    }
}
