//! How small counterexamples get.

use proptest::prelude::*;
use rml_runtime::{List, Map, Vector};

use crate::assert_shrinks;

rml_runtime::rml! {
    datatype exp =
        Num of int | Var of string | Neg of exp | Add of exp * exp | Div of exp * exp
      | Let of string * exp * exp | Do of stmt
    and stmt = Skip | Print of exp list

    dynamic Halving = Div(_, Num n) when n != 0
    dynamic Twins = Add(e, e)
    dynamic Captured = Let(x, _, Neg(Var x))

    context C = BOX | Neg C | Add(C, _) | Add(_, C) | Div(C, _) | Div(_, C) | Let(_, C, _) | Let(_, _, C)

    relation divides = axiom divides((_ : C) (_ : Halving)) end
    relation doubles = axiom doubles((_ : C) (_ : Twins)) end
    relation captures = axiom captures((_ : C) (_ : Captured)) end
}

#[test]
fn to_the_first_constructor() {
    assert_shrinks(any::<Exp>(), |_| true, &["Num(0)"]);
}

#[test]
fn to_a_subterm() {
    assert_shrinks(any::<Exp>(), |e| divides(e).is_ok(), &["Div(Num(0), Num(1))"]);
}

#[test]
fn through_another_type() {
    let has_list = |e: &Exp| e.to_string().contains("[V");
    assert_shrinks(any::<Exp>(), has_list, &[r#"Do(Print([Var("x")]))"#]);
}

#[test]
fn to_a_simpler_constructor_with_the_same_fields() {
    let has_both = |e: &Exp| ["Var", "Skip"].iter().all(|it| e.to_string().contains(it));
    let expected = [r#"Add(Var("x"), Do(Skip))"#, r#"Add(Do(Skip), Var("x"))"#];
    assert_shrinks(any::<Exp>(), has_both, &expected);
}

#[test]
fn equal_parts_together() {
    assert_shrinks(any::<Exp>(), |e| doubles(e).is_ok(), &["Add(Num(0), Num(0))"]);
    assert_shrinks(
        any_captured(),
        |e| captures(e).is_ok(),
        &[r#"Let("x", Num(0), Neg(Var("x")))"#],
    );
}

#[test]
fn ints_to_the_threshold() {
    assert_shrinks(any::<List<i64>>(), |it| it.iter().any(|&n| n > 1000), &["[1001]"]);
    assert_shrinks(any::<List<i64>>(), |it| it.iter().any(|&n| n < -77), &["[-78]"]);
}

#[test]
fn collections_lose_any_element() {
    assert_shrinks(any::<List<i64>>(), |it| !it.iter().is_sorted(), &["[1, 0]", "[0, -1]"]);
    assert_shrinks(
        any::<Vector<bool>>().prop_map(|it| it.to_vec()),
        |it| it.len() > 2,
        &["[false, false, false]"],
    );
    let entries = |map: Map<i64, bool>| map.iter().map(|(&k, &v)| (k, v)).collect::<Vec<_>>();
    assert_shrinks(
        any::<Map<i64, bool>>().prop_map(entries),
        |it| it.len() > 1,
        &["[(0, false), (1, false)]"],
    );
}

#[test]
fn inside_the_combinators_of_proptest() {
    let is_leaf = |e: &Exp| matches!(e, Exp::Num(_) | Exp::Var(_));
    let nodes = any::<Exp>().prop_filter("a leaf", move |e| !is_leaf(e));
    assert_shrinks(
        (nodes, any::<Stmt>()),
        |(_, s)| *s != Stmt::Skip,
        &["(Neg(Num(0)), Print([]))", "(Do(Skip), Print([]))"],
    );
}
