//! Figures 3, 4, 5 and 7.

use super::{assert_value, on_the_cam, term, type_of};
use crate::{cam, ml};

#[test]
fn infers_principal_types() {
    assert_eq!(type_of("fn x => fn y => x").unwrap(), "Arrow(_0, Arrow(_1, _0))");
    assert_eq!(type_of("fn p => (snd p, fst p)").unwrap(), "Arrow(Prod(_0, _1), Prod(_1, _0))");
    assert_eq!(
        type_of("fn f => fn g => fn x => f x (g x)").unwrap(),
        "Arrow(Arrow(_0, Arrow(_1, _2)), Arrow(Arrow(_0, _1), Arrow(_0, _2)))"
    );
}

#[test]
fn only_let_is_polymorphic() {
    assert_eq!(type_of("let f = fn x => x in (f 1, f true)").unwrap(), "Prod(Int, Bool)");
    assert_eq!(type_of("fn f => (f 1, f true)"), None);
    assert_eq!(type_of("fn g => let f = g in (f 1, f true)"), None);
}

#[test]
fn rejects_what_has_no_type() {
    for program in ["fn x => x x", "let x = 1 2 in 3", "if 1 then 2 else 3", "1 :: true :: nil"] {
        assert_eq!(type_of(program), None, "{program}");
    }
}

#[test]
fn subsumption_orders_types_by_generality() {
    let from_general_to_specific = [
        "All(|a| a)",
        "All(|a| All(|b| Arrow(a, b)))",
        "All(|a| Arrow(a, a))",
        "All(|a| All(|b| Arrow(Prod(b, a), Prod(b, a))))",
        "All(|a| Arrow(Prod(a, Int), Prod(a, Int)))",
        "Arrow(Prod(Bool, Int), Prod(Bool, Int))",
    ];
    for (i, left) in from_general_to_specific.iter().enumerate() {
        for (j, right) in from_general_to_specific.iter().enumerate() {
            let holds = ml::subsumes(&left.parse().unwrap(), &right.parse().unwrap()).is_ok();
            assert_eq!(holds, i <= j, "{left} and {right}");
        }
    }
}

#[test]
fn scope_is_static() {
    assert_value("let x = 1 in let f = fn y => x in let x = 2 in (f 0, x)", "Pair(Num(1), Num(2))");
}

#[test]
fn projections_leave_the_stack_as_it_was() {
    assert_value("let p = (1, 2) in (snd p, fst p)", "Pair(Num(2), Num(1))");
}

#[test]
fn recursion_agrees_with_rust() {
    let fibonacci = "fix fib => fn n => if n < 2 then n else fib (n - 1) + fib (n - 2)";
    let multiple = "fn k => fix f => fn n => if n > 0 then k + f (n - 1) else 0";
    let (mut this, mut next) = (0, 1);
    for n in 0..12 {
        assert_value(&format!("({fibonacci}) {n}"), &format!("Num({this})"));
        assert_value(&format!("({multiple}) 7 {n}"), &format!("Num({})", 7 * n));
        (this, next) = (next, this + next);
    }
}

#[test]
fn primitives_on_lists() {
    assert_value("(empty nil, empty (tl (1 :: 2 :: nil)))", "Pair(Truth(true), Truth(false))");
    assert_value("1 :: nil != 2 :: nil", "Truth(true)");
    assert!(ml::eval(&term("hd nil")).is_err());
    assert_eq!(on_the_cam(&term("hd nil")), None);
}

#[test]
fn variables_become_access_paths() {
    let code = |program| cam::translate(0, &term(program)).unwrap().to_string();
    assert_eq!(code("fn x => fn y => x"), "[Cur([Cur([Fst, Snd])])]");
    assert_eq!(code("fix f => fn f => f"), "[Rec([Cur([Snd])])]");
    assert_eq!(
        code("let x = 1 in fn f => f x"),
        "[Push, Quote(Num(1)), Cons, Cur([Push, Snd, Swap, Fst, Snd, Cons, App])]"
    );
}
