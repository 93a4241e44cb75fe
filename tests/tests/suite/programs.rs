//! Whole programs: what they print, and that bad ones are refused at the right line.

use std::fs;
use std::path::Path;
use std::process::Command;

use rml_codegen::internal::Product;

use crate::{compile, entries};

fn difference(case: &Path) -> Option<String> {
    let optional = |name: &str| fs::read_to_string(case.join(name)).unwrap_or_default();
    let output = Command::new(env!("CARGO_BIN_EXE_programs"))
        .arg(case.file_name()?)
        .args(optional("args").lines())
        .output()
        .unwrap();
    let expected = (
        fs::read(case.join("stdout")).unwrap(),
        Some(optional("status").trim().parse().unwrap_or(0)),
    );
    let [wanted, printed, errors] =
        [&expected.0, &output.stdout, &output.stderr].map(|bytes| String::from_utf8_lossy(bytes));
    let first = wanted.lines().zip(printed.lines()).find(|(wanted, printed)| wanted != printed);
    ((&output.stdout, output.status.code()) != (&expected.0, expected.1)).then(|| {
        format!("{}: {}, expected and printed {first:?}\n{errors}", case.display(), output.status)
    })
}

fn assert_all_run(folder: &str) {
    let mut cases = entries(folder);
    cases.retain(|case| case.file_name().unwrap().to_string_lossy().contains(env!("RML_CASE")));
    assert!(!cases.is_empty(), "no case in {folder} has `{}` in its name", env!("RML_CASE"));
    let differences: Vec<_> = cases.iter().filter_map(|case| difference(case)).collect();
    assert!(differences.is_empty(), "{}", differences.join("\n"));
}

#[test]
fn cases_print_what_they_should() {
    assert_all_run("run");
}

#[test]
fn random_programs_agree_with_the_interpreter() {
    assert_all_run(concat!(env!("OUT_DIR"), "/random"));
}

#[test]
fn large_programs_print_their_answers() {
    assert_all_run(concat!(env!("OUT_DIR"), "/large"));
}

fn fits_in(program: &str, megabytes: usize) -> bool {
    let mut command = Command::new(env!("CARGO_BIN_EXE_programs"));
    command
        .arg(program)
        .env("RML_STACK_MB", megabytes.to_string())
        .output()
        .unwrap()
        .status
        .success()
}

#[test]
fn tail_calls_take_no_stack() {
    for program in [
        "tail-calls-self",
        "tail-calls-mutual",
        "tail-calls-through-argument",
        "tail-calls-in-cycles",
        "entities-handlers",
        "star-stack",
        "guards",
        "ring",
    ] {
        assert!(fits_in(program, 0), "{program}");
    }
    assert!(!fits_in("deep-recursion", 0));
}

#[test]
fn a_large_relation_has_small_frames() {
    // It has 500 rules, and recurses 20,000 deep.
    assert!(fits_in("constructors", 128));
}

#[test]
fn rejected_cases_name_their_line() {
    for case in entries("reject") {
        let outcome = compile(&case.join("main.rml"), Product::Rust);
        let location = fs::read_to_string(case.join("error")).unwrap();
        assert!(outcome.text.is_none(), "{} is accepted", case.display());
        assert!(
            outcome.messages.concat().contains(&format!("{}:", location.trim())),
            "{}",
            outcome.messages.concat()
        );
    }
}
