//! Failures and derivations as data.

use rml_runtime::inspect::{Derivation, Failure, Reason};
use rml_runtime::{List, Str};

use crate::types::{Exp, Ty, type_of};
use crate::{derivation, failure, inference, term, transition, types};

/// What a type checker would tell its user.
fn message(failure: &Failure) -> String {
    let deepest = failure.chain().last().unwrap();
    let subject = &deepest.call().inputs()[1];
    match (deepest.call().name(), deepest.attempts().first().map(|attempt| attempt.reason())) {
        ("lookup", _) => format!("{} is not declared", subject.get::<Str>().unwrap()),
        (_, Some(Reason::Mismatch { expected, found, .. })) => {
            let found = if found.get() == Some(&Ty::Text) { "a text" } else { "a number" };
            format!("{} has {found} where {expected} is needed", subject.get::<Exp>().unwrap())
        }
        _ => format!("{subject} has no type"),
    }
}

#[test]
fn a_type_checker_words_its_own_errors() {
    let check = |e| message(&failure(|| type_of(&List::default(), &term(e))));
    assert_eq!(check(r#"LET("x", NUM 1, ADD(VAR "x", VAR "y"))"#), "y is not declared");
    assert_eq!(
        check(r#"LET("x", STR "", ADD(NUM 1, VAR "x"))"#),
        r#"ADD(NUM(1), VAR("x")) has a text where INT is needed"#
    );
    assert_eq!(check("ADD(NUM 1, DIV(NUM 2, NUM 3))"), "DIV(NUM(2), NUM(3)) has no type");
}

#[test]
fn attempts_name_their_rules_and_premises() {
    let failure = failure(|| type_of(&List::default(), &term(r#"ADD(STR "a", NUM 1)"#)));
    let attempts: Vec<_> = failure
        .attempts()
        .iter()
        .map(|it| {
            (it.rule().name().unwrap(), it.rule().line(), it.premise().line(), it.premise().text())
        })
        .collect();
    assert_eq!(
        attempts,
        [("join", 31, 29, "type_of(env, r) => TEXT"), ("sum", 26, 23, "type_of(env, l) => INT")]
    );
}

#[test]
fn unequal_values_can_be_taken_out() {
    let e = term(r#"APP(LAM("f", APP(ID "f", NUM 1)), NUM 2)"#);
    let failure = failure(|| inference::infer(&List::default(), &e));
    let Reason::Unequal { found, .. } = failure.attempts()[0].reason() else { panic!("{failure}") };
    assert_eq!(found.get(), Some(&inference::Ty::Int));
    assert_eq!(found.get::<i64>(), None);
}

#[test]
fn a_derivation_can_be_walked() {
    fn rules(tree: &Derivation) -> String {
        let premises: Vec<_> = tree.premises().iter().map(rules).collect();
        format!("{}({})", tree.rule().unwrap().name().unwrap(), premises.join(" "))
    }
    let tree = derivation(|| type_of(&List::default(), &term(r#"LET("x", NUM 1, VAR "x")"#)));
    assert_eq!(rules(&tree), "bind(num() var(here()))");
    assert_eq!(tree.outputs()[0].get(), Some(&Ty::Int));
}

#[test]
fn a_call_has_its_entities() {
    let mut entities = transition::Entities { counter: 7, ..Default::default() };
    let tree = derivation(|| transition::step_with(&term("Next"), &mut entities));
    assert_eq!(tree.call().entity("counter").unwrap().get(), Some(&7_i64));
    assert!(tree.call().entity("sums").is_none());
    assert_eq!(entities.counter, 8);
}

#[test]
fn a_type_variable_that_rust_fills_is_not_shown() {
    let env: List<_> = [(Str::from("x"), 1)].into_iter().collect();
    assert_eq!(
        derivation(|| types::lookup(&env, &"x".into())).conclusion(),
        r#"lookup(_, "x") => _"#
    );
}
