//! Reductions: the errors, warnings and report that they get.

mod iterators;
mod size;

use rml_codegen::internal::{Options, Product};

use crate::diagnostics::assert_refused;
use crate::warnings::assert_warns;
use crate::{compile, compile_files, compile_text};

const SUMS: &str = "datatype exp = Num of int | Neg of exp | Add of exp * exp dynamic V = Num _";
const LEFT_TO_RIGHT: &str = "context E = BOX | Neg E | Add(E, _) | Add(V, E)";
const ADD: &str = "axiom add: Add(Num a, Num b) ==> Num(int_max(a, b))";
const NEGATE: &str = "axiom negate: Neg(Num a) ==> Num a";
const EVAL: &str = "inference eval: e ==> e1 --- (c : E) e |==> c e1";

fn refused(marked: &str, words: &str) {
    assert_refused(&format!("{SUMS} {marked}"), words);
}

#[test]
fn a_context_has_one_hole() {
    refused("context E = BOX | «Add(V, _)", "has no hole");
    refused("context E = «Box | Neg E", "has no hole");
    refused("context E = BOX | Add(E, «E)", "has two holes");
    refused("context E = BOX | Add(BOX, «BOX)", "has two holes");
    refused("dynamic W = Neg «BOX", "only a context can have a hole");
    refused("context E = BOX | Neg E dynamic W = Neg «E", "only a context can have a hole");
    refused("reduction r : exp = axiom Neg «BOX ==> Num 1 end", "only a context can have a hole");
}

#[test]
fn definitions_that_cannot_be_searched() {
    refused("context «E = BOX | E (Neg BOX)", "nests without end");
    refused("context «E = Neg E", "never comes to its hole");
    refused("dynamic «W = W | Num _", "one of its own alternatives");
    refused("context E = BOX | Add(x as E, _) when «x = Num 1", "only what is beside its hole");
}

#[test]
fn contexts_and_dynamics_have_types() {
    refused("context E = BOX | Neg E | Num «BOX", "expected `exp`, found `int`");
    refused("context E = BOX | Neg E | «E :: _", "expected `exp`, found `_ list`");
    refused("dynamic W = Num _ | «[]", "expected `exp`, found `_ list`");
    refused("relation f: «V => int = axiom f _ => 1 end", "a dynamic, not a type");
    refused("context «V = BOX", "declared twice");
    refused("context «exp = BOX", "declared twice");
}

#[test]
fn mistakes_in_rules() {
    let refused = |rules: &str, words| {
        refused(&format!("{LEFT_TO_RIGHT} reduction r : exp = {rules} end"), words);
    };
    refused("axiom Num n ==> «n", "expected `exp`, found `int`");
    refused(&format!("{EVAL} axiom Num n ==> «n"), "expected `exp`, found `int`");
    refused("axiom (c : E) «1 ==> c (Num 1)", "expected `exp`, found `int`");
    refused("axiom (c : E) Num n ==> c «n", "expected `exp`, found `int`");
    refused("axiom (c : E) Num _ ==> «c", "expected `exp`, found `E`");
    refused("axiom (c : E) Num n ==> «c(Num n, Num n)", "takes 1 argument");
    refused("axiom Num((«n : V)) ==> Num n", "expected `exp`, found `int`");
    refused("axiom Num((«n : string)) ==> Num 1", "expected `string`, found `int`");
    refused("axiom (c : «V) e ==> c e", "a dynamic, not a context");
    refused("axiom (c : «H) e ==> c e", "unknown context `H`");
    refused("axiom («c : E) ==> Num 1", "needs a pattern for the hole");
    refused("axiom (_ : E) Num 1 ==> «E (Num 2)", "plug the variable");
    refused("axiom Neg _ ==> «V", "it is a dynamic");
    refused("axiom Neg _ ==> «BOX", "only in a context's declaration");
    refused("axiom Num n when «n + 1 ==> Num n", "expected `bool`, found `int`");
    refused("axiom Neg a «| Add(a, _) ==> a", "put alternatives in parentheses");
    refused("axiom Neg a «|==> a", "concludes an inference");
    refused("axiom Neg((v : «W)) ==> v", "unknown type or dynamic `W`");
    refused("axiom (Neg _ | Add(_, b)) ==> «b", "only some of the alternatives bind it");
    refused("axiom Add(a, b) ==> «a b", "`a` is not a relation");
    refused(&format!("{ADD} inference e ==> e1 --- Neg e |==> «[e1]"), "found `_ list`");
    refused(&format!("{ADD} axiom «1 ==> 2 {EVAL}"), "no inference applies this axiom");
    refused("axiom Num n «=> Num n", "expected `==>`");
    refused("axiom Num n ==> Num 0 «when n > 0", "`when`");
}

