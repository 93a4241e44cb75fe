//! The options, messages and statuses of the command.

use std::io::{Read, Write};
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
    assert_refused(&[types], "types.ml:2:13: type error:");
    assert_refused(&["--funcons", types], "types.ml:2:13: type error:");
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
    let (_, output, _) = run(&["--funcons", file("literal.ml", r#""written""#)]);
    assert!(output.contains(r#"Literal("written", "#), "{output}");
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
fn a_program_has_arguments_messages_and_a_status() {
    let program =
        r#"do_vect print_endline sys__command_line; prerr_int 7; try exit 3 with _ -> print_int 0"#;
    let outcome = run(&[file("exit.ml", program), "--", "-a", "--"]);
    assert_eq!(outcome, (3, "exit.ml\n-a\n--\n".to_owned(), "7".to_owned()));
}

#[test]
fn a_program_reads_its_input() {
    let program = r#"let n = read_int () in print_int (n + input_byte std_in); print_string (read_line ());
        try read_line () with End_of_file -> print_string "."; """#;
    let mut command = command(&[file("input.ml", program)]);
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    child.stdin.take().unwrap().write_all(b"3\nalast").unwrap();
    assert_eq!(child.wait_with_output().unwrap().stdout, b"100last.");
}

#[test]
fn files_are_written_and_read() {
    let program = r#"
        let show n = print_int n; print_char ` `;;
        let value = ([Some 1.5; None], [|"a b"; ""|], ref (`c`, true, 1 lsl 70));;
        let c = open_out "data" in
          output_string c "line\n"; output_binary_int c (-2); show (pos_out c); output_value c value; close_out c;;
        let c = open_out_gen [sys__O_WRONLY; sys__O_APPEND] 0 "data" in output c "-yz-" 1 2; close_out c;;
        let c = open_in "data" and s = "....";;
        print_string (input_line c); show (input_binary_int c); show (compare (input_value c) value);;
        show (input c s 1 3); print_string s; show (in_channel_length c - pos_in c);;
        seek_in c 1; really_input c s 0 2; print_string s; close_in c;;
        try input_char c; () with sys__Sys_error why -> print_string why;;
        sys__remove "data"; open_in "data";;"#;
    let output = "9 line-2 0 2 .yz.0 inz.Bad file descriptor";
    let (status, actual, message) = run(&[file("files.ml", program)]);
    assert_eq!((status, &*actual), (2, output), "{message}");
    assert!(
        message.starts_with("files.ml: uncaught exception sys__Sys_error \"data: "),
        "{message}"
    );
}

#[test]
fn a_program_ends_quietly_when_nobody_reads() {
    let mut command = command(&[file("unread.ml", "for i = 1 to 1000000 do print_int i done")]);
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(141), Vec::new()));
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
