//! From the user's text, and back to the user's names.

use super::term;
use crate::describe_ml;
use crate::parser::parse;

#[test]
fn terms_are_equal_up_to_renaming() {
    assert_eq!(term("fn x => fn y => x"), term("fn y => fn x => y"));
    assert_eq!(term("fn x => fn x => x"), term("fn a => fn b => b"));
    assert_ne!(term("fn x => fn y => x"), term("fn x => fn y => y"));
}

#[test]
fn operators_have_precedence() {
    assert_eq!(term("1 - 2 - 3 * 4 :: 5 :: nil"), term("((1 - 2) - (3 * 4)) :: (5 :: nil)"));
}

#[test]
fn output_has_the_names_of_the_input() {
    let description = describe_ml("(fn first => fn second => (first, second)) 1").unwrap();
    assert_eq!(description.lines().nth(1), Some("value: Lamb(|second| Pair(Num(1), second))"));
    assert_eq!(describe_ml("fn me => me me").unwrap_err(), "Lamb(|me| App(me, me)) has no type");
}

#[test]
fn errors_are_located() {
    for (program, message) in [
        ("", "at character 1: expected an expression"),
        ("(fn x => x) x", "at character 13: `x` is not bound"),
        ("let x = x in x", "at character 9: `x` is not bound"),
        ("fn nil => 1", "at character 4: expected a name"),
        ("fn é => (é", "at character 11: expected `)`"),
        ("1 ? 2", "at character 3: expected the end"),
        ("99999999999999999999", "at character 1: expected an integer of 64 bits"),
        (&"(".repeat(10_000), "at character 201: this is nested too deeply"),
    ] {
        assert_eq!(parse(program).unwrap_err(), message);
    }
}
