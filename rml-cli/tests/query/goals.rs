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
fn an_error_has_the_column_of_what_was_typed() {
    let goals = [
        ("type_of([] ⊢ Add(sum, Nim 1))", "1:23"),
        ("type_of(sum |- sum)", "1:9"),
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
