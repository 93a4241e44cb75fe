//! The tool as its users run it, and the page that describes it.

use std::fs;
use std::path::Path;
use std::process::Command;

/// Whether it succeeds, and all that it prints.
fn knob(folder: &str, file: &str) -> (bool, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_knob"));
    let output = command.current_dir(folder).arg(file).env("USER", "web").output().unwrap();
    assert!(matches!(output.status.code(), Some(0 | 1)), "{output:?}");
    (output.status.success(), String::from_utf8([output.stdout, output.stderr].concat()).unwrap())
}

fn run(name: &str, text: &str) -> (bool, String) {
    fs::write(Path::new(env!("CARGO_TARGET_TMPDIR")).join(name), text).unwrap();
    knob(env!("CARGO_TARGET_TMPDIR"), name)
}

/// Each case marks the text that its error must underline.
fn assert_errors(name: &str, cases: &[(&str, &str)]) {
    for (marked, words) in cases {
        let [before, inside, _] = marked.split(['«', '»']).collect::<Vec<_>>()[..] else {
            panic!()
        };
        let (is_success, printed) = run(name, &marked.replace(['«', '»'], ""));
        let carets = format!("|{} {} ", " ".repeat(before.len()), "^".repeat(inside.len().max(1)));
        assert!(!is_success && printed.contains(words) && printed.contains(&carets), "{printed}");
        assert_eq!(printed.matches("error: ").count(), 1, "{printed}");
    }
}

#[test]
fn syntax_errors() {
    assert_errors(
        "syntax.knob",
        &[
            ("let x = 1 + «*» 2", "expected an expression"),
            ("let x = (1 «l»et y = 2", "expected `)`"),
            ("let «i»f = 1", "expected a name"),
            ("let x = [1 «2»]", "expected `,`"),
            ("let x = «9»9999999999999999999", "a smaller number"),
            ("let x = 1 «)»", "expected `let`"),
        ],
    );
    assert!(
        run("deep.knob", &format!("let x = {}", "[".repeat(100_000))).1.contains("less nesting")
    );
}

#[test]
fn type_errors() {
    assert_errors(
        "types.knob",
        &[
            ("let x = if «1 + 2» then 3 else 4", "expected bool, found int"),
            ("let x = [[1], «[true]»]", "expected [int], found [bool]"),
            ("let f(a) = a let x = «f(1, 2)»", "expected 1, found 2"),
            ("let f(a) = a let x = «f»", "`f` is a function"),
            ("let x = 1 let «x» = 2", "defined twice"),
            ("let f(a) = f(«[a]»)", "expected _, found [_]"),
            // The uses of a definition with an error draw no more.
            ("let x = «y» let z = x + 1", "`y` is not defined"),
        ],
    );
}

#[test]
fn errors_while_running() {
    assert_errors(
        "running.knob",
        &[
            ("let x = 1 + «4 / 0»", "division by zero"),
            ("let up(n) = up(«n * 2») let x = up(1)", "too large"),
            ("let x = \"a\" ++ «env(\"KNOB_UNSET\")»", "`KNOB_UNSET` is not set"),
        ],
    );
}

#[test]
fn settings_become_json() {
    let text = "let sum(n, s) = if n == 0 then s else sum(n - 1, s + n)
        let a = [sum(100000, 0), 7 - 2 - 1]  let b = env(\"USER\") == \"web\"  let c = []";
    let json: serde_json::Value = serde_json::from_str(&run("json.knob", text).1).unwrap();
    assert_eq!(json, serde_json::json!({ "a": [5_000_050_000_i64, 4], "b": true, "c": [] }));
}

#[test]
fn mangled_samples_never_crash_it() {
    let text = fs::read_to_string("samples/server.knob").unwrap();
    for cut in (0..text.len()).step_by(3) {
        let (is_success, printed) =
            run("mangled.knob", &format!("{}é{}", &text[..cut], &text[cut + 1..]));
        assert!(is_success || printed.contains("--> mangled.knob:"), "{printed}");
    }
}

#[test]
fn the_manual_quotes_its_files_and_its_output() {
    let files = ["src", "samples"].into_iter().flat_map(|folder| fs::read_dir(folder).unwrap());
    let mut real: String =
        files.map(|it| fs::read_to_string(it.unwrap().path()).unwrap()).collect();
    real.extend(
        ["server.knob", "mistakes.knob", "empty-pool.knob"].map(|it| knob("samples", it).1),
    );
    let words = |text: &str| text.split_whitespace().collect::<String>();
    for page in ["../../docs/shipping.md", "../../README.md"] {
        let text = fs::read_to_string(page).unwrap();
        let blocks = text.split("```").skip(1).step_by(2).map(|it| it.split_once('\n').unwrap().1);
        let quoted: Vec<_> =
            blocks.filter(|it| page.contains("docs") || it.contains(".knob")).collect();
        assert!(!quoted.is_empty());
        quoted.iter().for_each(|block| assert!(words(&real).contains(&words(block)), "{block}"));
    }
}
