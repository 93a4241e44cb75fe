use super::axioms;
use crate::callcc::{Term, control_star, control_trace};

fn assert_runs(text: &str, steps: &str, answer: i64) {
    let program: Term = text.parse().unwrap();
    assert_eq!(axioms(control_trace(&program)), steps);
    assert_eq!(control_star(&program), Ok(Term::Num(answer)));
}

#[test]
fn an_unused_continuation_changes_nothing() {
    let program = r#"Add(Num 1, Callcc(Lam("k", Add(Num 10, Num 100))))"#;
    assert_runs(program, "capture beta add add", 111);
}

#[test]
fn a_throw_drops_its_own_context() {
    let program = r#"Add(Num 1, Callcc(Lam("k", Add(Num 10, App(Var "k", Num 100)))))"#;
    assert_runs(program, "capture beta throw add", 101);
}

#[test]
fn a_continuation_can_be_entered_after_it_has_returned() {
    // The context applies its hole to a constant function: first the continuation, then that function.
    let program = r#"Add(Num 1, App(Callcc(Lam("k", Var "k")), Lam("x", Num 5)))"#;
    assert_runs(program, "capture beta throw beta add", 6);
}

#[test]
fn an_outer_continuation_skips_an_inner_one() {
    let program = r#"Add(Num 1, Callcc(Lam("outer",
        Add(Num 10, Callcc(Lam("inner", App(Var "inner", App(Var "outer", Num 100))))))))"#;
    assert_runs(program, "capture beta capture beta throw add", 101);
}

#[test]
fn abort_drops_the_whole_context() {
    assert_runs("Add(Add(Num 1, Num 2), Abort(Add(Num 10, Num 20)))", "add abort add", 30);
}
