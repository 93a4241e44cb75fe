//! Failures as text.

use insta::assert_snapshot;
use rml_runtime::List;
use rml_runtime::inspect::Inspector;

use crate::{binders, inference, numbers, reduction, transition, trees, types};
use crate::{failure, page, term};

#[test]
fn relations() {
    let terms = [
        r#"ADD(NUM 1, STR "x")"#,
        r#"LET("x", NUM 1, ADD(VAR "x", VAR "y"))"#,
        "DIV(NUM 1, NUM 2)",
    ];
    assert_snapshot!(page(terms.map(|e| failure(|| types::type_of(&List::default(), &term(e))))));
}

#[test]
fn each_kind_of_premise() {
    assert_snapshot!(page([
        failure(|| numbers::ratio(1, 0)),
        failure(|| numbers::odd_half(3)),
        failure(|| numbers::odd_half(8)),
        failure(|| numbers::small(10)),
        failure(|| numbers::refuse(1)),
        failure(|| numbers::ratios(&term("[2, 5, 6]"))),
    ]));
}

#[test]
fn unknowns_are_shown_as_they_were() {
    let terms = [
        r#"LAM("f", APP(ID "f", ID "f"))"#,
        "APP(NUM 1, NUM 2)",
        r#"APP(LAM("f", APP(ID "f", NUM 1)), NUM 2)"#,
    ];
    assert_snapshot!(page(terms.map(|e| failure(|| inference::infer(&List::default(), &term(e))))));
}

#[test]
fn an_unknown_has_one_number_in_a_call_and_its_reason() {
    assert_snapshot!(page([failure(|| inference::unknowns(0))]));
}

#[test]
fn passes_entities_and_hypotheses() {
    assert_snapshot!(page([
        failure(|| trees::flatten(&term("FORK(LEAF 1, LEAF -2)"))),
        failure(|| trees::number(&term("FORK(LEAF 7, FORK(LEAF 8, LEAF 9))"))),
        failure(|| binders::type_of(&term("Lam(Int, |x| App(x, Num 1))"))),
    ]));
}

#[test]
fn stuck_terms() {
    assert_snapshot!(page([
        failure(|| reduction::calc(&term("Div(Div(Num 1, Num 0), Num 2)"))),
        failure(|| reduction::calc(&term("Num 1"))),
        failure(|| transition::step(&term("Supply(1, Add(Num 1, Stuck))"))),
    ]));
}

#[test]
fn ten_thousand_calls_take_a_few_lines() {
    assert_snapshot!(page([
        failure(|| numbers::descend(10_000)),
        failure(|| numbers::search(13, 1))
    ]));
}

#[test]
fn unwrap_shows_the_reason() {
    let error = Inspector::new().explain(|| numbers::small(10)).unwrap_err();
    assert_eq!(format!("{error:?}"), format!("\n{}", failure(|| numbers::small(10))));
}

#[test]
fn a_sequence_says_which_position_failed_or_which_lengths_differ() {
    let why =
        |left, right| failure(|| crate::sequences::sub(&term(left), &term(right))).to_string();
    let position = why("Tuple([Int, Top])", "Tuple([Int, Int])");
    assert!(position.contains("rule S-Tuple needs `(s <: t) ...`, at position 1"), "{position}");
    let lengths = why("Tuple([Int])", "Tuple([Int, Int])");
    assert!(lengths.contains("the lengths differ: `s` has 1, and `t` has 2"), "{lengths}");
}
