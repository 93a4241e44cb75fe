use crate::lambda::{Term, cbv, cbv_star, cbv_trace};

fn term(text: &str) -> Term {
    text.parse().unwrap()
}

#[test]
fn prints_the_trace_of_the_paper() {
    let mut out = Vec::new();
    let start = r#"App(Lam("y", Var "y"), App(Lam("x", Var "x"), Lam("z", Var "z")))"#;
    crate::run(&mut out, "lambda", start).unwrap();
    assert_eq!(
        String::from_utf8(out).unwrap(),
        r#"App(Lam("y", Var("y")), App(Lam("x", Var("x")), Lam("z", Var("z"))))
  ==>  by betav,eval
App(Lam("y", Var("y")), Lam("z", Var("z")))
  ==>  by betav,eval
Lam("z", Var("z"))
"#
    );
}

#[test]
fn renames_a_binder_that_would_capture() {
    let start = term(r#"App(Lam("x", Lam("y", App(Var "x", Var "y"))), Lam("z", Var "y"))"#);
    assert_eq!(cbv(&start), Ok(term(r#"Lam("y'", App(Lam("z", Var "y"), Var "y'"))"#)));
}

#[test]
fn the_new_name_captures_nothing_either() {
    let start = term(
        r#"App(Lam("x", Lam("y", Lam("y''", App(App(Var "x", Var "y"), Var "y'")))),
               Lam("z", Var "y"))"#,
    );
    let renamed = r#"Lam("y''", Lam("y'''", App(App(Lam("z", Var "y"), Var "y''"), Var "y'")))"#;
    assert_eq!(cbv(&start), Ok(term(renamed)));
}

#[test]
fn an_inner_binder_hides_the_variable() {
    let start = term(r#"App(Lam("x", Lam("x", Var "x")), Lam("z", Var "z"))"#);
    assert_eq!(cbv(&start), Ok(term(r#"Lam("x", Var "x")"#)));
}

#[test]
fn a_free_variable_is_stuck() {
    let start = term(r#"App(Var "f", App(Lam("x", Var "x"), Lam("z", Var "z")))"#);
    assert!(cbv(&start).is_err());
    assert_eq!(cbv_star(&start), Ok(start));
}

#[test]
fn an_argument_is_evaluated_even_if_unused() {
    let half = r#"Lam("x", App(Var "x", Var "x"))"#;
    let start = term(&format!(r#"App(Lam("y", Lam("z", Var "z")), App({half}, {half}))"#));
    assert_eq!(cbv_trace(&start).finish_within(100).unwrap_err().term, start);
}
