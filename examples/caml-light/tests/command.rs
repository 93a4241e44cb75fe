//! The options, messages and statuses of the command.

use std::io::Read;
use std::process::{Command, Stdio};

fn command(arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_caml-light"));
    command.args(arguments).current_dir(env!("CARGO_TARGET_TMPDIR"));
    command
}

/// The status, the output and the messages.
fn run(arguments: &[&str]) -> (i32, String, String) {
    let output = command(arguments).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (output.status.code().unwrap(), text(output.stdout), text(output.stderr))
}

fn file<'a>(name: &'a str, program: &str) -> &'a str {
    std::fs::write(format!("{}/{name}", env!("CARGO_TARGET_TMPDIR")), program).unwrap();
    name
}

fn assert_refused(arguments: &[&str], message: &str) {
    let (status, output, messages) = run(arguments);
    assert_eq!((status, &*output), (1, ""));
    assert!(messages.starts_with(message), "{messages}");
}

#[test]
fn misuse_is_explained() {
    assert_refused(&[], "caml-light: expected one file, found 0\nusage:");
    assert_refused(&["a.ml", "b.ml"], "caml-light: expected one file, found 2\nusage:");
    assert_refused(&["--funcon", "a.ml"], "caml-light: there is no option `--funcon`\nusage:");
    assert_refused(&["missing.ml"], "missing.ml: cannot read it:");
    assert!(matches!(run(&["--help"]), (0, help, _) if help.contains("--funcons")));
}

#[test]
fn an_error_is_located_and_nothing_runs() {
    let syntax = file("syntax.ml", "print_int 1;;\n  let = 2");
    assert_refused(&[syntax], "syntax.ml:2:7: syntax error: expected a pattern, found `=`");
    let types = file("types.ml", "print_int 1;;\n  print_int true");
    assert_refused(&[types], "types.ml:2:3: type error:");
    assert_refused(&["--funcons", types], "types.ml:2:3: type error:");
}

#[test]
fn an_uncaught_exception_is_named() {
    let (status, output, message) = run(&[file("raise.ml", r#"print_int 1; failwith "why""#)]);
    assert_eq!((status, &*output), (2, "1"));
    assert_eq!(message, "raise.ml: uncaught exception Failure \"why\"\n");
}

#[test]
fn the_translation_is_printed_instead_of_run() {
    let (status, output, _) = run(&["--funcons", file("loop.ml", "while true do () done")]);
    assert_eq!(status, 0);
    assert!(output.contains("WhileTrue(Bool(true), Effect(Null))"), "{output}");
}

#[test]
fn an_empty_program_does_nothing() {
    assert_eq!(run(&[file("empty.ml", "(* *)")]), (0, String::new(), String::new()));
}

#[test]
fn output_appears_before_the_end() {
    let endless = file("endless.ml", r#"print_string "early"; while true do () done"#);
    let mut child = command(&[endless]).stdout(Stdio::piped()).spawn().unwrap();
    let mut output = [0; 5];
    let read = child.stdout.take().unwrap().read_exact(&mut output);
    child.kill().and_then(|()| child.wait()).and(read).unwrap();
    assert_eq!(&output, b"early");
}

#[test]
fn long_and_deep_programs_run() {
    const SIZE: usize = 2000;
    let program = [
        format!("let l = [{}];;", "1; ".repeat(SIZE)),
        format!("let n = {}0{};;", "(1 + ".repeat(SIZE), ")".repeat(SIZE)),
        format!("let r = ref 0;; {};;", "incr r; ".repeat(SIZE)),
        "print_int (list_length l + n + !r)".to_owned(),
    ];
    assert_eq!(run(&[file("long.ml", &program.concat())]), (0, "6000".to_owned(), String::new()));
}
