//! Where `rml build` puts its executable.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use crate::failure::Failure;

/// Every executable of ours holds this text.
const SIGNATURE: &[u8] = b"RML_STACK_MB";

/// The name of `source` without its ending, in the current folder.
pub fn default_output(source: &Path) -> Result<PathBuf, Failure> {
    let mut name = source.file_stem().map(OsString::from).unwrap_or_default();
    name.push(std::env::consts::EXE_SUFFIX);
    // Only `.rml` is known to be an ending: `calc.v2` does not ask for `calc` to be replaced.
    let is_asked_for = source.extension().is_some_and(|it| it.eq_ignore_ascii_case("rml"));
    let output = PathBuf::from(name);
    let is_ours = |old: Vec<u8>| old.windows(SIGNATURE.len()).any(|part| part == SIGNATURE);
    // A name without an ending is that of the source, which has an error of its own.
    let is_source = source.canonicalize().ok() == output.canonicalize().ok();
    if is_asked_for || is_source || !output.is_file() || std::fs::read(&output).is_ok_and(is_ours) {
        return Ok(output);
    }
    Err(Failure::Misuse(format!("`{}` exists; name the executable with `-o`", output.display())))
}
