//! The macros and the build script are one compiler.

use std::path::Path;

use proc_macro2::TokenStream;
use quote::quote;
use rml_codegen::Build;
use rml_codegen::internal::{expand_file, expand_rules};

use crate::entries;

/// The items, formatted, without those that only warn or tell rustc about files.
fn items(tokens: TokenStream) -> String {
    let mut file: syn::File = syn::parse2(tokens).unwrap();
    file.items.retain(|item| !matches!(item, syn::Item::Const(_)));
    prettyplease::unparse(&file)
}

fn built(file: &Path) -> String {
    let out = tempfile::tempdir().unwrap();
    Build::new().file(file).allow("all").out_dir(out.path()).compile().unwrap();
    let name = file.with_extension("rs");
    let text =
        std::fs::read_to_string(out.path().join("rml").join(name.file_name().unwrap())).unwrap();
    text.split_once('\n').unwrap().1.to_owned()
}

#[test]
fn include_rml_gives_the_items_of_the_build_script() {
    for file in entries("run").iter().map(|case| case.join("main.rml")) {
        let path = file.to_str().unwrap();
        assert!(items(expand_file(quote!(#path))) == built(&file), "{path}");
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
