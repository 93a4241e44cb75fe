//! Coverage. It counts for a whole process, so the rules run in one of their own.

use std::path::Path;
use std::process::Command;

use insta::assert_snapshot;
use rml_runtime::inspect::Coverage;

rml_runtime::include_rml!(#![inspect] "inspected/signs.rml");

const CHILD: &str = "SIGNS_OF";

/// Table and lcov, without the folder of this checkout.
fn report(coverage: &Coverage) -> String {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap();
    format!("{coverage}\n\n{}", coverage.lcov().replace(root.to_str().unwrap(), "[root]"))
}

/// Runs the test below again, alone, to take the signs of `numbers`. Gives what that reports.
fn run_child(numbers: &str, log: &Path) -> String {
    let output = Command::new(std::env::current_exe().unwrap())
        .args(["coverage::of_one_process_and_of_several", "--exact", "--nocapture"])
        .env(CHILD, numbers)
        .env("RML_COVERAGE", log)
        .output()
        .unwrap();
    assert!(output.status.success(), "{output:?}");
    String::from_utf8(output.stderr).unwrap()
}

fn be_child(numbers: &str) {
    assert!(Coverage::current().is_empty());
    std::thread::scope(|scope| {
        for number in numbers.split(' ') {
            scope.spawn(|| sign(number.parse().unwrap()).is_ok());
        }
    });
    eprint!("{}", report(&Coverage::current()));
}

#[test]
fn of_one_process_and_of_several() {
    if let Ok(numbers) = std::env::var(CHILD) {
        return be_child(&numbers);
    }
    let folder = tempfile::tempdir().unwrap();
    let log = folder.path().join("log");
    assert_snapshot!("one_process", run_child("1 2 500", &log));

    run_child("0 3 -500", &log);
    let merged = Coverage::from_log(&std::fs::read_to_string(&log).unwrap());
    assert_snapshot!("two_processes", report(&merged));
    assert_eq!(
        merged.unused().collect::<Vec<_>>(),
        [("tests/inspected/signs.rml", 12, r#"negative: sign n => "minus""#)]
    );

    assert!(run_child("0", folder.path()).contains("warning: cannot write the coverage"));
}
