//! The types that the user gives a `Deref`. Their enums get no accessors, which need their own.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use crate::base::rust_lexer::tokens;
use crate::program::Program;

/// The last name of each, in the sources of the package that cargo is building.
/// Without a named field there are no accessors, and nothing is read.
pub fn in_package(program: &Program) -> BTreeSet<String> {
    let mut constructors = program.datatypes.values().flat_map(|it| it.written());
    if !constructors.any(|it| it.labels.iter().any(Option::is_some)) {
        return BTreeSet::new();
    }
    let Some(root) = std::env::var_os("CARGO_MANIFEST_DIR") else { return BTreeSet::new() };
    let mut waiting: Vec<PathBuf> =
        ["src", "tests", "examples", "benches"].map(|it| Path::new(&root).join(it)).into();
    let mut names = BTreeSet::new();
    while let Some(folder) = waiting.pop() {
        for entry in std::fs::read_dir(folder).into_iter().flatten().flatten() {
            let path = entry.path();
            // A link is not followed, since it may lead in a circle.
            if entry.file_type().is_ok_and(|it| it.is_dir()) {
                waiting.extend((!path.join("Cargo.toml").exists()).then_some(path));
            } else if path.extension().is_some_and(|it| it == "rs") {
                names.extend(in_text(&std::fs::read_to_string(path).unwrap_or_default()));
            }
        }
    }
    names
}

pub fn in_text(text: &str) -> BTreeSet<String> {
    if !text.contains("Deref") {
        return BTreeSet::new();
    }
    let tokens: Vec<_> = tokens(text).map(|it| it.1).collect();
    let starts = (2..tokens.len()).filter(|&index| tokens[index - 2..index] == ["Deref", "for"]);
    let path =
        |start: usize| tokens[start..].iter().take_while(|it| !["{", "<", "where"].contains(it));
    // A type that the file itself defines only shares its name with one of ours.
    let is_own = |name: &str| {
        tokens.windows(2).any(|it| ["struct", "enum", "union"].contains(&it[0]) && it[1] == name)
    };
    let names = starts.filter_map(|start| path(start).last());
    names.filter(|name| !is_own(name)).map(|name| (*name).to_owned()).collect()
}
