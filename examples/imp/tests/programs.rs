use std::path::Path;
use std::process::Command;

/// The output, and the message after the file's name.
fn run(name: &str, program: &str) -> (String, String) {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name).with_extension("imp");
    std::fs::write(&path, program).unwrap();
    let output = Command::new(env!("CARGO_BIN_EXE_imp")).arg(&path).output().unwrap();
    assert_eq!(output.status.success(), output.stderr.is_empty());
    let message = String::from_utf8(output.stderr).unwrap();
    let message = message.trim_start_matches(&format!("{}: ", path.display())).trim_end();
    (String::from_utf8(output.stdout).unwrap(), message.to_owned())
}

#[test]
fn the_sample_runs() {
    let (output, message) = run("sample", include_str!("../programs/numbers.imp"));
    assert_eq!((&*output, &*message), ("15511210043330985984000000\n2\n3\n5\n7\n11\n", ""));
}

#[test]
fn scope_is_static_and_arguments_are_copied() {
    let program = "var x := 1
        proc show(y) y := y + x print y end
        if 0 < x then var x := 10 show(x) print x end
        print x";
    assert_eq!(run("scope", program).0, "11\n10\n1\n");
}

#[test]
fn division_by_zero_ends_the_program() {
    let (output, message) =
        run("zero", "if 0 < 1 or 1 / 0 = 1 then print 1 end print 1 / 0 print 2");
    assert_eq!((&*output, &*message), ("1\n", "division by zero"));
}

#[test]
fn an_ill_typed_program_does_not_run() {
    for rest in [
        "print y",
        "x := x < 1",
        "while x do end",
        "x(1)",
        "if x = 1 then var y := 1 end print y",
        "proc p(n) print n end p(x = 1)",
        "proc p(n) end print p",
    ] {
        let (output, message) = run("ill-typed", &format!("var x := 1 print x {rest}"));
        assert_eq!((&*output, &*message), ("", "the program is ill-typed"), "{rest}");
    }
}

#[test]
fn a_syntax_error_is_located() {
    assert_eq!(run("syntax", "print 1\nvar if := 2").1, "error at 2:5: expected a name");
}
