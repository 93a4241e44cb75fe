//! What each pass makes of a small program: `passes/PASS/*.rml`. Read a snapshot before you accept it.

use std::path::Path;

use rml_codegen::internal::{Options, Outcome, dump_after};

use crate::entries;

fn dump(pass: &str, file: &Path) -> Outcome {
    let inspects = file.to_string_lossy().contains("inspect-");
    let options = Options { inspects, ..Options::default() };
    dump_after(pass, &[file.to_owned()], &options, false)
}

/// In their order, as the answer to a wrong name lists them.
fn passes() -> Vec<String> {
    let outcome = dump("", Path::new("passes/resolve/calls.rml"));
    assert!(outcome.text.is_none());
    let (_, names) = outcome.messages.last().unwrap().split_once("there are ").unwrap();
    names.split(", ").map(str::to_owned).collect()
}

#[test]
fn each_pass_does_its_job() {
    let passes = passes();
    assert_eq!(passes.len(), entries("passes").len());
    for (position, pass) in passes.iter().enumerate() {
        for file in entries(&format!("passes/{pass}")) {
            let after = dump(pass, &file).text.unwrap();
            if let Some(previous) = position.checked_sub(1) {
                let before = dump(&passes[previous], &file).text.unwrap();
                assert_ne!(before, after, "`{pass}` does nothing to {}", file.display());
            }
            let name = format!("{pass}-{}", file.file_stem().unwrap().display());
            let source = std::fs::read_to_string(&file).unwrap();
            insta::assert_snapshot!(name, after, source.trim_end());
        }
    }
}
