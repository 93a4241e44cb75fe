//! The folder in which an entry of the cache is built. It does not outlast the build.
//!
//! Ctrl-C removes it. After a signal that gives no such chance the next build does, which tells it
//! from a folder in use by its lock.

use std::fs::{self, File};
use std::io;
use std::path::Path;

use tempfile::TempDir;

use crate::child;

const PREFIX: &str = "rml-build-";
const LOCK: &str = "rml-lock";

pub struct Workspace {
    // It is closed before its folder goes.
    _lock: File,
    folder: TempDir,
}

impl Workspace {
    pub fn new(cache: &Path) -> io::Result<Self> {
        let mut doomed = child::removed_on_interrupt();
        let folder = tempfile::Builder::new().prefix(PREFIX).tempdir_in(cache)?;
        doomed.push(folder.path().to_owned());
        // The file gets its name only once it is locked, and never where locks do not work.
        let unnamed = folder.path().join("locking");
        let lock = File::create(&unnamed)?;
        if lock.try_lock().is_ok() {
            let _ = fs::rename(unnamed, folder.path().join(LOCK));
        }
        Ok(Self { _lock: lock, folder })
    }

    pub fn path(&self) -> &Path {
        self.folder.path()
    }
}

pub fn remove_if_abandoned(entry: &fs::DirEntry) {
    if entry.file_name().as_encoded_bytes().starts_with(PREFIX.as_bytes())
        && File::open(entry.path().join(LOCK)).is_ok_and(|lock| lock.try_lock().is_ok())
    {
        let _ = fs::remove_dir_all(entry.path());
    }
}
