//! The forms of a goal, and the places of errors in one.

use crate::query;
use crate::support::assert_compiles;

#[test]
fn one_tuple_is_an_argument() {
    for goal in ["first((1, 2))", "first(1, 2)", "first ((1, [2, 3]))"] {
        assert_eq!(query(&[goal]), (0, "1\n".to_owned(), String::new()), "{goal}");
    }
}

#[test]
fn a_goal_can_state_its_results() {
    let goals = [
        ("fib 10 => 55", 0),
        ("below([1, 2] <: [1, 3])", 0),
        ("below([1, 2] <: [1, 1])", 1),
        ("fib(10) ⇒ _", 0),
        ("fib 10 => 54", 1),
        ("fib 10 => Int", 2),
        ("type_of([] |- sum : Int)", 0),
        ("type_of([] ⊢ sum) => Int", 0),
        ("type_of([] |- Text \":\" : Int)", 1),
        ("swap(1, \"=>\") => (\"=>\", 1)", 0),
        ("swap(1, \"a\") => \"a\", 1", 0),
        ("first(sum, 2) => Add(Num(1), Num(2))", 0),
    ];
    for (goal, status) in goals {
        let outcome = query(&[goal]);
        assert_eq!(outcome.0, status, "{goal}: {outcome:?}");
    }
    assert_eq!(query(&["fib 10 => 54"]).1, "fib(10) has another result\n  expected 54, found 55\n");
}

#[test]
fn an_error_has_the_column_of_what_was_typed() {
    let goals = [
        ("type_of([] ⊢ Add(sum, Nim 1))", "1:23"),
        ("type_of(sum |- sum)", "1:9"),
        ("type_of([] |- sum : Real)", "1:21"),
        ("type_of([] |-\n Add(sum,\n  3))", "3:3"),
    ];
    for (goal, place) in goals {
        let errors = query(&[goal]).2;
        assert!(errors.contains(&format!("<goal>:{place}\n")), "{goal}: {errors}");
    }
}

#[test]
fn a_large_environment_is_named_once() {
    let environment = format!("{:?}", ["a long name"; 12]);
    let goal = format!("type_of({environment} |- sum)");
    let tree = query(&[&goal, "--derivation"]).1;
    assert_eq!(tree.matches("Γ1 |- ").count(), 3, "{tree}");
    assert!(tree.ends_with(&format!("]\nwhere Γ1 = {environment}\n")), "{tree}");
    let [html, latex] = ["html", "latex"].map(|format| query(&[&goal, "--format", format]).1);
    assert!([&html, &latex].iter().all(|text| text.matches("long").count() == 12), "{html}{latex}");
    assert_compiles(&latex);
}
