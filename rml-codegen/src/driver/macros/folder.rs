//! Finds the Rust file of a call for a tool that does not name it, as rust-analyzer does not.

use std::cmp::Reverse;
use std::collections::HashSet;
use std::path::{Path, PathBuf};

/// The folder of the package's Rust file that is most like `body`, among those that name one of its
/// imports. The editor may hold changes that the file does not have yet.
pub fn of_call(body: &str, package: &Path) -> Option<PathBuf> {
    let is_import =
        |before: &str| before.trim_end().trim_end_matches("open").trim_end().ends_with("with");
    let pieces: Vec<_> = body.split('"').collect();
    let imports: Vec<_> = pieces.windows(2).filter(|it| is_import(it[0])).map(|it| it[1]).collect();
    if imports.is_empty() {
        return None;
    }
    let (wanted, mut files) = (words(body), Vec::new());
    add_rust_files(package, &mut files);
    let candidates = files.iter().filter_map(|file| {
        let (text, folder) = (std::fs::read_to_string(file).ok()?, file.parent()?);
        let named = imports.iter().filter(|import| text.contains(&format!("\"{import}"))).count();
        let found = imports.iter().filter(|import| folder.join(import).is_file()).count();
        let is_candidate = text.contains("rml") && named + found > 0;
        is_candidate
            .then(|| (named, words(&text).intersection(&wanted).count(), found, Reverse(folder)))
    });
    candidates.max().map(|(.., folder)| folder.0.to_owned())
}

fn words(text: &str) -> HashSet<&str> {
    text.split(|c: char| !c.is_alphanumeric() && c != '_').collect()
}

/// Links, hidden folders, cargo's output and other packages are left out.
fn add_rust_files(folder: &Path, files: &mut Vec<PathBuf>) {
    for entry in folder.read_dir().into_iter().flatten().flatten() {
        let path = entry.path();
        if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
            let is_foreign = ["Cargo.toml", "CACHEDIR.TAG"].iter().any(|it| path.join(it).exists());
            if !is_foreign && !entry.file_name().to_string_lossy().starts_with('.') {
                add_rust_files(&path, files);
            }
        } else if path.extension().is_some_and(|extension| extension == "rs") && path.is_file() {
            files.push(path);
        }
    }
}
