use rml_runtime::List;

use crate::fj::{self, Class, Entities, Exp};

const A: &str = r#"New("A", [])"#;
const B: &str = r#"New("B", [])"#;

/// A subclass of `Pair` with one more field, and a `setfst` that keeps it.
const TRIPLE: &str = r#"
    Class("Triple", "Pair", [("A", "third")],
      Constructor("Triple", [("Object", "fst"), ("Object", "snd"), ("A", "third")],
                  ["fst", "snd"], [("third", "third")]),
      [Method("Pair", "setfst", [("Object", "x")],
         New("Triple", [Var "x", Field(Var "this", "snd"), Field(Var "this", "third")]))])"#;

/// The paper's `A`, `B` and `Pair`, and then these.
fn table(more: &[&str]) -> List<Class> {
    let (classes, _): (List<Class>, Exp) =
        rml_runtime::parse(include_str!("../programs/pair.fj")).unwrap();
    classes.iter().cloned().chain(more.iter().map(|class| class.parse().unwrap())).collect()
}

fn outcome(more: &[&str], e: &str) -> String {
    crate::report(table(more), &e.parse().unwrap()).unwrap_or_else(|error| error.to_string())
}

fn pair(fst: &str, snd: &str) -> String {
    format!(r#"New("Pair", [{fst}, {snd}])"#)
}

/// A class without fields or methods.
fn empty(name: &str, parent: &str) -> String {
    format!(r#"Class("{name}", "{parent}", [], Constructor("{name}", [], [], []), [])"#)
}

/// What is wrong with `TRIPLE` once a piece of it is replaced.
fn mistake(right: &str, wrong: &str) -> String {
    assert!(TRIPLE.contains(right));
    outcome(&[&TRIPLE.replace(right, wrong)], A)
}

#[test]
fn setfst_makes_a_new_pair() {
    assert_eq!(crate::run("programs/pair.fj").unwrap(), format!("{} : Pair", pair(B, B)));
}

#[test]
fn a_downcast_lets_a_nested_pair_be_read() {
    let first = format!(r#"Field({}, "fst")"#, pair(&pair(A, B), A));
    let e = format!(r#"Field(Cast("Pair", {first}), "snd")"#);
    assert_eq!(outcome(&[], &e), format!("{B} : Object"));
    assert_eq!(outcome(&[], &format!(r#"Field({first}, "snd")"#)), r#"NoField("Object", "snd")"#);

    let entities = Entities { classes: table(&[]), ..Entities::default() };
    let steps = fj::step_trace_with(&e.parse().unwrap(), &entities);
    assert_eq!(
        steps.map(|step| step.rules.to_string()).collect::<Vec<_>>(),
        [r#"["R-Field", "RC", "RC"]"#, r#"["R-Cast", "RC"]"#, r#"["R-Field"]"#]
    );
}

#[test]
fn a_downcast_can_fail() {
    let e = format!(r#"Cast("A", Cast("Object", {B}))"#);
    assert_eq!(outcome(&[], &e), format!(r#"a cast fails in Cast("A", {B})"#));
}

#[test]
fn a_stupid_cast_draws_a_warning_also_in_a_method() {
    let (e, warning) = (format!(r#"Cast("A", {B})"#), "warning: a stupid cast from B to A");
    assert_eq!(outcome(&[], &e), format!("{warning}\na cast fails in {e}"));
    assert_eq!(mistake(r#"Var "x""#, &e), format!("{warning}\n{A} : A"));
}

#[test]
fn any_argument_may_step() {
    let up = format!(r#"Cast("Object", {A})"#);
    let entities = Entities { classes: table(&[]), ..Entities::default() };
    let steps = fj::step_all_with(&pair(&up, &up).parse().unwrap(), &entities);
    let terms: Vec<_> = steps.map(|step| step.term.0.to_string()).collect();
    assert_eq!(terms, [pair(A, &up), pair(&up, A)]);
}

#[test]
fn the_class_of_the_object_chooses_the_method() {
    let call = |object: &str| format!(r#"Invk(Cast("Pair", {object}), "setfst", [{B}])"#);
    let triple = |fst| format!(r#"New("Triple", [{fst}, {B}, {A}])"#);
    assert_eq!(outcome(&[TRIPLE], &call(&triple(A))), format!("{} : Pair", triple(B)));

    let inheriting = TRIPLE.replace("setfst", "other");
    assert_eq!(outcome(&[&inheriting], &call(&triple(A))), format!("{} : Pair", pair(B, B)));
}

#[test]
fn an_override_must_keep_the_type() {
    let problem = r#"BadOverride("Triple", "setfst")"#;
    assert_eq!(mistake(r#"("Object", "x")"#, r#"("A", "x")"#), problem);
    assert_eq!(mistake(r#"("Object", "x")"#, r#"("Object", "x"), ("A", "y")"#), problem);
    assert_eq!(mistake(r#"Method("Pair""#, r#"Method("Triple""#), problem);
}

#[test]
fn ill_typed_classes() {
    let constructor = r#"BadConstructor("Triple")"#;
    assert_eq!(mistake(r#"["fst", "snd"]"#, r#"["snd", "fst"]"#), constructor);
    assert_eq!(mistake(r#"[("third", "third")]"#, "[]"), constructor);
    assert_eq!(mistake("third", "fst"), r#"Repeated(["fst", "snd", "fst"])"#);
    assert_eq!(mistake(r#""x""#, r#""this""#), r#"Repeated(["this", "this"])"#);
    assert_eq!(mistake(r#""A""#, r#""C""#), r#"Undeclared("C")"#);
    assert_eq!(mistake(r#"Var "x""#, r#"Var "y""#), r#"Unbound("y")"#);
    assert_eq!(
        mistake(r#"Method("Pair""#, r#"Method("A""#),
        r#"BadResult("setfst", "Triple", "A")"#
    );
}

#[test]
fn ill_typed_expressions() {
    let check = |e: String| outcome(&[TRIPLE], &e);
    assert_eq!(
        check(format!(r#"New("Pair", [{A}])"#)),
        r#"Arguments(["A"], ["Object", "Object"])"#
    );
    assert_eq!(
        check(format!(r#"New("Triple", [{A}, {A}, {B}])"#)),
        r#"Arguments(["A", "A", "B"], ["Object", "Object", "A"])"#
    );
    assert_eq!(
        check(format!(r#"Invk({}, "setfst", [])"#, pair(A, B))),
        r#"Arguments([], ["Object"])"#
    );
    assert_eq!(check(format!(r#"Invk({A}, "setfst", [{B}])"#)), r#"NoMethod("A", "setfst")"#);
    assert_eq!(check(format!(r#"Cast("C", {A})"#)), r#"Undeclared("C")"#);
}

#[test]
fn the_classes_must_form_a_tree() {
    assert_eq!(outcome(&[&empty("C", "D"), &empty("D", "C")], A), r#"Cyclic("C")"#);
    assert_eq!(outcome(&[&empty("C", "D")], A), r#"Undeclared("D")"#);
    assert_eq!(outcome(&[&empty("A", "B")], A), r#"Repeated(["Object", "A", "B", "Pair", "A"])"#);
}

#[test]
fn the_rules_for_casts_share_their_premise() {
    let down_and_up = |e, _| format!(r#"Cast("A", Cast("Object", {e}))"#);
    assert_eq!(outcome(&[], &(0..40).fold(A.to_owned(), down_and_up)), format!("{A} : A"));
}