#[test]
fn mistakes_around_a_reduction() {
    refused(&format!("reduction r «= {ADD} end"), "expected `:`");
    refused("reduction r : «'a = axiom e ==> e end", "without variables");
    refused("reduction r : exp = «end", "expected `inference` or `axiom`");
    refused(
        &format!("reduction r : exp = {ADD} end relation «r_star = axiom r_star end"),
        "declared twice",
    );
    refused("relation f = axiom f Add(x, «x) end", "bound twice");
}

#[test]
fn a_misspelt_dynamic_is_no_silent_variable() {
    assert_warns(&format!("{SUMS} context E = BOX | Add(VV, E)"), &["misspelt-constructor"]);
}

fn warnings(context: &str, axioms: &str) -> Vec<String> {
    let mut options = Options::default();
    for name in ["ambiguous-decomposition", "stuck-term"] {
        options.levels.set(name, true).unwrap();
    }
    let source = format!("{SUMS}\n{context}\nreduction r : exp =\n{axioms}\n{EVAL}\nend");
    assert_warns(&source, &[]);
    compile_files(&[("main.rml", source.as_bytes())], &options, Product::Nothing).messages
}

fn assert_example(context: &str, axioms: &str, name: &str, words: &str) {
    let messages = warnings(context, axioms);
    let is_right = matches!(&messages[..], [only] if only.contains(name) && only.contains(words));
    assert!(is_right, "wanted: {words}\n{}", messages.join("\n"));
}

#[test]
fn ambiguous_decompositions() {
    let warns = |context, axiom, words| {
        assert_example(context, &format!("{ADD} {axiom}"), "ambiguous-decomposition", words);
    };
    let any_order = LEFT_TO_RIGHT.replace("V", "_");
    warns(&any_order, NEGATE, "`Add(Neg(Num(0)), Neg(Num(0)))`");
    warns(LEFT_TO_RIGHT, "axiom Neg e ==> e", "`Neg(Neg(Num(0)))`");
    warns(LEFT_TO_RIGHT, "axiom Neg e when e = Num 1 ==> e", "if the conditions hold");
}

#[test]
fn stuck_terms() {
    let warns = |context, axiom, words| {
        assert_example(context, &format!("{ADD} {axiom}"), "stuck-term", words);
    };
    warns(LEFT_TO_RIGHT, "", "`Neg(Num(0))`");
    warns(LEFT_TO_RIGHT, "axiom Neg(Num 0) ==> Num 0", "`Neg(Num(1))`");
    warns("context E = BOX | Neg E | Add(E, _)", NEGATE, "`Add(Num(0), Neg(Num(0)))`");
}

#[test]
fn a_deterministic_language_gets_neither_warning() {
    let right_to_left = "context E = Add(_, E) | Add(E, V) | Neg E | BOX";
    assert_eq!(warnings(LEFT_TO_RIGHT, &format!("{ADD} {NEGATE}")), [""; 0]);
    assert_eq!(
        warnings(right_to_left, &format!("{ADD} {NEGATE} axiom Neg(Num 0) ==> Num 1")),
        [""; 0]
    );
}

#[test]
fn both_warnings_as_they_are_printed() {
    insta::assert_snapshot!(warnings("context E = BOX | Add(E, _) | Add(_, E)", ADD).join("\n\n"));
}

#[test]
fn the_report() {
    let report = |case| {
        let file = format!("run/reduction-{case}/main.rml");
        compile(file.as_ref(), Product::DeterminacyReport).text.unwrap()
    };
    let cases = ["call-by-value", "choices-and-control", "rules", "captured-contexts", "depth"];
    let text = cases.map(report).concat();
    let is_of_a_reduction =
        |line: &&str| line.contains("_star ") || line.trim_start().starts_with("but ");
    insta::assert_snapshot!(text.lines().filter(is_of_a_reduction).collect::<Vec<_>>().join("\n"));
}

#[test]
fn its_words_are_not_reserved() {
    let source = "datatype dynamic = BOX of context | EMPTY  type context = int
        datatype reduction = STEP of when * inference  type when = dynamic  type inference = int
        val dynamic = BOX 1  val context = dynamic  val reduction = STEP(context, 2)
        relation when = axiom when(BOX when) => when  axiom when EMPTY => 0 end
        relation inference =
          rule  when dynamic => context & let STEP(_, when) = reduction
                ---  inference(dynamic, inference) => context + when + inference
        end
        judgement open : dynamic |- context : reduction = axiom when |- inference : STEP(when, inference) end";
    assert_warns(source, &[]);
}

#[test]
fn unicode_spellings() {
    let rust = |source: &str| compile_text(source, Product::Rust).text.unwrap();
    let plain = format!("{SUMS} {LEFT_TO_RIGHT} reduction r : exp = {ADD} {EVAL} end");
    assert_eq!(rust(&plain.replace("BOX", "□").replace("==>", "⟹")), rust(&plain));
}
