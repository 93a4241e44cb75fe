//! Input that is hostile, huge or random gets an error; it never brings the compiler down.

use std::fmt::Write;

use fastrand::Rng;
use rml_codegen::internal::{Product, expand_rules};

use crate::{compile_text, entries};

const MILLION: usize = 1_000_000;

fn assert_located(source: impl AsRef<[u8]>, words: &str) {
    let outcome = compile_text(source, Product::Rust);
    let is_located = |message: &String| {
        message.contains(words) && message.contains("main.rml:") && message.len() < 10_000
    };
    assert!(
        outcome.text.is_none() && outcome.messages.iter().any(is_located),
        "wanted {words}: {:.2000}",
        outcome.messages.concat()
    );
}

#[test]
fn deep_nesting() {
    assert_located(
        format!("val x = {}1{}", "(".repeat(MILLION), ")".repeat(MILLION)),
        "nest more than",
    );
    assert_located(format!("val x = {}", "[(".repeat(MILLION)), "nest more than");
    assert_located(format!("val x = {}1", "SOME ".repeat(50_000)), "nests more than");
    assert_located(
        format!("relation f = axiom f => {}1 end", "1 + ".repeat(50_000)),
        "nests more than",
    );
    assert_located(
        format!("relation f = axiom f => {}[] end", "[] @ ".repeat(50_000)),
        "nests more than",
    );
    assert_located(
        format!("relation f = rule {}f --- f end", "not ".repeat(50_000)),
        "nest more than",
    );
    assert_located(format!("type t = int{}", " list".repeat(50_000)), "nests more than");
    assert_located("(* ".repeat(MILLION), "never closed");
}

#[test]
fn unclosed_brackets_do_not_make_the_parser_backtrack() {
    for opener in ["(", "(not ", "(f ", "(x = ", "[(", "(a: ", "(assume ", "((a : b) "] {
        assert_located(format!("relation f = rule {} --- f end", opener.repeat(400)), "expected");
        assert_located(format!("type t = {}", opener.repeat(400)), "error");
    }
    assert_located(
        format!("relation f = rule {}[{}1] --- f end", "(".repeat(1900), "1, ".repeat(10_000)),
        "expected",
    );
}

#[test]
fn huge_literals_and_binary_data() {
    assert_located(format!("val x = {}", "9".repeat(MILLION)), "does not fit");
    assert_located("val x = 1e999999999999", "too large");
    assert_located(
        std::iter::repeat_with(fastrand_bytes()).take(MILLION).collect::<Vec<_>>(),
        "unexpected",
    );
}

fn fastrand_bytes() -> impl FnMut() -> u8 {
    let mut random = Rng::with_seed(1);
    move || random.u8(..)
}

#[test]
fn types_that_double() {
    let lines = |first: &str, next: fn(usize, usize) -> String| {
        (1..100).fold(first.to_owned(), |text, i| text + &next(i, i - 1))
    };
    assert_located(
        lines("type t0 = int\n", |i, j| format!("type t{i} = t{j} * t{j}\n")),
        "too large",
    );
    assert_located(
        lines("val v0 = []\n", |i, j| format!("val v{i} = (v{j}, v{j})\n")),
        "too large",
    );
    assert_located(
        lines("relation f0 = axiom f0 x => ((x, x)) end\n", |i, j| {
            format!("relation f{i} = axiom f{i} x => f{j}(f{j} x) end\n")
        }),
        "too large",
    );
    assert_located(
        lines("relation f0 = axiom f0 _ end\n", |i, j| {
            format!("relation f{i} = rule f{j}((x, x)) --- f{i} x end\n")
        }),
        "too large",
    );
    assert_located(
        lines("relation f = rule x0 = y", |i, j| format!(" & x{i} = (x{j}, x{j})"))
            + " --- f y end",
        "too large",
    );
    assert_located(
        lines("datatype 'a t0 = C0 of 'a\n", |i, j| {
            format!("datatype 'a t{i} = C{i} of ('a * 'a) t{j}\n")
        }),
        "too large",
    );
}

#[test]
fn a_flood_of_errors_is_cut_short() {
    let source = (0..20_000).fold(String::new(), |mut text, i| {
        writeln!(text, "val x{i} = unknown{i}").unwrap();
        text
    });
    let messages = compile_text(source, Product::Nothing).messages;
    assert_eq!((messages.len(), messages[50].as_str()), (51, "note: stopped after 50 errors"));
}

#[test]
fn the_macro_refuses_deep_nesting_too() {
    let tokens =
        format!("val x = {}1{}", "(".repeat(100_000), ")".repeat(100_000)).parse().unwrap();
    assert!(expand_rules(tokens, None).to_string().contains("nest more than"));
}

#[test]
fn text_stays_text() {
    let source =
        "/// */ \"]\u{202e} fn injected() {}\nval x = \"\\\"); fn injected() {} //\u{202e}\\r\"";
    let rust = compile_text(source, Product::Rust).text.unwrap();
    let Some(syn::Item::Mod(module)) = syn::parse_file(&rust).unwrap().items.pop() else {
        panic!("no module")
    };
    assert_eq!(
        module.content.unwrap().1.iter().filter(|item| matches!(item, syn::Item::Fn(_))).count(),
        1
    );
    assert!(!rust.contains(['\u{202e}', '\r']));
}

/// `RML_FUZZ_ROUNDS` makes it run for longer.
#[test]
fn mutated_programs_give_rust_or_a_located_error() {
    let rounds = std::env::var("RML_FUZZ_ROUNDS").map_or(1500, |rounds| rounds.parse().unwrap());
    let sources: Vec<String> = entries("run")
        .iter()
        .map(|case| std::fs::read_to_string(case.join("main.rml")).unwrap())
        .collect();
    let mut accepted = 0;
    for seed in 0..rounds {
        let mut random = Rng::with_seed(seed);
        let source = &sources[random.usize(..sources.len())];
        let mut pieces: Vec<&str> =
            source.split_inclusive(|c: char| !c.is_alphanumeric() && c != '_').collect();
        for _ in 0..random.usize(1..4) {
            let (here, there) = (random.usize(..pieces.len()), random.usize(..pieces.len()));
            match random.u8(..4) {
                0 => _ = pieces.remove(here),
                1 => pieces.insert(here, pieces[there]),
                2 => pieces.swap(here, there),
                _ => pieces[here] = pieces[there],
            }
        }
        let mutant = pieces.concat();
        let outcome = std::panic::catch_unwind(|| compile_text(&mutant, Product::Rust))
            .unwrap_or_else(|_| panic!("seed {seed}:\n{mutant}"));
        accepted += u64::from(outcome.text.is_some());
        let is_located =
            |message: &String| message.starts_with("error") && message.contains("main.rml:");
        assert!(
            outcome.text.is_some() || outcome.messages.iter().any(is_located),
            "seed {seed}:\n{mutant}"
        );
    }
    assert!(accepted > rounds / 50, "too few mutants reach the later passes");
}
