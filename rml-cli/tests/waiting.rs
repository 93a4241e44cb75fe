//! What the command does to answer soon after an edit.
#![cfg(target_os = "linux")]

#[path = "support/cache.rs"]
mod cache;

use std::fs::{self, File};
use std::io::{Read, Write};
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, SystemTime};

use tempfile::TempDir;

const RML: &str = env!("CARGO_BIN_EXE_rml");
/// Notes how each program is compiled, and keeps the last. `BEFORE_3` runs before it optimises one.
const RUSTC: &str = r#"#!/bin/sh
for argument; do case $argument in
  -Copt-level=*) level=${argument#*=} ;;
  */main.rs) cp "$argument" last.rs; printf $level >> levels; eval "eval \"\$BEFORE_$level\"" ;;
esac; done
exec rustc "$@"
"#;
/// Its frames fit in `STACK_MB` only if it is optimised.
const DEEP: &str = "datatype t = A of int | B of int * t
    relation deep: int => int =
      axiom deep 0 => 0
      rule deep(n - 1) => a --- deep n => (a * 3 + n * 5 + a / 7 + n / 11 + a % 13 + n % 17) % 1
    end";
const DEPTH: usize = 100_000;
const STACK_MB: &str = "8";

struct Folder(TempDir);

impl Folder {
    fn with(rules: &str) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        cache::fill_with_runtime(&folder.path("cache"));
        fs::write(folder.path("main.rml"), rules).unwrap();
        // A file that this process had written could still be open in another test's child.
        let write = ["-c", "printf %s \"$0\" > spy && chmod +x spy", RUSTC];
        assert!(folder.command("sh", &write).status().unwrap().success());
        folder
    }

    /// A program that is too large to be optimised at once. Its `main` has these premises.
    fn large(declarations: &str, premises: &str) -> Self {
        let padding = "x".repeat(40_000);
        Self::with(&format!(
            "{declarations} relation main = rule print \"{padding}\" --- main [_, _]
             rule {premises} --- main _ end"
        ))
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn text(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap_or_default()
    }

    fn command(&self, program: &str, arguments: &[&str]) -> Command {
        let mut command = Command::new(program);
        command.args(arguments).current_dir(self.0.path()).env("RUSTC", self.path("spy"));
        command.env("RML_CACHE_DIR", "cache").env("RML_STACK_MB", STACK_MB);
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    fn rml(&self, arguments: &[&str], input: &str) -> (i32, String, String) {
        let mut child = self.command(RML, arguments).spawn().unwrap();
        child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
        let ran = child.wait_with_output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        (ran.status.code().unwrap(), text(ran.stdout), text(ran.stderr))
    }

    fn has_in_cache(&self, part: &str) -> bool {
        let mut entries = self.path("cache").read_dir().unwrap().map(Result::unwrap);
        entries.any(|entry| entry.file_name().to_string_lossy().contains(part))
    }
}

fn comes_about(mut holds: impl FnMut() -> bool) -> bool {
    (0..1200).any(|_| {
        std::thread::sleep(Duration::from_millis(50));
        holds()
    })
}

/// Ends an endless program once this holds, and gives what it has printed.
fn run_until(mut child: Child, holds: impl Fn(&Child) -> bool) -> Vec<u8> {
    let waited = comes_about(|| child.try_wait().unwrap().is_some() || holds(&child));
    child.kill().unwrap();
    let ran = child.wait_with_output().unwrap();
    assert!(waited && ran.status.code().is_none(), "{}", String::from_utf8_lossy(&ran.stderr));
    ran.stdout
}

#[test]
fn a_short_run_is_not_optimised_but_a_build_is() {
    let folder = Folder::large("", "print 42");
    assert_eq!(folder.rml(&["run", "main.rml"], "").1, "42");
    assert_eq!(folder.rml(&["run", "main.rml"], ""), (0, "42".to_owned(), String::new()));
    assert_eq!(folder.rml(&["build", "main.rml", "-o", "out"], "").0, 0);
    assert_eq!(folder.text("levels"), "03");
}

#[test]
fn a_program_that_could_tell_two_runs_apart_is_optimised_at_once() {
    let extern_id = "extern relation id: () => u32 = \"std::process::id\"";
    for (declarations, premise) in [("", "clock() => _"), (extern_id, "id() => _")] {
        let folder = Folder::large(declarations, premise);
        let (status, _, errors) = folder.rml(&["run", "main.rml"], "");
        assert_eq!((status, folder.text("levels").as_str()), (0, "3"), "{errors}");
    }
}

#[test]
fn deep_recursion_goes_on_in_the_optimised_program() {
    let folder = Folder::large(DEEP, &format!("print \"before \" & print(deep {DEPTH})"));
    let (status, out, errors) = folder.rml(&["run", "main.rml"], "");
    assert_eq!((status, out.as_str()), (0, "before 0"), "{errors}");
    assert_eq!(folder.text("levels"), "03");
}

#[test]
fn without_an_optimised_program_the_stack_limit_is_reported() {
    let folder = Folder::large(DEEP, &format!("print \"before\" & deep {DEPTH} => _"));
    let ran = folder.command(RML, &["run", "main.rml"]).env("BEFORE_3", "exit 1").output().unwrap();
    assert_eq!((ran.status.code(), &ran.stdout[..]), (Some(2), &b"before"[..]));
    assert!(String::from_utf8_lossy(&ran.stderr).contains("past the stack limit of 8 MB"));
}

#[test]
fn the_optimised_program_gets_the_same_input_and_repeats_no_message() {
    let rules = format!("{DEEP} reduction step : t = axiom B(n, _) ==> A(deep n) end");
    let input = format!("B(1, A 1)\nnonsense\nB({DEPTH}, A 1)\nB(2, A 1)");
    let folder = Folder::with(&rules);
    let (status, out, errors) = folder.rml(&["step", "main.rml", "step"], &input);
    assert_eq!(folder.text("levels"), "03", "{errors}");
    let optimised = folder.rml(&["step", "main.rml", "step"], &input);
    assert_eq!(out.matches("A(0)").count(), 3, "{out}");
    assert_eq!(errors.matches("error").count(), 1, "{errors}");
    assert_eq!((status, out), (optimised.0, optimised.1));
    assert!(!folder.has_in_cache("input"));
}

const ENDLESS: &str = "relation spin: int => () = rule spin((n * 7 + 1) % 1000) --- spin n end";

#[test]
fn a_long_run_becomes_the_optimised_program() {
    let folder = Folder::large(ENDLESS, "print \"once\" & spin 0");
    let child = folder.command(RML, &["run", "main.rml"]).spawn().unwrap();
    let is_optimised = |child: &Child| {
        let running = fs::read_link(format!("/proc/{}/exe", child.id())).unwrap_or_default();
        // It gets time to print again.
        std::thread::sleep(Duration::from_millis(100));
        running.extension().is_none() && running.parent().is_some_and(|it| it.ends_with("cache"))
    };
    assert_eq!(run_until(child, is_optimised), b"once");
    assert_eq!(folder.text("levels"), "03");
}

#[test]
fn optimising_ends_with_the_run_and_comes_first_the_next_time() {
    let folder = Folder::large(ENDLESS, "spin 0");
    let mut command = folder.command(RML, &["run", "main.rml"]);
    let child = command.env("BEFORE_3", "exec sleep 600").spawn().unwrap();
    run_until(child, |_| folder.text("levels") == "03");
    assert!(comes_about(|| !folder.has_in_cache("rml-build-")));
    assert!(folder.rml(&["run", "main.rml", "a", "b"], "").1.starts_with("xxx"));
    assert_eq!(folder.text("levels"), "033");
}

#[test]
fn rustc_gets_only_what_main_reaches() {
    let folder = Folder::with(
        "datatype unseen = Unseen of unseen
         datatype key = Key of int
         datatype tree = Leaf of key | Fork of left: tree * right: tree | Never of tree * tree
         reduction step : tree = axiom Fork(a, _) ==> a end
         relation unreached = axiom unreached(Unseen x) => x end
         relation main =
           rule print(Fork(Leaf(Key 1), Leaf(Key 2))) & map_set(map_empty, Key 3, 4) => m &
             print(map_get(m, Key 3)) --- main _
         end",
    );
    assert_eq!(folder.rml(&["run", "main.rml"], "").1, "Fork(Leaf(Key(1)), Leaf(Key(2)))4");
    let rust = folder.text("last.rs");
    let unneeded = "Unseen unreached step never Read Hash Deref arbitrary text_traits";
    assert_eq!(unneeded.split(' ').find(|word| rust.contains(word)), None);
    assert_eq!(["PartialEq", "PartialOrd"].map(|it| rust.matches(it).count()), [1, 1]);
}

#[test]
fn a_goal_about_a_large_file_compiles_only_its_relation() {
    let axioms: String = (0..400).map(|n| format!("axiom table {n} => {} ", n * n)).collect();
    let folder = Folder::with(&format!(
        "relation table = {axioms} end relation double = axiom double n => n * 2 end"
    ));
    let query = |goal| folder.rml(&["query", "main.rml", goal], "");
    assert_eq!([query("double 4").1, query(" double(5)").1], ["8\n", "10\n"]);
    assert!(folder.text("levels") == "0" && !folder.text("last.rs").contains("fn table"));
    let (status, _, errors) = query("triple 4");
    assert!(status == 2 && errors.contains("one of: table, double"), "{errors}");
    assert_eq!(folder.rml(&["query", "main.rml"], "table 9\ndouble 1").1, "81\n2\n");
}

#[test]
fn the_cache_forgets_the_oldest_when_it_is_full() {
    let folder = Folder::with("relation main = axiom main _ end");
    let names = ["1", "2"].map(|digit| format!("rml-{}.quick", digit.repeat(32)));
    for (hours, name) in (1..).zip(&names) {
        let file = File::create(folder.path("cache").join(name)).unwrap();
        file.set_len(600 << 20).unwrap();
        file.set_modified(SystemTime::now() - Duration::from_secs(hours * 3600)).unwrap();
    }
    assert_eq!(folder.rml(&["run", "main.rml"], "").0, 0);
    assert_eq!(names.map(|name| folder.has_in_cache(&name)), [true, false]);
}

/// `script`, of util-linux, provides the terminal. rustc waits until the progress has been seen.
#[test]
fn a_terminal_shows_progress_and_keeps_none_of_it() {
    let folder = Folder::with("relation main = rule print \"done\" --- main _ end");
    let line = ["120", "script", "-qec", "exec \"$RML\" run main.rml", "/dev/null"];
    let mut command = folder.command("timeout", &line);
    command.env("RML", RML).env("TERM", "xterm").env("SHELL", "/bin/sh");
    let mut child =
        command.env("BEFORE_3", "while [ ! -e seen ]; do sleep 0.1; done").spawn().unwrap();
    let (mut shown, mut terminal) = (String::new(), child.stdout.take().unwrap());
    while !shown.contains("Compiling main.rml, 1 s") {
        let mut byte = [0];
        assert!(terminal.read_exact(&mut byte).is_ok(), "{shown:?}");
        shown.push(byte[0].into());
    }
    File::create(folder.path("seen")).unwrap();
    terminal.read_to_string(&mut shown).unwrap();
    assert!(child.wait().unwrap().success());
    assert!(!shown.contains('\n') && shown.ends_with("\r\x1b[Kdone"), "{shown:?}");
}
