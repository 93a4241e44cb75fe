//! What generated functions look like. Read a snapshot before you accept it.

use rml_codegen::internal::Product;

use crate::{compile, compile_text, entries};

pub fn functions(rust: &str) -> String {
    let file = syn::parse_file(rust).unwrap();
    let Some(syn::Item::Mod(module)) = file.items.last() else { panic!("no module in {rust}") };
    let items = module
        .content
        .iter()
        .flat_map(|(_, items)| items)
        .filter(|item| matches!(item, syn::Item::Fn(_)));
    prettyplease::unparse(&syn::File { items: items.cloned().collect(), ..file.clone() })
}

#[test]
fn rules_become_what_a_person_would_write() {
    for file in entries("shapes") {
        let rust = compile(&file, Product::Rust).text.unwrap();
        insta::assert_snapshot!(file.file_stem().unwrap().to_str(), functions(&rust));
    }
}

/// The lints that the module for `rules` allows.
fn allowed(rules: &str) -> Vec<String> {
    let rust = compile_text(rules, Product::Rust).text.unwrap();
    let (_, attribute) = rust.split_once("#[doc(hidden)]\n#[allow(").unwrap();
    let (lints, _) = attribute.split_once(')').unwrap();
    lints.split(',').map(|lint| lint.trim().trim_start_matches("clippy::").to_owned()).collect()
}

#[test]
fn a_module_allows_only_what_it_may_trip() {
    for file in ["shapes/lookup.rml", "shapes/sequences.rml"] {
        assert_eq!(allowed(&std::fs::read_to_string(file).unwrap()), ["dead_code"], "{file}");
    }
    for (lint, rules) in include_str!("allowed.txt").lines().map(|it| it.split_once(": ").unwrap())
    {
        let allowed = allowed(rules);
        assert!(allowed.iter().any(|it| it == lint) && allowed.len() <= 5, "{rules}: {allowed:?}");
    }
}

#[test]
fn only_a_program_that_binds_has_a_trail() {
    let uses_trail = |case: &str| {
        let rust = compile(format!("run/{case}/main.rml").as_ref(), Product::Rust).text.unwrap();
        ["rt::mark", "rt::undo", "rt::transaction"].map(|name| rust.contains(name))
    };
    assert_eq!(uses_trail("lvar-undone-on-backtracking"), [true; 3]);
    for case in ["negation", "relations-as-values", "arrays-aliasing-and-backtracking"] {
        assert_eq!(uses_trail(case), [false; 3], "{case}");
    }
}

#[test]
fn a_pair_shares_its_premise_however_many_rules_come_before_it() {
    for before in 0..70 {
        let others: String = (0..before).map(|n| format!("axiom f(_, {n}) => {n} ")).collect();
        let pair = "rule string_length s => 1 --- f(s, _) => 1  rule string_length s => 2 --- f(s, _) => 2";
        let rust = compile_text(
            format!("relation f = axiom f(\"\", _) => 0 {others} {pair} end"),
            Product::Rust,
        )
        .text
        .unwrap();
        assert_eq!(rust.matches("rt::string_length").count(), 1, "after {before} rules");
    }
}

#[test]
fn output_is_the_same_on_every_run() {
    let mut cases = [entries(concat!(env!("OUT_DIR"), "/random")), entries("run")].concat();
    cases.retain(|case| !case.file_name().unwrap().to_string_lossy().starts_with("inspected-"));
    for case in cases.into_iter().step_by(3) {
        let built =
            format!("{}/{}/rml/main.rs", env!("OUT_DIR"), case.file_name().unwrap().display());
        assert!(
            compile(&case.join("main.rml"), Product::Rust).text
                == std::fs::read_to_string(built).ok(),
            "{}",
            case.display()
        );
    }
}

#[test]
fn the_determinacy_report() {
    let source = "
        datatype tree = LEAF of int | FORK of tree * tree
        relation has =
          rule  n = m        ---  has(LEAF m, n)
          rule left: has(l, n)  ---  has(FORK(l, _), n)
          rule  has(r, n)    ---  has(FORK(_, r), n)
        end
        relation flag =
          rule  has(t, 0)      ---  flag t => 1
          rule  not has(t, 0)  ---  flag t => 0
        end
        relation copy =
          axiom copy [] => []
          axiom copy(x :: xs) => x :: copy xs
        end";
    insta::assert_snapshot!(compile_text(source, Product::DeterminacyReport).text.unwrap());
}
