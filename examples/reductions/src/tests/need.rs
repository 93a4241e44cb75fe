use super::axioms;
use crate::need::{Term, need_star, need_trace, value};

const DOUBLE: &str = r#"Lam("x", Add(Var "x", Var "x"))"#;

fn start(text: &str) -> (i64, Term) {
    (0, text.parse().unwrap())
}

fn evaluate(text: &str) -> Term {
    value(&need_star(&start(text)).unwrap().1).unwrap()
}

#[test]
fn an_argument_is_evaluated_once() {
    let program = start(&format!("App({DOUBLE}, Add(Num 1, Num 2))"));
    assert_eq!(axioms(need_trace(&program)), "share add copy copy add");
    assert_eq!(need_star(&program).unwrap().1.to_string(), r#"Let("x#0", Num(3), Num(6))"#);
}

#[test]
fn an_unused_argument_is_not_evaluated() {
    let half = r#"Lam("x", App(Var "x", Var "x"))"#;
    let program = format!(r#"App(Lam("y", Num 7), App({half}, {half}))"#);
    assert_eq!(axioms(need_trace(&start(&program)).take(10)), "share");
    assert_eq!(evaluate(&program), Term::Num(7));
}

#[test]
fn bindings_move_out_of_the_way() {
    let curried = r#"App(App(Lam("x", Lam("y", Var "x")), Num 1), Num 2)"#;
    assert_eq!(axioms(need_trace(&start(curried))), "share lift share copy");
    let nested = r#"App(Lam("x", Var "x"), App(Lam("y", Var "y"), Num 1))"#;
    assert_eq!(axioms(need_trace(&start(nested))), "share share copy assoc copy");
}

#[test]
fn doubling_ten_times_adds_ten_times() {
    let program = (0..10).fold("Num 1".to_owned(), |inner, _| format!("App({DOUBLE}, {inner})"));
    assert_eq!(evaluate(&program), Term::Num(1024));
    assert_eq!(axioms(need_trace(&start(&program))).matches("add").count(), 10);
}

#[test]
fn scope_is_lexical() {
    let program = r#"App(Lam("x",
        App(Lam("f", App(Lam("x", App(Var "f", Var "x")), Num 10)), Lam("y", Add(Var "x", Var "y")))),
        Num 1)"#;
    assert_eq!(evaluate(program), Term::Num(11));
}
