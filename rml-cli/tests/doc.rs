//! `rml doc`, on the files in `doc/`, on the examples, and on rules too large for a page.

mod support;

use std::fs;
use std::path::Path;
use std::process::Command;

use support::{assert_compiles, assert_only_tags, between, outcome};

fn doc(file: impl AsRef<Path>, arguments: &[&str]) -> (i32, String, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_rml"));
    command.current_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/doc"));
    outcome(command.arg("doc").arg(file.as_ref()).args(arguments))
}

fn typeset(file: impl AsRef<Path>, format: &str) -> String {
    let (status, text, errors) = doc(file, &["--format", format, "--imports"]);
    assert_eq!(status, 0, "{errors}");
    text
}

#[test]
fn every_kind_of_declaration_is_typeset() {
    let latex = typeset("styles.rml", "latex");
    insta::assert_snapshot!("latex", between(&latex, "\\begin{document}", "\\end{document}"));
    assert_compiles(&latex);
    insta::assert_snapshot!("html", between(&typeset("styles.rml", "html"), "<body>", "</body>"));
}

#[test]
fn imported_modules_are_left_out_unless_asked_for() {
    let (_, alone, _) = doc("styles.rml", &["--format", "html"]);
    assert!(alone.contains("which imports Syntax") && !alone.contains("binds a variable"));
    assert!(typeset("styles.rml", "html").contains("binds a variable"));
}

#[test]
fn names_strings_and_comments_stay_text() {
    let latex = typeset("awkward.rml", "latex");
    assert!(latex.is_ascii() && !latex.contains("\\input") && !latex.contains("^^"));
    assert_eq!(latex.matches("\\end{document}").count(), 1);
    insta::assert_snapshot!("escaped", between(&latex, "\\begin{document}", "\\end{document}"));
    assert_compiles(&latex);

    let html = typeset("awkward.rml", "html");
    let tags = "nav main a b h1 h2 p br div span small code var sub figure figcaption";
    assert_only_tags(between(&html, "<body>", "</body>"), tags);
    for text in ["&lt;script&gt;alert(1)", "&amp;amp;", "变量 🙂", "<var>τ</var>′<sub>2</sub>"]
    {
        assert!(html.contains(text), "{text}");
    }
}

#[test]
fn every_character_compiles_in_a_comment_and_in_a_string() {
    let ranges = ('\x01'..='\u{52f}').chain('\u{1e00}'..='\u{2300}').chain('\u{27c0}'..='\u{2800}');
    let all: Vec<char> = ranges.filter(|it| !"\n\r\"\\".contains(*it)).collect();
    let lines = all.chunks(20).map(String::from_iter).enumerate();
    let rules: String =
        lines.map(|(n, text)| format!("// {text}\nval v{n} = \"{text}\" // {text}\n")).collect();
    let latex = latex_of(&rules);
    assert!(latex.chars().all(|it| it == '\n' || it == ' ' || it.is_ascii_graphic()));
    assert_compiles(&latex);
}

fn latex_of(rules: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("a_b %#1.rml");
    fs::write(&file, rules).unwrap();
    typeset(file, "latex")
}

#[test]
fn a_sequence_has_an_overbar() {
    let latex = latex_of(
        "datatype ty = Tuple of ty list
         judgement sub : |- ty <: ty = rule (s <: t) ... --- Tuple [s ...] <: Tuple [t ...] end",
    );
    assert!(latex.contains(r"([\rmlbar{$s$}])~$<$:~"), "{latex}");
    assert_compiles(&latex);
}

#[test]
fn large_rules_keep_within_the_page() {
    let many = |count: usize, gap: &str, item: fn(usize) -> String| {
        (0..count).map(item).collect::<Vec<_>>().join(gap)
    };
    let long = "long".repeat(700);
    let latex = latex_of(&format!(
        "(* {long} {} *)
        datatype {long} = S of {long} | {}
        val deep = {}C0{}
        val text = \"{}\"
        relation {long}_r =
          rule {long}: {} --- {long}_r({long}_v) => [{}]
          axiom {long}_r _ => []
        end
        relation many = {} end",
        "word ".repeat(5000),
        many(300, " | ", |n| format!("C{n}")),
        "S(".repeat(600),
        ")".repeat(600),
        "some text ".repeat(1000),
        many(400, " & ", |n| format!("int_add({n}, 1) => x{n}")),
        many(400, ", ", |n| format!("x{n}")),
        many(300, "\n", |n| format!("axiom many {n} => {n}")),
    ));
    assert_eq!(latex.matches("int\\_add").count(), 400);
    assert!(latex.lines().all(|line| line.len() < 5000));
    assert_compiles(&latex);
}

#[test]
fn examples_compile() {
    // These are links, which packaging follows.
    let examples = Path::new("examples");
    for file in ["petrol/compile.rml", "typol/mini-ml.rml", "reductions/need.rml"] {
        let latex = typeset(examples.join(file), "latex");
        assert!(latex.matches("\\rmlinfer{").count() > 10, "{file}");
        assert_compiles(&latex);
    }
}

#[test]
fn an_output_is_written_only_for_a_file_that_checks() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name).to_str().unwrap().to_owned();
    let (bad, good, output) = (path("bad.rml"), path("good.rml"), path("out.tex"));
    fs::write(&bad, "val x = y").unwrap();
    fs::write(&good, "").unwrap();
    assert_eq!(doc(&bad, &["-o", &output]).0, 1);
    assert!(!Path::new(&output).exists());

    assert_eq!(doc(&good, &[]).0, 2);
    assert_eq!(doc(&good, &["-o", &path("out.pdf")]).0, 2);
    assert_eq!(doc(&good, &["--format", "html", "-o", &good]).0, 2);
    assert_eq!(doc(&good, &["-o", &output]), (0, String::new(), String::new()));
    assert_compiles(&fs::read_to_string(output).unwrap());
}
