//! Strategies across modules, and beside other features and awkward names.

use proptest::prelude::*;

use crate::{assert_covers, assert_shrinks, texts};

rml_runtime::rml! {
    with "lower.rml"

    extend datatype Lower.term = Pair of Lower.term * Lower.term
    extend dynamic Lower.V = Pair(V, V)

    dynamic V = Pair(Lower.V, _)

    datatype ty = Int | Arrow of ty * ty
    judgement guess : |- int : ty = axiom |- _ : Arrow(a, a) end
    dynamic FirstOrder = Int | Arrow(Int, FirstOrder)

    datatype terms = Box | Vec of int | Self
    datatype str = Describe of terms
    dynamic Term = Box
    dynamic Named = (Describe Self, "name")

    relation any_named = axiom any_named() => 1 end
}

#[test]
fn an_imported_module_has_its_strategies_with_their_extensions() {
    assert_covers(&texts(any::<lower::Term>()), &["Tag(Label(true)", "Pair"]);
    assert_covers(&texts(lower::any_v()), &["Tag(Label(true), Pair"]);
    assert_shrinks(any_v(), |_| true, &["Pair(Num(0), Num(0))"]);
}

#[test]
fn a_dynamic_of_a_type_with_unknowns() {
    assert_shrinks(any_first_order(), |ty| *ty != Ty::Int, &["Arrow(Int, Int)"]);
}

#[test]
fn a_relation_keeps_its_name_and_the_strategy_is_numbered() {
    assert_eq!(any_named(), Ok(1));
    assert_shrinks(any_term(), |_| true, &["Box"]);
    assert_shrinks(any_named_2(), |_| true, &[r#"(Describe(Self), "name")"#]);
}
