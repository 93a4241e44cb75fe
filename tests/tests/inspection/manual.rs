//! The README and the docs show what is really printed.

use rml_runtime::inspect::Inspector;

use crate::{derivation, failure, lookup, page, sums, term, trace};

const README: &str = include_str!("../../../README.md");
const PAGE: &str = include_str!("../../../docs/inspecting.md");

fn first_rules(text: &str) -> &str {
    text.split("```rml\n").nth(1).unwrap().split("```").next().unwrap()
}

fn assert_shows(text: &str, printed: String) {
    assert!(text.contains(&format!("\n{printed}\n```")), "not shown:\n{printed}");
}

#[test]
fn the_readme() {
    assert!(include_str!("../../inspected/lookup.rml").starts_with(first_rules(README)));
    let tree = derivation(|| lookup::number(&term(r#"[("a", 1), ("b", 2)]"#), &"b".into()));
    let tree = &tree.premises()[0];
    let command = format!("$ rml query lookup.rml '{}' --derivation", tree.call());
    assert_shows(README, format!("{command}\n{}", page([tree])));

    let failure = failure(|| lookup::number(&term(r#"[("a", 1)]"#), &"b".into()));
    let failure = failure.chain().nth(1).unwrap();
    let command = format!("$ rml query lookup.rml '{}'", failure.call());
    assert_shows(README, format!("{command}\n{}", page([failure])));
}

#[test]
fn the_page_on_inspecting() {
    assert_eq!(include_str!("../../inspected/sums.rml"), first_rules(PAGE));
    let (good, bad) = (term("Add(Num 1, Neg(Num 2))"), term(r#"Neg(Add(Num 1, Text "x"))"#));
    assert_shows(PAGE, page([failure(|| sums::type_of(&bad))]));
    assert_shows(PAGE, page([derivation(|| sums::type_of(&good))]));
    assert_shows(PAGE, page([trace(|| sums::type_of(&term(r#"Neg(Text "x")"#)))]));
    let stop = Inspector::new().max_steps(3).explain(|| sums::type_of(&good)).unwrap_err();
    assert_shows(PAGE, page([stop]));
}
