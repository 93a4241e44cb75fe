//! One binary for all tests, since each would link the compiler again.

mod programs;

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
