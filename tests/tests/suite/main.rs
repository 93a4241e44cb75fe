//! One binary for all tests, since each would link the compiler again.

mod advisories;
mod bad_input;
mod binders;
mod diagnostics;
mod editors;
mod encodings;
mod entities;
mod entry_points;
mod errors;
mod interface;
mod interop;
mod judgements;
mod layers;
mod manual;
mod notation;
mod passes;
mod programs;
mod reductions;
mod shapes;
mod slips;
mod warnings;

use std::path::{Path, PathBuf};

use rml_codegen::internal::{self, Options, Outcome, Product};

/// The entries of a folder of this package, or of an absolute one, in order.
fn entries(folder: &str) -> Vec<PathBuf> {
    let mut paths: Vec<_> =
        Path::new(folder).read_dir().unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    assert!(!paths.is_empty(), "nothing in {folder}");
    paths
}

fn compile(file: &Path, product: Product) -> Outcome {
    internal::run(&[file.to_owned()], &Options::default(), product, false)
}

/// Compiles the first of `files`. Messages name them without their folder.
fn compile_files(files: &[(&str, &[u8])], options: &Options, product: Product) -> Outcome {
    let folder = tempfile::tempdir().unwrap();
    files.iter().for_each(|(name, bytes)| std::fs::write(folder.path().join(name), bytes).unwrap());
    let mut outcome = internal::run(&[folder.path().join(files[0].0)], options, product, false);
    let folder = folder.path().display().to_string();
    let texts = outcome.messages.iter_mut().chain(&mut outcome.text);
    texts.for_each(|text| *text = text.replace(&format!("{folder}/"), "").replace(&folder, "."));
    outcome
}

fn compile_text(text: impl AsRef<[u8]>, product: Product) -> Outcome {
    compile_files(&[("main.rml", text.as_ref())], &Options::default(), product)
}
