//! Runs each program of `programs/`, and compares the outcome with the `.expected` file beside it.
//!
//! That file is a line with the status, and then the output. Those in `programs/shared` come
//! from OCaml. `cargo test -p caml-light -- --ignored` checks them against the installed `ocaml`,
//! and writes any that are missing. In `programs/ill-typed`, the file is the message.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

fn folder(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("programs").join(name)
}

fn assert_outcomes(name: &str, outcome: impl Fn(&Path) -> String) {
    let paths = fs::read_dir(folder(name)).unwrap().map(|entry| entry.unwrap().path());
    let programs: Vec<_> = paths.filter(|path| path.extension() == Some("ml".as_ref())).collect();
    assert!(!programs.is_empty());
    let mut differences = String::new();
    for program in programs {
        let actual = outcome(&program);
        let expected = fs::read_to_string(program.with_extension("expected")).unwrap_or_default();
        if actual != expected {
            differences += &format!("{}\n  {actual:?}, not\n  {expected:?}\n", program.display());
        }
    }
    assert!(differences.is_empty(), "{differences}");
}

/// The status, the output and the messages.
fn run(command: &mut Command) -> (Option<i32>, String, String) {
    let output = command.output().unwrap();
    let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
    (output.status.code(), text(&output.stdout), text(&output.stderr))
}

fn word_after<'a>(text: &'a str, marker: &str) -> Option<&'a str> {
    text.split_once(marker)?.1.trim_start().split(|c: char| !c.is_alphanumeric() && c != '_').next()
}

fn in_caml_light(program: &Path) -> String {
    let (status, output, messages) =
        run(Command::new(env!("CARGO_BIN_EXE_caml-light")).arg(program));
    match (status, word_after(&messages, ".ml:"), word_after(&messages, "uncaught exception")) {
        (Some(0), ..) if messages.is_empty() => format!("status 0\n{output}"),
        (Some(1), Some(line), _) => format!("status 1, at line {line}\n{output}"),
        (Some(2), _, Some(exception)) => format!("status 2, raising {exception}\n{output}"),
        _ => format!("{status:?}: {messages}"),
    }
}

/// OCaml ends with status 2 after any error, and runs the phrases before an ill-typed one.
fn in_ocaml(program: &Path) -> String {
    let [prelude, text] =
        [&folder("prelude.ml"), program].map(|it| fs::read_to_string(it).unwrap());
    let script = Path::new(env!("CARGO_TARGET_TMPDIR")).join("script.ml");
    fs::write(&script, format!("{prelude}# 1 \"program\"\n{text}")).unwrap();
    let (status, output, messages) =
        run(Command::new("ocaml").args(["-w", "-a", "-alert", "-all"]).arg(script));
    match (status, word_after(&messages, "Exception:"), word_after(&messages, "\"program\", line"))
    {
        (Some(0), ..) => format!("status 0\n{output}"),
        (_, Some(exception), _) => format!("status 2, raising {exception}\n{output}"),
        (_, _, Some(line)) => format!("status 1, at line {line}\n"),
        _ => panic!("{}: {messages}", program.display()),
    }
}

#[test]
fn shared_programs_behave_as_in_ocaml() {
    assert_outcomes("shared", in_caml_light);
}

#[test]
fn programs_that_only_caml_light_accepts_run() {
    assert_outcomes("dialect", in_caml_light);
}

#[test]
fn a_type_error_shows_its_place_and_both_types() {
    assert_outcomes("ill-typed", |program| {
        let mut command = Command::new(env!("CARGO_BIN_EXE_caml-light"));
        command.arg(program.file_name().unwrap()).current_dir(folder("ill-typed"));
        let (status, output, messages) = run(&mut command);
        assert_eq!((status, &*output), (Some(1), ""), "{}", program.display());
        messages
    });
}

#[test]
#[ignore = "needs ocaml"]
fn the_expected_outcomes_are_those_of_ocaml() {
    assert_outcomes("shared", |program| {
        let (outcome, expected) = (in_ocaml(program), program.with_extension("expected"));
        if !expected.exists() {
            fs::write(expected, &outcome).unwrap();
        }
        outcome
    });
}
