//! Proof trees and traces as text.

use insta::assert_snapshot;
use rml_runtime::List;

use crate::{binders, inference, numbers, reduction, transition, trees, types};
use crate::{derivation, page, term, trace};

#[test]
fn relations_keep_only_the_rules_that_succeeded() {
    let e = term(r#"LET("x", STR "a", LET("y", NUM 1, ADD(VAR "x", STR "b")))"#);
    assert_snapshot!(page([derivation(|| types::type_of(&List::default(), &e))]));
}

#[test]
fn judgements() {
    let tree = term("FORK(LEAF 5, LEAF 3)");
    assert_snapshot!(page([
        derivation(|| inference::infer(&List::default(), &term(r#"LAM("f", APP(ID "f", NUM 1))"#))),
        derivation(|| trees::flatten(&tree)),
        derivation(|| trees::number(&tree)),
        derivation(|| binders::type_of(&term("Lam(Arrow(Int, Int), |f| App(f, Num 1))"))),
    ]));
}

#[test]
fn steps() {
    let quotient = term("Div(Div(Num 8, Num 2), Num 2)");
    assert_snapshot!(page([
        derivation(|| reduction::calc_star(&quotient)),
        derivation(|| reduction::calc_all(&quotient)),
        derivation(|| transition::step_star(&term("Supply(5, Add(Given, Next))"))),
    ]));
}

#[test]
fn a_large_tree_is_cut() {
    let tree = derivation(|| numbers::count(100_000));
    assert_eq!(tree.to_string().lines().count(), 201);
    assert_snapshot!(page([format!("{tree:.3}")]));
}

#[test]
fn equal_calls_with_effects_keep_their_own_results() {
    let tree = derivation(|| numbers::bump_twice(&vec![0].into()));
    let results: Vec<_> = tree.premises().iter().map(|it| it.outputs()[0].to_string()).collect();
    assert_eq!(results, ["0", "1", "2"]);
}

#[test]
fn traces() {
    assert_snapshot!(page([
        trace(|| types::type_of(&List::default(), &term(r#"ADD(STR "a", VAR "y")"#))),
        trace(|| reduction::calc(&term("Div(Div(Num 8, Num 2), Num 2)"))),
        trace(|| transition::step(&term("Add(Num 1, Next)"))),
    ]));
}
