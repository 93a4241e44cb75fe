//! Tells cargo when a build script has to run again.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::io;
use std::path::{Path, PathBuf};

pub fn file(path: &Path) {
    println!("cargo:rerun-if-changed={}", printable(path));
}

/// Watches for any of `paths` to appear. Cargo would take one that is missing for changed, every time.
pub fn absent(paths: &[PathBuf], target: &Path) {
    let Some(out_dir) = std::env::var_os("OUT_DIR").map(PathBuf::from) else { return };
    if paths.is_empty() {
        return;
    }
    let mut hasher = DefaultHasher::new();
    target.hash(&mut hasher);
    let links = out_dir.join(format!("rml-absent-{:x}", hasher.finish()));
    if link_all(paths, &links).is_ok() {
        return file(&links);
    }
    // Cargo watches all that is in a folder, so it must not hold what a build writes.
    let paths = paths.iter().flat_map(std::path::absolute);
    for folder in paths.filter_map(|path| Some(path.ancestors().find(|it| it.is_dir())?.to_owned()))
    {
        if !out_dir.starts_with(&folder) && !target.starts_with(&folder) {
            file(&folder);
        }
    }
}

/// In a folder that it watches, cargo passes over a link until that leads somewhere.
#[cfg(unix)]
fn link_all(paths: &[PathBuf], folder: &Path) -> io::Result<()> {
    let _ = std::fs::remove_dir_all(folder);
    std::fs::create_dir(folder)?;
    for (index, path) in paths.iter().filter(|path| !path.exists()).enumerate() {
        std::os::unix::fs::symlink(std::path::absolute(path)?, folder.join(index.to_string()))?;
    }
    // Making the folder is no change.
    let long_ago = std::time::UNIX_EPOCH + std::time::Duration::from_secs(1);
    std::fs::File::open(folder)?.set_modified(long_ago)
}

#[cfg(not(unix))]
fn link_all(_: &[PathBuf], _: &Path) -> io::Result<()> {
    Err(io::ErrorKind::Unsupported.into())
}

/// The path or, if cargo could not be told that, the nearest folder above it.
fn printable(path: &Path) -> &str {
    let mut paths = path.ancestors().filter_map(Path::to_str);
    paths
        .find(|path| !path.contains(char::is_control) && path.trim() == *path)
        .filter(|path| !path.is_empty())
        .unwrap_or(".")
}
