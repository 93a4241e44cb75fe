//! The `rml` command, run from an empty folder with a cache of its own.

#[path = "support/cache.rs"]
mod cache;

use std::fs;
use std::path::PathBuf;
use std::process::{Command, Output, Stdio};

use tempfile::TempDir;

const ECHO: &str = "relation main = rule print args --- main args end";

struct Folder(TempDir);

struct Ran {
    status: i32,
    out: String,
    errors: String,
}

impl From<Output> for Ran {
    fn from(output: Output) -> Self {
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self {
            status: output.status.code().unwrap(),
            out: text(output.stdout),
            errors: text(output.stderr),
        }
    }
}

impl Folder {
    fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self(tempfile::Builder::new().prefix("règles et ").tempdir().unwrap());
        files.iter().for_each(|(name, text)| folder.write(name, text));
        folder
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, text: &str) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), text).unwrap();
    }

    fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_rml"));
        command
            .args(line.split_whitespace())
            .current_dir(self.0.path())
            .env("RML_CACHE_DIR", self.path("cache"));
        command
    }

    fn rml(&self, line: &str) -> Ran {
        self.command(line).output().unwrap().into()
    }
}

#[test]
fn check_tells_bad_input_from_misuse() {
    let folder = Folder::with(&[
        ("good.rml", ECHO),
        ("bad.rml", "val x = y"),
        ("warns.rml", "relation f = axiom f x end"),
    ]);
    let lines = [
        "check good.rml warns.rml",
        "check good.rml bad.rml",
        "check missing.rml",
        "check --deny-warnings warns.rml",
        "check",
        "check -A nonsense good.rml",
        "frobnicate",
    ];
    assert_eq!(lines.map(|line| folder.rml(line).status), [0, 1, 1, 1, 2, 2, 2]);
    let ran = folder.rml("check bad.rml");
    assert!(ran.out.is_empty() && ran.errors.contains("bad.rml:1:9"));
    assert_eq!(folder.rml("check --deny-warnings -A unused-variable warns.rml").errors, "");
    assert!(
        folder.rml("check --determinacy good.rml").out.contains("good.rml:1: main\n  cannot fail")
    );
}

