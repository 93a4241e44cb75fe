//! Entities, transitions and extensions: the errors and the report that they get.

mod interface;
mod modules;

use rml_codegen::internal::Product;

use crate::diagnostics::assert_refused;
use crate::{compile, compile_text};

const BASE: &str = "datatype t = N of int | A of t * t | U of t dynamic V = N _ \
    entity env : inherited int = 0 entity st : mutable int = 0 entity out : emitted int list";

fn refused(marked: &str, words: &str) {
    assert_refused(&format!("{BASE} {marked}"), words);
}

fn rules_refused(rules: &str, words: &str) {
    refused(&format!("transition s : t = {rules} end"), words);
}

#[test]
fn declarations() {
    refused("entity «e : inherited int", "needs an initial value");
    refused("entity e : emitted «int", "a list or an option");
    refused("entity e : emitted int list = «[1]", "starts empty");
    refused("entity e : «int = 0", "expected `inherited`, `mutable` or `emitted`");
    refused("entity e : mutable int = «\"a\"", "expected `int`, found `string`");
    refused("entity e : mutable «'a list = []", "without variables");
    refused("entity «env : mutable int = 0", "declared twice");
    refused("transition s : «'a list = axiom _ :: x -> x end", "without variables");
    refused("transition s : t = end relation «s_star = axiom s_star 1 end", "declared twice");
}

#[test]
fn mentions() {
    rules_refused("axiom U x -> x with «evn = 1", "did you mean `env`?");
    rules_refused("axiom U x -> x with env = 1 -> «2", "not mutable");
    rules_refused("axiom U x -> x with out = «1", "found `int`");
    rules_refused("axiom U x -> x with st = _ -> «x", "expected `int`, found `t`");
    rules_refused("axiom U x -> x with st = 1, «st = 2", "named twice");
    rules_refused("rule x -> y with env = «x --- U x -> U y", "expected `int`, found `t`");
    rules_refused("rule x -> y with out = «3 --- U x -> y", "found `int`");
    refused("relation f = axiom f x => x with «env = 1 end", "a relation takes no entities");
    refused(
        "relation g = axiom g 1 end relation f = rule «g 1 with st = 1 --- f() end",
        "this call takes no entities",
    );
}

#[test]
fn steps_and_strictness() {
    rules_refused("axiom U x «==> x", "expected `->`");
    rules_refused("axiom U _ -> «1", "expected `t`, found `int`");
    rules_refused("strict «A(_, _)", "mark at least one");
    rules_refused("strict N(«V)", "no transition steps");
    rules_refused("strict A(V, V) «strict A(V, _)", "`strict` twice");
    rules_refused("«strict SOME(V)", "not of the transition's type");
    // The test that `strict` adds to the axiom must not be blamed as well.
    rules_refused("strict A(V, V) axiom A(«1, x) -> x", "expected `t`, found `int`");
}

#[test]
fn extensions() {
    refused("extend datatype «u = B", "unknown type `u`");
    refused("extend datatype t = «N of string", "declared twice");
    refused("extend datatype «int = B", "not a datatype");
    refused("extend datatype 'a «t = B", "has no parameters");
    refused("extend dynamic V = «1", "expected `t`, found `int`");
    refused("extend transition «s = axiom U x -> x end", "unknown");
    refused("transition s : t = end extend relation «s = axiom s x => x end", "is a transition");
    refused("transition s : t = end extend relation «s_star = axiom s_star x => x end", "extended");
    refused("relation f = axiom f 1 end extend relation f = axiom f «\"a\" end", "found `string`");
}

#[test]
fn only_the_relations_that_need_an_entity_get_it() {
    let source = "entity depth : inherited real = 0.0
        judgement near : |- int : real = axiom |- 0 : d with depth = d  axiom |- 1 : 1.0 end
        judgement apart : |- int : int = axiom |- 0 : 1  axiom |- 1 : 0 end";
    let rust = compile_text(source, Product::Rust).text.unwrap();
    let takes_it = |name| {
        let heads = rust.split(name).skip(1).map(|rest| rest.split_once(')').unwrap().0);
        heads.filter(|head| head.contains("f64")).count()
    };
    assert!(takes_it("fn near") > 0 && takes_it("fn apart") == 0, "{rust}");
}

fn obstacles(report: &str) -> Vec<&str> {
    report.lines().filter_map(|line| Some(line.split_once("but goes to the root")?.1)).collect()
}

#[test]
fn scopes_and_handlers_keep_the_place() {
    let files = ["run/entities-components/main.rml", "run/entities-depth/main.rml"];
    for file in files.into_iter().chain(["../examples/modular/rules/exceptions.rml"]) {
        let report = compile(file.as_ref(), Product::DeterminacyReport).text.unwrap();
        assert!(
            report.contains("step_star refocuses") && obstacles(&report).is_empty(),
            "{report}"
        );
    }
}

#[test]
fn the_report_says_why_a_rule_loses_the_place() {
    for (rule, why) in [
        ("x -> y --- U x -> U(U y)", "does not give its term back"),
        ("x -> y & y -> z --- U x -> U z", "has several steps"),
        ("x -> y --- U x -> U y with out = [1]", "changes or emits an entity itself"),
        ("x -> y with st = 1 --- U x -> U y", "another value of a mutable entity"),
        ("not x = U(N 1) & x -> y --- U x -> U y", "has a condition on the part"),
        ("x -> _ with out = n :: _ --- U x -> N n", "no rule beside it passes the other steps on"),
    ] {
        let source = format!(
            "{BASE} transition s : t = strict A(V, V)
             axiom A(N a, _) -> N a with out = [a], st = _ -> a rule odd: {rule} end"
        );
        let report = compile_text(source, Product::DeterminacyReport).text.unwrap();
        let is_named = |line: &&str| line.contains("rule `odd`") && line.contains(why);
        assert!(obstacles(&report).iter().any(is_named), "{rule}\n{report}");
    }
}

#[test]
fn its_words_are_not_reserved() {
    let source = "datatype entity = EXTEND of transition | OPEN  type transition = int
        relation strict = axiom strict(extend, mutable, open) => (open, mutable, extend) end
        val inherited = 1  val emitted = inherited";
    assert_eq!(compile_text(source, Product::Rust).messages, [""; 0]);
}

#[test]
fn slips_get_help() {
    rules_refused("axiom U _ -> N «env", "it is an entity");
    rules_refused("axiom U x -> x «when true", "before the arrow");
    rules_refused("axiom U x -> x with st = _ «with env = _", "write `with` once");
    refused("reduction r : t = axiom U x ==> x «with env = _ end", "a reduction has no entities");
}

#[test]
fn an_entity_may_emit_the_unit() {
    assert_eq!(compile_text("entity failed : emitted () option", Product::Rust).messages, [""; 0]);
    refused("val v = «SOME ()", "`SOME(())`");
}

#[test]
fn a_with_clause_is_no_premise_of_its_own() {
    let source = format!(
        "{BASE} judgement j : |- t : int = axiom |- N _ : k with env = k
         rule |- a : m & |- b : n with env = k + m --- |- A(a, b) : n with env = k end"
    );
    let report = compile_text(source, Product::DeterminacyReport).text.unwrap();
    assert!(!report.contains("in the order"), "{report}");
}
