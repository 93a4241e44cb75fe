//! Whole crates that use the macros. rustc compiles each against the runtime that cargo has just built.
//!
//! `ui/NAME.rs` has a mistake, and `ui/NAME.snap` is what rustc says of it.
//! `crates/NAME.rs` compiles, and prints `crates/NAME.stdout`.

#![cfg(feature = "macros")]

use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::sync::LazyLock;
use std::{env, fs};

fn scratch() -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("crates");
    fs::create_dir_all(&folder).unwrap();
    folder
}

/// The executable goes into [`scratch`].
fn rustc(file: &Path, runtime: &Path) -> Output {
    let mut command = Command::new(env::var_os("RUSTC").unwrap_or("rustc".into()));
    command.args(["--edition=2024", "--color=never", "--out-dir"]).arg(scratch()).arg(file);
    command.arg("-L").arg(runtime.parent().unwrap());
    command.arg(format!("--extern=rml_runtime={}", runtime.display())).output().unwrap()
}

/// Cargo keeps one library for each set of features. This is the newest that has the macros.
static RUNTIME: LazyLock<PathBuf> = LazyLock::new(|| {
    let beside = env::current_exe().unwrap().parent().unwrap().read_dir().unwrap();
    let mut libraries: Vec<_> = beside.map(|entry| entry.unwrap().path()).collect();
    libraries.retain(|path| {
        let name = path.file_name().unwrap().to_string_lossy();
        name.starts_with("librml_runtime-") && name.ends_with(".rlib")
    });
    libraries.sort_by_key(|path| path.metadata().unwrap().modified().unwrap());
    let probe = scratch().join("probe.rs");
    fs::write(&probe, "rml_runtime::rml! {} fn main() {}").unwrap();
    libraries.into_iter().rfind(|library| rustc(&probe, library).status.success()).unwrap()
});

fn crates(folder: &str) -> Vec<PathBuf> {
    let entries = Path::new(folder).read_dir().unwrap();
    let mut files: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
    files.retain(|file| file.extension().is_some_and(|extension| extension == "rs"));
    assert!(!files.is_empty());
    files
}

#[test]
fn errors_mark_the_users_tokens() {
    for file in crates("tests/ui") {
        let output = rustc(&file, &RUNTIME);
        assert!(!output.status.success(), "{} compiles", file.display());
        let errors = String::from_utf8(output.stderr).unwrap();
        let (errors, _) = errors.split_once("error: aborting").unwrap();
        // Where an item lies in the runtime is no part of the message.
        let lines = errors.lines().filter(|line| !line.contains("rml-runtime/src"));
        let errors = lines.collect::<Vec<_>>().join("\n");
        insta::with_settings!({ snapshot_path => "ui", prepend_module_to_snapshot => false, omit_expression => true }, {
            insta::assert_snapshot!(file.file_stem().unwrap().to_str(), errors);
        });
    }
}

/// `RML_CASE` selects the crates that have it in their name.
#[test]
fn crates_print_what_they_should() {
    let wanted = env::var("RML_CASE").unwrap_or_default();
    let mut failures = Vec::new();
    for file in crates("tests/crates") {
        let name = file.file_stem().unwrap().to_str().unwrap();
        if !name.contains(&wanted) {
            continue;
        }
        let mut output = rustc(&file, &RUNTIME);
        if output.status.success() {
            output = Command::new(scratch().join(name)).output().unwrap();
        }
        let expected = fs::read_to_string(file.with_extension("stdout")).unwrap();
        let [printed, errors] =
            [&output.stdout, &output.stderr].map(|it| String::from_utf8_lossy(it));
        if !output.status.success() || printed != expected {
            failures.push(format!(
                "{name}: {}\n{errors}printed:\n{printed}expected:\n{expected}",
                output.status
            ));
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn a_captured_variable_is_reported_without_a_lint() {
    let file = scratch().join("captured.rs");
    let text = "#![forbid(warnings)]
macro_rules! adder { ($name:ident, $x:ident, $k:expr) => { rml_runtime::rml! {
    relation $name = axiom $name(n, $x) => n + $x + $k end
} } }
adder!(captures, x, n);
adder!(shares, x, x);
fn main() {}";
    fs::write(&file, text).unwrap();
    let output = rustc(&file, &RUNTIME);
    let messages = String::from_utf8(output.stderr).unwrap();
    assert!(output.status.success(), "{messages}");
    assert_eq!(messages.matches("warning[captured-macro-variable]").count(), 1, "{messages}");
    assert!(messages.contains("captured.rs:5:21"), "{messages}");
}
