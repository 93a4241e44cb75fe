use rml_runtime::Map;

use super::axioms;
use crate::core_ml::{self, ml_trace};

fn run(text: &str) -> String {
    core_ml::run(&text.parse().unwrap()).unwrap().to_string()
}

/// A function that combines n, n - 1, ... 1 and `last`, without tail calls.
fn fold(operator: &str, last: &str) -> String {
    format!(
        r#"Fun("f", "n", If(Op(Less, Var "n", Num 1), {last},
            Op({operator}, Var "n", App(Var "f", Op(Minus, Var "n", Num 1)))))"#
    )
}

#[test]
fn computes_a_factorial() {
    assert_eq!(run(&format!("App({}, Num 10)", fold("Times", "Num 1"))), "Value(Num(3628800))");
}

#[test]
fn an_alias_sees_an_assignment_and_another_reference_does_not() {
    let program = r#"Let("a", Ref(Num 1), Let("b", Var "a", Let("c", Ref(Num 1),
        Seq(Assign(Var "b", Num 40), Op(Plus, Deref(Var "a"), Deref(Var "c"))))))"#;
    assert_eq!(run(program), "Value(Num(41))");
}

#[test]
fn operands_run_from_left_to_right() {
    let program = r#"Let("r", Ref(Num 1),
        Op(Minus, Deref(Var "r"), Seq(Assign(Var "r", Num 10), Deref(Var "r"))))"#;
    assert_eq!(run(program), "Value(Num(-9))");
}

#[test]
fn the_nearest_handler_catches_and_may_raise_again() {
    let program = r#"Try(
        Op(Plus, Num 100, Try(Op(Plus, Num 200, Raise(Num 1)), "x", Raise(Op(Plus, Var "x", Num 2)))),
        "x", Op(Times, Var "x", Num 7))"#;
    assert_eq!(run(program), "Value(Num(21))");
}

#[test]
fn an_exception_keeps_the_store() {
    let program = r#"Let("r", Ref(Num 0),
        Try(Seq(Assign(Var "r", Num 5), Seq(Raise Unit, Assign(Var "r", Num 6))), "x", Deref(Var "r")))"#;
    assert_eq!(run(program), "Value(Num(5))");
    let trace = ml_trace(&(Map::new(), program.parse().unwrap()));
    assert_eq!(axioms(trace), "new bind set next handle get");
}

#[test]
fn tells_an_uncaught_exception_from_a_stuck_term() {
    let after_handler = r#"Seq(Try(Unit, "x", Unit), Ref(Op(Over, Num 7, Num 0)))"#;
    assert_eq!(run(after_handler), "Uncaught(Num(7))");
    assert_eq!(run("Deref(Op(Over, Num 7, Num 2))"), "Stuck(Deref(Num(3)))");
}

#[test]
fn recurses_deeply_under_a_handler() {
    let handled = |last| format!(r#"Try(App({}, Num 20000), "x", Var "x")"#, fold("Plus", last));
    assert_eq!(run(&handled("Num 0")), format!("Value(Num({}))", 20_000 * 20_001 / 2));
    assert_eq!(run(&handled("Raise(Bool true)")), "Value(Bool(true))");
}
