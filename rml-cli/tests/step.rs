//! `rml step`. The tests share three programs, since each costs a run of rustc.

#[path = "support/cache.rs"]
mod cache;

use std::collections::BTreeSet;
use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::sync::Once;

const RULES: &str = "
datatype exp = Num of int | Text of string | Add of exp * exp | Or of exp * exp | Loop | Up of exp

dynamic V = Num _ | Text _
context E = BOX | Add(E, _) | Add(_, E)

reduction calc : exp =
  axiom add: Add(Num a, Num b) ==> Num(a + b)
  axiom left: Or(a, _) ==> a
  axiom right: Or(_, b) ==> b
  axiom spin: Loop ==> Loop
  axiom grow: Up e ==> Up(Add(e, e))
  axiom same: Add((v : V), Text \"\") ==> v

  inference eval:
    e ==> e'
    ---------------------
    (c : E) e |==> c e'
end

reduction count : int =
  axiom up: n when n != 0 ==> n + 1
end

entity cell : mutable int = 0
entity out : emitted int list

val two = Num 2

transition race : exp =
  strict Add(V, V)
  axiom take: Up(Num n) -> Num old with cell = old -> n
  axiom say: Or(Num n, e) -> e with out = [n]
  axiom sum: Add(Num a, Num b) -> Num(a + b)
end";

/// One copy for all tests, so that they compile each program once.
fn rules() -> PathBuf {
    static PREPARED: Once = Once::new();
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("step");
    PREPARED.call_once(|| {
        let _ = fs::remove_dir_all(&folder);
        cache::fill_with_runtime(&folder.join("cache"));
        fs::write(folder.join("calc.rml"), RULES).unwrap();
        for name in ["calc", "count", "race"] {
            let built = spawn(&folder.join("calc.rml"), &[name]).wait_with_output().unwrap();
            assert!(built.status.success(), "{}", String::from_utf8_lossy(&built.stderr));
        }
    });
    folder.join("calc.rml")
}

fn spawn(rules: &Path, arguments: &[&str]) -> Child {
    Command::new(env!("CARGO_BIN_EXE_rml"))
        .arg("step")
        .arg(rules)
        .args(arguments)
        .current_dir(rules.parent().unwrap())
        .env("RML_CACHE_DIR", "cache")
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap()
}

/// The status, the output and the errors.
fn step_on(input: &[u8], arguments: &[&str]) -> (i32, String, String) {
    let mut child = spawn(&rules(), arguments);
    child.stdin.take().unwrap().write_all(input).unwrap();
    let ran = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (ran.status.code().unwrap(), text(ran.stdout), text(ran.stderr))
}

fn step(arguments: &[&str]) -> String {
    let (status, out, errors) = step_on(b"", arguments);
    assert_eq!(status, 0, "{errors}");
    out
}

#[test]
fn a_trace_names_its_rules_and_says_how_it_ends() {
    assert_eq!(
        step(&["calc", "Add(Or(Num 1, Loop), Num 2);"]),
        "Add(Or(Num(1), Loop), Num(2))\n  ==>  by left,eval\nAdd(Num(1), Num(2))\n  \
         ==>  by add,eval\nNum(3)\n  value after 2 steps\n"
    );
    assert!(step(&["calc", r#"Add(Text "a", Num 1)"#]).ends_with("\n  stuck after 0 steps\n"));
    assert_eq!(step(&["count", "-1"]), "-1\n  ==>  by up\n0\n  normal form after 1 step\n");
}

#[test]
fn a_run_is_cut_only_if_it_could_go_on() {
    assert!(step(&["count", "-3", "--max-steps=3"]).ends_with("0\n  normal form after 3 steps\n"));
    assert!(step(&["count", "-3", "--max-steps=2"]).contains("\n-1\n  cut after 2 steps"));
}

#[test]
fn a_seed_repeats_its_run_and_others_differ() {
    let run = |seed: u32| step(&["calc", "Or(Num 1, Or(Num 2, Num 3))", &format!("--seed={seed}")]);
    let runs: Vec<_> = (0..12).map(run).collect();
    assert_eq!(runs[..3], [run(0), run(1), run(2)]);
    assert_eq!(BTreeSet::from_iter(runs).len(), 3);
}

#[test]
fn bad_terms_are_located_and_the_rest_still_run() {
    let input = b"Num 1; Text \"\\\";(\";; Nim 2\n\nAdd(Num 3,\n  4)\nText \"open\nText \"\xff\"\n\
        Text \"a\\\n \\b\"\nAdd(Num 5; Num 6\nAdd(";
    let (status, out, errors) = step_on(input, &["calc"]);
    let terms: Vec<_> = out.lines().step_by(3).collect();
    assert_eq!(terms, ["Num(1)", r#"Text("\";(")"#, "Text(\"ÿ\")", r#"Text("ab")"#, "Num(6)"]);
    let places: Vec<_> = errors.lines().filter_map(|line| line.split("<stdin>:").nth(1)).collect();
    assert_eq!((status, places), (1, vec!["1:22", "4:3", "5:11", "9:10", "10:5"]));
}

#[test]
fn a_term_is_answered_before_the_input_ends() {
    let mut child = spawn(&rules(), &["count"]);
    child.stdin.as_ref().unwrap().write_all(b"0\n").unwrap();
    let answer = BufReader::new(child.stdout.as_mut().unwrap()).lines().nth(1);
    assert_eq!(answer.unwrap().unwrap(), "  normal form after 0 steps");
    assert!(child.wait().unwrap().success());
}

#[test]
fn a_graph_visits_each_term_once_and_lists_the_normal_forms() {
    let out = step(&["calc", r#"Add(Or(Num 1, Text "a"), Or(Num 2, Loop))"#, "--graph"]);
    assert_eq!(
        out.lines().skip(1).collect::<Vec<_>>(),
        [
            "  ==>*  10 terms, 16 steps, 2 normal forms",
            r#"stuck: Add(Text("a"), Num(2))"#,
            "value: Num(3)"
        ]
    );
}

#[test]
fn an_endless_graph_is_cut_and_says_so() {
    assert!(step(&["count", "1", "--graph"]).contains("cut after exploring 100000 terms"));
    assert!(step(&["count", "-9", "--graph", "--max-steps=8"]).contains("1 unexplored term"));
    assert!(step(&["count", "-9", "--graph", "--max-steps=9"]).ends_with("normal form: 0\n"));
    let (_, _, listing) = step_on(b"Up Loop", &["calc", "--graph", "--format=dot"]);
    assert!(listing.contains("cut after 8 MB of terms"), "{listing}");
}

#[test]
fn terms_stay_text_in_pictures() {
    let term = r#"Or(Text "</svg>&\"\n", Loop)"#;
    let dot = step(&["calc", term, "--graph", "--format=dot"]);
    assert!(dot.starts_with("digraph steps {\n") && dot.ends_with("\n}\n"));
    assert!(dot.contains(r##"1 [label="#1 value\lText(\"</svg>&amp;\\\"\\n\")\l""##), "{dot}");
    assert!(dot.contains(r#"2 -> 2 [label=" spin,eval \l""#), "{dot}");

    assert!(step(&["calc", term, "--graph", "-o", "page.html"]).contains("3 terms, 3 steps"));
    let page = fs::read_to_string(rules().with_file_name("page.html")).unwrap();
    assert_eq!(page, step(&["calc", term, "--graph", "--format=html"]));
    assert!(page.contains(r#"class="node value"><title>Text("&lt;/svg&gt;&amp;\"\n")</title>"#));
    assert_eq!((page.matches("</svg>").count(), page.matches("://").count()), (1, 0));
}

#[test]
fn mistakes_leave_files_as_they_were() {
    let kept = rules().with_file_name("kept.dot");
    fs::write(&kept, "mine").unwrap();
    let lines = [
        ("calc Lop --graph -o kept.dot", 1),
        ("calc --graph -o kept.dot", 1),
        ("calk Loop --graph -o kept.dot", 1),
        ("calc Loop --graph -o missing/new.dot", 1),
        ("calc Loop -o kept.dot", 2),
        ("calc Loop --graph --seed 1 -o kept.dot", 2),
        ("calc Loop --graph -o new.png", 2),
        ("calc Loop --graph --format dot -o calc.rml", 2),
    ];
    for (line, status) in lines {
        let ran = step_on(b"", &line.split(' ').collect::<Vec<_>>());
        assert!(ran.0 == status && ran.2.contains("error: "), "{line}: {ran:?}");
    }
    assert_eq!([kept, rules()].map(|file| fs::read_to_string(file).unwrap()), ["mine", RULES]);
}

#[test]
fn a_transition_shows_its_entities_and_every_interleaving() {
    assert_eq!(
        step(&["race", "Up(Num 5)"]),
        "Up(Num(5))\n  ==>  by take\nNum(0)\n  with cell = 5\n  value after 1 step\n  with cell = 5\n"
    );
    let outcomes = step(&["race", "Add(Up(Num 1), Up(Num 2))", "--graph"]);
    for outcome in ["Num(1)\n  with cell = 2", "Num(2)\n  with cell = 1"] {
        assert!(outcomes.contains(outcome), "{outcomes}");
    }
}

#[test]
fn a_term_can_name_a_val() {
    assert_eq!(step(&["calc", "Add(two, two)"]), step(&["calc", "Add(Num 2, Num 2)"]));
    let (status, _, errors) = step_on(b"Add(two, three)", &["calc"]);
    assert!(status == 1 && errors.contains("<stdin>:1:10\n"), "{errors}");
}

#[test]
fn each_step_shows_its_own_emission() {
    let run = step(&["race", "Or(Num 1, Or(Num 1, Or(Num 2, Loop)))"]);
    let emitted: Vec<_> = run.lines().filter_map(|it| it.strip_prefix("  with out = ")).collect();
    assert_eq!(emitted, ["[1]", "[1]", "[2]", "[1, 1, 2]"]);
}

#[test]
fn terms_are_decoded_as_files_are() {
    let text = "\u{feff}Text \"é\"\rNum 1\r\n";
    let wide: Vec<_> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for input in [text.as_bytes(), &wide, b"Text \"\xe9\"\nNum 1\x1a"] {
        assert_eq!(step_on(input, &["calc"]), step_on("Text \"é\";Num 1".as_bytes(), &["calc"]));
    }
}

#[test]
fn closed_standard_error_stops_nothing() {
    let mut child = spawn(&rules(), &["calc"]);
    drop(child.stderr.take());
    child.stdin.take().unwrap().write_all(b"Nim 1\nNum 2").unwrap();
    let ran = child.wait_with_output().unwrap();
    assert!(ran.status.code() == Some(1) && ran.stdout.starts_with(b"Num(2)"), "{ran:?}");
}
