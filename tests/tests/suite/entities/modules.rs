//! Extensions and `with open`, across files.

use rml_codegen::internal::{Options, Outcome, Product};

use crate::compile_files;

const BASE: &str =
    "datatype t = N of int | U of t  dynamic V = N _  transition s : t = strict U(V) end";

fn compile(main: &str, x: &str, y: &str) -> Outcome {
    let files = [("main.rml", main), ("base.rml", BASE), ("x.rml", x), ("y.rml", y)];
    let files = files.map(|(name, text)| (name, text.as_bytes()));
    compile_files(&files, &Options::default(), Product::Rust)
}

fn assert_says(outcome: &Outcome, words: &[&str]) {
    let is_right =
        matches!(&outcome.messages[..], [only] if words.iter().all(|it| only.contains(it)));
    assert!(is_right, "wanted {words:?}\n{}", outcome.messages.join("\n"));
}

fn extension(text: &str) -> String {
    format!("with open \"base.rml\"\n{text}")
}

const BOTH: &str = r#"with "x.rml" with "y.rml""#;

#[test]
fn overlapping_rules_of_strangers_are_named() {
    let x = extension("extend transition s = axiom one: U v -> v end");
    let y = |number| extension(&format!("extend transition s = axiom two: {number} -> N 2 end"));
    let overlapping = y("U(N 1)");
    assert_says(&compile(BOTH, &x, &overlapping), &["overlapping-rules", "x.rml:2", "y.rml:2"]);
    assert_eq!(compile(BOTH, &x, &y("N 1")).messages, [""; 0]);
    assert_eq!(compile(BOTH, &x, &format!("with \"x.rml\" {overlapping}")).messages, [""; 0]);
}

#[test]
fn an_error_is_in_the_file_of_the_extension() {
    let x = extension("extend transition s = axiom U _ -> 1 end");
    assert_says(&compile(BOTH, &x, &extension("extend datatype t = K")), &["x.rml:2:36"]);
    let y = extension("extend datatype t = K");
    assert_says(&compile(BOTH, &y, &y), &["already has a constructor `K`", "x.rml:2", "y.rml:2"]);
}

#[test]
fn what_a_header_hides_cannot_be_named() {
    let x = "module X: type t end datatype t = A entity hidden : mutable int = 0";
    let says =
        |main: &str, words| assert_says(&compile(&format!("with \"x.rml\" {main}"), x, ""), words);
    says("extend datatype X.t = B", &["constructors can be seen", "main.rml:1:30"]);
    says("judgement j : |- int = axiom |- 1 with X.hidden = 1 end", &["not in the interface"]);
}

#[test]
fn opened_names_clash_only_where_they_are_used() {
    let (x, y) = ("val k = 1 val a = 2", "val k = 3 val b = 4");
    let with = |rest| compile(&format!("with open \"x.rml\" with open \"y.rml\"\n{rest}"), x, y);
    assert_says(&with("val all = (a, b, k)"), &["two opened modules declare `k`", "main.rml:2:18"]);
    assert_eq!(with("val all = (a, b, X.k, Y.k)").messages, [""; 0]);
    assert_eq!(with("val k = \"own\" val all = (a, b, k)").messages, [""; 0]);
}

#[test]
fn a_header_decides_what_is_passed_on() {
    let uses = |x| compile("with open \"x.rml\" val one = (k, N 1)", x, "");
    assert_eq!(uses("with open \"base.rml\" val k = N 0").messages, [""; 0]);
    assert_eq!(uses("module X: with open \"base.rml\" val k: t end val k = N 0").messages, [""; 0]);
    let private = "module X: val k: int end with open \"base.rml\" val k = 0 val _n = N 0";
    assert_says(&uses(private), &["unknown constructor or relation `N`"]);
}
