use rml_runtime::{List, show};

use crate::type_and_run;

macro_rules! rules {
    ($($name:ident $path:literal)*) => { $(mod $name { rml_runtime::include_rml!($path); })* };
}

rules! {
    pascal "rules/pascal.rml"
    automata "rules/automata.rml"
    examples "rules/examples.rml"
    recursion "rules/recursion.rml"
}

#[test]
fn appendix_a_runs_a_loop() {
    let program = r#"BEGIN([VAR("n", NUM 5), VAR("f", NUM 1)], [
        WHILE(LESS(NUM 0, ID "n"), [ASSIGN("f", MUL(ID "f", ID "n")), ASSIGN("n", SUB(ID "n", NUM 1))]),
        IF(LESS(ID "f", NUM 100), [], [ASSIGN("n", NUM 7)])])"#;
    let store = pascal::run(&List::new(), &program.parse().unwrap()).unwrap();
    assert_eq!(store.to_string(), r#"[("f", INT(120)), ("n", INT(7))]"#);
}

#[test]
fn appendix_b_generalises_at_let_only() {
    let both = r#"PAIR(APP(ID "id", NUM 1), APP(ID "id", TRUE))"#;
    assert_eq!(
        type_and_run(&format!(r#"LET("id", LAM("x", ID "x"), {both})"#)).unwrap(),
        "BOTH(NUMBER(1), TRUTH(true)) : PROD(INT, BOOL)"
    );
    assert!(type_and_run(&format!(r#"LAM("id", {both})"#)).is_err());
    assert!(type_and_run(&format!(r#"LAM("f", LET("id", ID "f", {both}))"#)).is_err());
}

#[test]
fn appendix_b_finds_the_most_general_finite_type() {
    assert_eq!(
        type_and_run(r#"LAM("f", LAM("g", LAM("x", APP(ID "f", APP(ID "g", ID "x")))))"#).unwrap(),
        "a function : FUN(FUN(_0, _1), FUN(FUN(_2, _0), FUN(_2, _1)))"
    );
    assert!(type_and_run(r#"LAM("x", APP(ID "x", ID "x"))"#).is_err());
}

#[test]
fn appendix_c_ties_the_knot_of_letrec() {
    let factorial = r#"LETREC("f",
        LAM("n", IF(ZERO ID "n", NUM 1, MUL(ID "n", APP(ID "f", SUB(ID "n", NUM 1))))),
        APP(ID "f", NUM 10))"#;
    assert_eq!(type_and_run(factorial).unwrap(), "NUMBER(3628800) : INT");
}

#[test]
fn appendix_d_runs_in_passes() {
    let regex = r#"THEN(STAR OR(THEN(LETTER "a", LETTER "b"), LETTER "c"), OR(LETTER "d", EMPTY))"#;
    let (follow, first, is_nullable) = automata::automaton(&regex.parse().unwrap()).unwrap();
    let again = r#"[AT("a"), AT("c"), AT("d"), END]"#;
    assert_eq!(
        show(&follow),
        format!(r#"[("a", [AT("b")]), ("b", {again}), ("c", {again}), ("d", [END])]"#)
    );
    assert_eq!((show(&first).as_str(), is_nullable), (r#"[AT("a"), AT("c"), AT("d")]"#, true));
}

#[test]
fn example_12_moves_negations_inward() {
    let formula = r#"NOT OR(ATOM "a", AND(NOT ATOM "b", ATOM "c"))"#.parse().unwrap();
    let pushed = r#"AND(NOT ATOM "a", OR(ATOM "b", NOT ATOM "c"))"#.parse().unwrap();
    assert_eq!(examples::push(&formula), Ok(pushed));
}

#[test]
fn example_13_associates_to_the_right() {
    let rotated = examples::rotate(&r#"P P ID "a""#.parse().unwrap()).unwrap();
    assert_eq!(rotated.to_string(), "TO(N(1), TO(N(2), TO(N(3), N(4))))");
}

#[test]
fn example_14_gives_one_unknown_twice() {
    let result = examples::tangle(&examples::Pair::Nil, &r#"O(ID "a", ID "b")"#.parse().unwrap());
    assert_eq!(result.unwrap().to_string(), "PAIR(_0, _0)");
}

#[test]
fn a_closure_holds_itself() {
    let sum = r#"FIX("sum", "n", IFZ(VAR "n", NUM 0, ADD(VAR "n", APP(VAR "sum", PRED VAR "n"))))"#;
    let eval = |text: &str| recursion::eval(&List::new(), &text.parse().unwrap()).unwrap();
    assert_eq!(eval(&format!("APP({sum}, NUM 100)")), recursion::Value::Int(5050));
    assert_eq!(eval(sum), eval(sum));
}
