//! Warnings: when each is given, when it must not be, and how it is silenced.

use rml_codegen::internal::{Options, Product};

use crate::{compile_files, compile_text};

fn names(messages: &[String]) -> Vec<&str> {
    messages.iter().map(|message| message.split(['[', ']']).nth(1).unwrap_or(message)).collect()
}

pub fn assert_warns(source: &str, expected: &[&str]) {
    let outcome = compile_text(source, Product::Nothing);
    assert!(
        outcome.text.is_some() && names(&outcome.messages) == expected,
        "{source}\n{}",
        outcome.messages.join("\n")
    );
}

#[test]
fn each_warning_as_it_is_printed() {
    let main = b"module Main: relation f: (bool, int list) => int end
with \"other.rml\"
datatype colour = RED | GREEN
relation spare = axiom spare RED => 1 axiom spare GREN => 2 end
relation f =
  axiom first: f(true, _) => 1
  axiom f(true, []) => 2
  rule  print \"\" & --- f(false, [n]) => 3
end";
    let mut options = Options::default();
    options.levels.set("uncovered-case", true).unwrap();
    let files: [(_, &[u8]); 2] = [("main.rml", main), ("other.rml", b"val x = 1")];
    insta::assert_snapshot!(
        compile_files(&files, &options, Product::Nothing).messages.join("\n\n")
    );
}

#[test]
fn rules_can_hide_another_together() {
    assert_warns(
        "relation f = axiom f NONE axiom f(SOME true) axiom f(SOME false) axiom f _ end",
        &["unreachable-rule"],
    );
    assert_warns("relation f = axiom f NONE axiom f(SOME true) axiom f _ end", &[]);
}

#[test]
fn a_rule_that_can_fail_hides_none() {
    for first in [
        "rule n > 0 => true --- f n => 1",
        "rule not n = 1 --- f n => 1",
        "axiom f n => n + 1",
        "axiom f _ => fail",
        "rule let 1 = n --- f n => 1",
    ] {
        assert_warns(&format!("relation f = {first} axiom f 0 => 2 end"), &[]);
    }
    assert_warns("relation f = rule print n --- f n axiom f 0 end", &["unreachable-rule"]);
}

#[test]
fn an_ordinary_variable_is_no_misspelt_constructor() {
    assert_warns(
        "datatype t = ADD | E2 relation f: (t, t) => t list = axiom f(add, E1) => [add, E1] end",
        &[],
    );
    assert_warns("relation f: bool => () = axiom f ture end", &["misspelt-constructor"]);
}

#[test]
fn comments_switch_warnings() {
    let unused = |name| format!("relation {name} = axiom {name} x end\n");
    assert_warns("relation f = axiom f _x end", &[]);
    assert_warns(
        &format!("(* rml: allow(unused-variable) *) {}{}", unused("f"), unused("g")),
        &["unused-variable"],
    );
    assert_warns(&format!("// rml: allow-file(all)\n{}{}", unused("f"), unused("g")), &[]);
    assert_warns(
        "relation f = (* rml: warn(uncovered-case) *) axiom f 1 end relation g = axiom g 1 end",
        &["uncovered-case"],
    );
    let misspelt = compile_text("(* rml: allow(unused-varable) *) val x = 1", Product::Nothing);
    assert!(misspelt.messages[0].contains("did you mean `unused-variable`?"));
}

#[test]
fn denied_warnings_stop_the_build() {
    let mut options = Options::default();
    options.levels.deny = true;
    let builds = |source: &[u8]| {
        compile_files(&[("main.rml", source)], &options, Product::Rust).text.is_some()
    };
    assert!(builds(b"relation f = axiom f _ end") && !builds(b"relation f = axiom f x end"));
}

#[test]
fn a_dynamic_tells_rules_apart() {
    let rules = |other| {
        format!(
            "datatype t = A | B dynamic D = A judgement j : |- t : int = axiom |- {other} : 1 axiom |- (_ : D) : 2 end"
        )
    };
    assert_warns(&rules("B"), &[]);
    assert_warns(&rules("A"), &["overlapping-rules"]);
}
