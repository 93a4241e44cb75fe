//! Switching inspection on and off.

use std::path::Path;

use rml_codegen::Build;
use rml_runtime::inspect::{Error, Inspector};

use crate::failure;

mod on {
    rml_runtime::rml! { #![cfg_attr(test, inspect)] relation one = axiom one 1 end }
}

mod off {
    rml_runtime::rml! { #![cfg_attr(not(test), inspect)] relation one = axiom one 1 end }
}

mod file_on {
    rml_runtime::include_rml!(#![cfg_attr(all(test, test), inspect)] "inspected/reduction.rml");
}

#[test]
fn cfg_attr_follows_the_configuration() {
    assert_eq!(failure(|| on::one(2)).to_string(), "one(2) fails: no rule matches");
    assert_eq!(failure(|| file_on::calc(&file_on::Exp::Num(1))).call().name(), "calc");
    assert!(matches!(Inspector::new().explain(|| off::one(2)), Err(Error::NotInspected)));
    assert!(matches!(Inspector::new().derive(|| off::one(1)), Err(Error::NotInspected)));
    assert!(Inspector::new().explain(|| off::one(1)).is_ok());
}

const BEFORE_TOKENS: u32 = line!();
rml_runtime::rml! {
    #![inspect]
    relation in_tokens =
      rule  n > 0 => true &
            n > 1 => true
            -----------
            in_tokens n
    end
}

const BEFORE_STRING: u32 = line!();
rml_runtime::rml!(
    #![inspect]
    r#"
    relation in_string =
      rule  n > 0 => true &
            n > 1 => true
            -----------
            in_string n
    end"#
);

#[test]
fn a_macro_names_the_lines_of_the_rust_file() {
    for (failure, line) in [
        (failure(|| in_tokens(1)), BEFORE_TOKENS + 5),
        (failure(|| in_string(1)), BEFORE_STRING + 6),
    ] {
        let (rule, premise) = (failure.attempts()[0].rule(), failure.attempts()[0].premise());
        assert_eq!(
            (premise.file(), premise.line(), premise.text()),
            (file!(), line, "n > 1 => true")
        );
        assert_eq!(rule.line(), line + 2);
    }
}

fn built(file: &Path, is_inspected: bool) -> String {
    let out = tempfile::tempdir().unwrap();
    Build::new()
        .file(file)
        .inspect(is_inspected)
        .allow("all")
        .out_dir(out.path())
        .compile()
        .unwrap();
    let name = file.with_extension("rs");
    std::fs::read_to_string(out.path().join("rml").join(name.file_name().unwrap())).unwrap()
}

/// Every public type in full, and the type of every public function.
fn interface(items: &[syn::Item]) -> Vec<String> {
    let is_public = |visibility: &_| matches!(visibility, syn::Visibility::Public(_));
    let describe = |item: &syn::Item| match item {
        syn::Item::Mod(module) => interface(&module.content.as_ref().unwrap().1),
        syn::Item::Fn(syn::ItemFn { vis, sig, .. }) if is_public(vis) => {
            let syn::Signature { ident, generics, inputs, output, .. } = sig;
            let types = inputs.iter().map(|input| match input {
                syn::FnArg::Typed(input) => &input.ty,
                syn::FnArg::Receiver(_) => unreachable!("a free function"),
            });
            let bounds = &generics.where_clause;
            vec![quote::quote!(#ident #generics (#(#types),*) #output #bounds).to_string()]
        }
        syn::Item::Enum(syn::ItemEnum { vis, .. })
        | syn::Item::Struct(syn::ItemStruct { vis, .. })
        | syn::Item::Type(syn::ItemType { vis, .. })
        | syn::Item::Use(syn::ItemUse { vis, .. })
            if is_public(vis) =>
        {
            vec![quote::quote!(#item).to_string()]
        }
        _ => Vec::new(),
    };
    let mut all: Vec<_> = items.iter().flat_map(describe).collect();
    all.sort();
    all
}

#[test]
fn the_option_leaves_signatures_alone_and_without_it_there_is_no_mark() {
    for file in Path::new("inspected").read_dir().unwrap().map(|entry| entry.unwrap().path()) {
        let [plain, inspected] = [false, true].map(|is_inspected| built(&file, is_inspected));
        for mark in ["Table", ".entered(", ".matched(", ".concluded(", ".observe"] {
            assert!(inspected.contains(mark) && !plain.contains(mark), "{mark} in {file:?}");
        }
        let [plain, inspected] =
            [plain, inspected].map(|text| interface(&syn::parse_file(&text).unwrap().items));
        assert!(plain.len() > 1);
        assert_eq!(plain, inspected);
    }
}
