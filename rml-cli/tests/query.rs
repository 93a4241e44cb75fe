//! `rml query` and `rml coverage`. The tests share one program, since each costs a run of rustc.

#[path = "support/cache.rs"]
mod cache;
#[path = "query/derivations.rs"]
mod derivations;
#[path = "query/goals.rs"]
mod goals;
#[path = "query/polymorphic.rs"]
mod polymorphic;
#[path = "query/prompt.rs"]
mod prompt;
#[path = "query/streams.rs"]
mod streams;
mod support;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::Once;

use support::outcome;

const RML: &str = env!("CARGO_BIN_EXE_rml");
const RULES: &str = include_str!("query/calc.rml");
const TYPED: &str = "type_of([] |- Add(Num 1, Num 2))";
const ILL_TYPED: &str = "type_of([], Add(Num 1, Text \"x\"))";

/// It holds `calc.rml`, and a cache with the program that answers goals about it.
fn folder() -> PathBuf {
    static PREPARED: Once = Once::new();
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("query");
    PREPARED.call_once(|| {
        let _ = fs::remove_dir_all(&folder);
        cache::fill_with_runtime(&folder.join("cache"));
        fs::write(folder.join("calc.rml"), RULES).unwrap();
        let mut first = Command::new(RML);
        first
            .args(["query", "calc.rml", "down 0"])
            .current_dir(&folder)
            .env("RML_CACHE_DIR", "cache");
        let (status, _, errors) = outcome(&mut first);
        assert_eq!(status, 0, "{errors}");
    });
    folder
}

fn command(program: &str) -> Command {
    let mut command = Command::new(program);
    command.current_dir(folder()).env("RML_CACHE_DIR", folder().join("cache"));
    command
}

fn query(arguments: &[&str]) -> (i32, String, String) {
    outcome(command(RML).args(["query", "calc.rml"]).args(arguments))
}

#[test]
fn a_new_goal_needs_no_compilation() {
    assert_eq!(query(&[TYPED]), (0, "Int\n".to_owned(), String::new()));
    assert_eq!(query(&["fib 10"]), (0, "55\n".to_owned(), String::new()));
}

#[test]
fn the_status_tells_failure_from_a_goal_that_cannot_be_read() {
    let (status, explanation, _) = query(&[ILL_TYPED]);
    assert!(status == 1 && explanation.contains("calc.rml:8"), "{explanation}");
    assert_eq!(query(&["spin 0", "--max-steps", "50"]).0, 1);
    for misuse in
        [&["fib Num"][..], &["--format", "html"], &["-o", "a.txt"], &["fib 1", "--max-nodes", "0"]]
    {
        let (status, out, errors) = query(misuse);
        assert!(
            status == 2 && out.is_empty() && errors.starts_with("error"),
            "{misuse:?}: {errors}"
        );
    }
}

#[test]
fn a_trace_comes_before_the_results() {
    let (_, out, _) = query(&["down 1", "--trace"]);
    let words: Vec<_> = out.lines().filter_map(|line| line.split_whitespace().next()).collect();
    assert_eq!(words, ["call", "call", "exit", "exit", "1"]);
}

#[test]
fn coverage_counts_an_instrumented_run_and_a_built_program() {
    let coverage = |line: &[&str]| {
        outcome(command(RML).args(["coverage", "--lcov", "calc.info", "--"]).args(line))
    };
    let (status, table, errors) = coverage(&[RML, "run", "--inspect", "calc.rml"]);
    assert!(status == 0 && table.starts_with("Int\n"), "{table}{errors}");
    let is_unused = |line: &str| table.contains(&format!("calc.rml:{line} "));
    assert!(is_unused("6") && !is_unused("5"), "{table}");
    let lcov = fs::read_to_string(folder().join("calc.info")).unwrap();
    assert!(lcov.contains("\nDA:5,1\nDA:6,0\n"), "{lcov}");

    assert_eq!(
        outcome(command(RML).args(["build", "--inspect", "calc.rml", "-o", "built.exe"])).0,
        0
    );
    let built = folder().join("built.exe");
    assert_eq!(coverage(&[built.to_str().unwrap()]).1, table);
    // `main` fails on any argument.
    let (status, table, _) = coverage(&[built.to_str().unwrap(), "argument"]);
    assert!(status == 1 && table.contains("calc.rml:5 "), "{table}");
}

#[test]
fn coverage_says_when_nothing_instrumented_ran() {
    let line = ["coverage", "--lcov", "none.info", "--", RML, "frobnicate"];
    let (status, table, errors) = outcome(command(RML).args(line));
    assert!(
        status == 2 && table.is_empty() && errors.contains("no instrumented rules ran"),
        "{errors}"
    );
    assert!(!folder().join("none.info").exists());

    let (status, _, errors) = outcome(command(RML).args(["coverage", "--", "./absent"]));
    assert!(status == 1 && errors.starts_with("error: cannot run `./absent`"), "{errors}");
}

#[test]
fn a_goal_can_name_a_val() {
    assert_eq!(query(&["type_of([] |- sum)"]), query(&[TYPED]));
    let (status, explanation, _) = query(&["type_of([], Add(sum, Text \"sum\"))"]);
    assert_eq!(status, 1);
    assert!(explanation.contains("Add(Add(Num(1), Num(2)), Text(\"sum\"))"), "{explanation}");
}

#[test]
fn a_raised_error_is_underlined_in_the_goal() {
    let rules = "located datatype exp = Num of int | Neg of exp
        val one = Num 1
        relation check = rule n > 0 => true else \"not positive\" --- check Num n  rule check e --- check Neg e end
        relation both = rule check a & check b --- both(a, b) end
        relation main = rule check(read \"Neg(Num 0)\") --- main _ end
        transition down : exp = axiom Num 0 -> raise \"bottom\"  default axiom Num n -> Num(n - 1) end";
    fs::write(folder().join("raising.rml"), rules).unwrap();
    let rml = |arguments: &[&str]| outcome(command(RML).args(arguments));
    let (status, explanation, errors) = rml(&["query", "raising.rml", "both(one, Neg(Num 0))"]);
    let underlined = "error: not positive\n --> <goal>:1:15\n  |\n1 | both(one, Neg(Num 0))\n  |               ^^^^^\n";
    assert!(status == 1 && errors.contains(underlined), "{errors}");
    assert!(explanation.contains("so check(Neg(Num(0))) raises"), "{explanation}");
    // That span is in another text.
    assert!(rml(&["query", "raising.rml", "main []"]).2.contains("error: not positive at 4..9\n"));
    let (status, _, errors) = rml(&["run", "raising.rml"]);
    assert!(status == 1 && errors.ends_with("error: not positive at 4..9\n"), "{errors}");
    let (status, steps, errors) = rml(&["step", "raising.rml", "down", "Num 1"]);
    assert!(
        status == 1 && steps.contains("Num(0)") && errors.ends_with("error: bottom\n"),
        "{steps}{errors}"
    );
}