#[test]
fn run_compiles_only_when_something_has_changed() {
    let main = "with \"parts/name.rml\" relation main = rule print Name.text & print args --- main args end";
    let folder = Folder::with(&[("main.rml", main), ("parts/name.rml", "val text = \"one\"")]);
    cache::fill_with_runtime(&folder.path("cache"));
    let run = || {
        let ran = folder.rml("run main.rml -- a -b");
        (ran.out, ran.errors.contains("Compiling main.rml"))
    };
    assert_eq!(run(), (r#"one["a", "-b"]"#.to_owned(), true));
    assert_eq!(run(), (r#"one["a", "-b"]"#.to_owned(), false));
    folder.write("parts/name.rml", "val text = \"two\"");
    assert_eq!(run(), (r#"two["a", "-b"]"#.to_owned(), true));
    assert_eq!(folder.rml("build main.rml -o program").errors, "");
    assert_eq!(Command::new(folder.path("program")).output().unwrap().stdout, b"two[]");
}

#[test]
fn runs_at_once_share_a_cache() {
    let folder = Folder::with(&[("main.rml", ECHO)]);
    let children: Vec<_> = (0..3)
        .map(|_| {
            folder
                .command("run main.rml x")
                .stdout(Stdio::piped())
                .stderr(Stdio::piped())
                .spawn()
                .unwrap()
        })
        .collect();
    children
        .into_iter()
        .for_each(|child| assert_eq!(child.wait_with_output().unwrap().stdout, b"[\"x\"]"));
    assert_eq!(folder.path("cache").read_dir().unwrap().count(), 2, "a runtime and a program");
}

#[test]
fn failure_and_runaway_recursion_keep_what_was_printed() {
    let source = "relation deeper = axiom deeper n => deeper n + 1 end
        relation main = rule print \"before\" & deeper 0 => _ --- main [_] rule print \"caught\" --- main _ => fail end";
    let folder = Folder::with(&[("main.rml", source)]);
    cache::fill_with_runtime(&folder.path("cache"));
    let failed = folder.rml("run main.rml");
    assert_eq!((failed.status, failed.out.as_str()), (1, "caught"));
    let ran =
        Ran::from(folder.command("run main.rml x").env("RML_STACK_MB", "16").output().unwrap());
    assert_eq!((ran.status, ran.out.as_str()), (2, "before"));
    assert!(
        ran.errors.contains("recursion in `deeper` went past the stack limit of 16 MB"),
        "{}",
        ran.errors
    );
}

#[test]
fn imports_are_found_beside_the_importer_and_then_along_the_path() {
    let files = [
        ("app/main.rml", "with \"a.rml\" val x = A.x"),
        ("lib/a.rml", "with \"b.rml\" val x = [B.x]"),
        ("lib/b.rml", "val x = 1"),
        ("other/b.rml", "broken"),
    ];
    let folder = Folder::with(&files);
    assert_eq!(folder.rml("check app/main.rml").status, 1);
    assert_eq!(folder.rml("check -I other -I lib app/main.rml").errors, "");
}

#[test]
fn gen_never_destroys_a_file() {
    let folder = Folder::with(&[
        ("main.rml", ECHO),
        ("bad.rml", "val x = y"),
        ("mine.rs", "// edited"),
        ("io.rml", "module Io: relation put: string => () end"),
    ]);
    assert_eq!(folder.rml("gen main.rml -o out.rs").status, 0);
    assert_eq!(fs::read_to_string(folder.path("out.rs")).unwrap(), folder.rml("gen main.rml").out);
    assert_eq!(
        ["gen bad.rml -o new.rs", "gen main.rml -o main.rml", "gen io.rml --stubs -o mine.rs"]
            .map(|line| folder.rml(line).status),
        [1, 2, 2]
    );
    assert!(!folder.path("new.rs").exists());
    assert_eq!(
        ["main.rml", "mine.rs"].map(|name| fs::read_to_string(folder.path(name)).unwrap()),
        [ECHO, "// edited"]
    );
}

#[test]
fn an_executable_cannot_have_an_interface_without_a_body() {
    let main = "with \"io.rml\" relation main = rule Io.put \"\" --- main _ end";
    let folder = Folder::with(&[
        ("main.rml", main),
        ("io.rml", "module Io: relation put: string => () end"),
    ]);
    assert_eq!(folder.rml("check main.rml").status, 0);
    assert!(folder.rml("run main.rml").errors.contains("`Io` is only an interface"));
}

#[test]
fn a_missing_toolchain_is_explained() {
    let ran = Ran::from(
        Folder::with(&[("main.rml", ECHO)])
            .command("run main.rml")
            .env("RUSTC", "no-such-rustc")
            .output()
            .unwrap(),
    );
    assert!(ran.status == 1 && ran.errors.contains("needs a Rust toolchain"), "{}", ran.errors);
}

#[test]
fn gen_prints_the_program_after_a_pass() {
    let folder = Folder::with(&[("main.rml", "relation next = axiom next n => n + 1 end")]);
    assert!(folder.rml("gen main.rml --after infer").out.contains("next: int => int"));
    let wrong = folder.rml("gen main.rml --after inference");
    assert!(wrong.status == 1 && wrong.errors.contains("there are resolve, infer"));
}

#[test]
fn build_replaces_no_file_that_it_was_not_told_to() {
    let folder = Folder::with(&[("calc", "mine"), ("calc.v2.rml", ECHO), ("calc.v3", ECHO)]);
    cache::fill_with_runtime(&folder.path("cache"));
    assert_eq!(
        [folder.rml("build calc.v2.rml").status, folder.rml("build calc.v3").status],
        [0, 2]
    );
    assert!(folder.path("calc.v2").exists());
    assert_eq!(fs::read_to_string(folder.path("calc")).unwrap(), "mine");
    fs::remove_file(folder.path("calc")).unwrap();
    assert_eq!([(); 2].map(|()| folder.rml("build calc.v3").status), [0, 0]);
}

/// A `rustc` that sends a signal to the command, and outlasts it.
#[cfg(unix)]
fn run_until_signal(folder: &Folder, signal: &str) -> Command {
    let script = format!(
        "#!/bin/sh\n[ $1 = -vV ] && exit\nkill -{signal} $PPID\n\
         for _ in $(seq 50); do kill -0 $PPID && sleep 0.1; done"
    );
    // A file that this process had written could still be open in another test's child.
    let write = "printf %s \"$0\" > rustc && chmod +x rustc";
    Command::new("sh").args(["-c", write, &script]).current_dir(folder.path("")).status().unwrap();
    let mut command = folder.command("run main.rml");
    command.env("RUSTC", folder.path("rustc"));
    command
}

#[test]
#[cfg(unix)]
fn a_stopped_build_leaves_no_folder_for_good() {
    let folder = Folder::with(&[("main.rml", ECHO)]);
    let entries = || folder.path("cache").read_dir().unwrap().count();
    run_until_signal(&folder, "KILL").output().unwrap();
    assert_eq!(entries(), 2);
    let status = run_until_signal(&folder, "INT").output().unwrap().status;
    assert_eq!(entries(), 0, "{status}");
}

#[test]
#[cfg(unix)]
fn a_relative_xdg_cache_home_is_ignored() {
    let folder = Folder::with(&[("main.rml", ECHO)]);
    let mut command = folder.command("run main.rml");
    command.env_remove("RML_CACHE_DIR").env("XDG_CACHE_HOME", "here").env("RUSTC", "false");
    command.env("HOME", folder.path("home")).output().unwrap();
    assert!(folder.path("home/.cache/rml").exists() && !folder.path("here").exists());
}
