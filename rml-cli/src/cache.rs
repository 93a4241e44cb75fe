//! Compiled runtimes and programs, each under a hash of all that went into it.
//!
//! An entry is built in a folder of its own and then renamed into place, so it
//! is whole or absent, however many runs there are at once and wherever they stop.

use std::fs::{self, File};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io;
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use crate::failure::Failure;
use crate::rustc::{Level, Rustc};
use crate::workspace::{self, Workspace};

const KEPT_FOR: Duration = Duration::from_secs(30 * 24 * 60 * 60);
/// Beyond this many bytes, the entries go that were used longest ago.
const CAPACITY: u64 = 1 << 30;
const PREFIX: &str = "rml-";

/// Stands for a program, and all else that its executables depend on.
pub struct Key(String);

/// What may be kept of a program.
#[derive(Clone, Copy)]
pub enum Entry {
    Executable(Level),
    /// The Rust, for a quick executable that wants to be optimised.
    Source,
    /// An empty file, if one has wanted that.
    HasLasted,
}

impl Entry {
    pub fn ending(self) -> &'static str {
        match self {
            Self::Executable(Level::Full) => std::env::consts::EXE_EXTENSION,
            Self::Executable(Level::Quick) if cfg!(windows) => "quick.exe",
            Self::Executable(Level::Quick) => "quick",
            Self::Source => "rs",
            Self::HasLasted => "lasted",
        }
    }
}

pub struct Cache {
    folder: PathBuf,
    rustc: Rustc,
}

impl Cache {
    pub fn open() -> Result<Self, Failure> {
        let variable =
            |name| std::env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from);
        let home = || {
            // Its specification says to ignore a relative one.
            variable("XDG_CACHE_HOME")
                .filter(|folder| folder.is_absolute())
                .or(variable("LOCALAPPDATA"))
                .or(variable("HOME").map(|home| home.join(".cache")))
        };
        let folder = variable("RML_CACHE_DIR").or_else(|| Some(home()?.join("rml")));
        let folder = folder.ok_or(Failure::Environment(
            "there is no home folder for the cache; set RML_CACHE_DIR".to_owned(),
        ))?;
        let folder = fs::create_dir_all(&folder)
            .and_then(|()| std::path::absolute(&folder))
            .map_err(|error| cache_error(&folder, &error))?;
        Ok(Self { folder, rustc: Rustc::find()? })
    }

    pub fn key(&self, rust: &str) -> Key {
        Key(digest(&(&self.rustc.identity, rust)))
    }

    /// Where it is, or would be.
    pub fn path(&self, key: &Key, entry: Entry) -> PathBuf {
        self.folder.join(format!("{PREFIX}{}", key.0)).with_extension(entry.ending())
    }

    pub fn executable(
        &self,
        key: &Key,
        rust: &str,
        level: Level,
        has_externs: bool,
    ) -> Result<PathBuf, Failure> {
        self.entry(self.path(key, Entry::Executable(level)), |workspace, output| {
            let runtime =
                self.folder.join(format!("lib{PREFIX}{}.rlib", digest(&self.rustc.identity)));
            touch(&runtime);
            forget_old_entries(&self.folder);
            let runtime = self.entry(runtime, |workspace, output| {
                self.rustc.compile_runtime(workspace, output)
            })?;
            self.rustc.compile_program(rust, level, has_externs, &runtime, workspace, output)
        })
    }

    pub fn keep(&self, key: &Key, entry: Entry, text: &str) -> Result<(), Failure> {
        let write = |_: &Path, output: &Path| {
            fs::write(output, text).map_err(|error| cache_error(&self.folder, &error))
        };
        self.entry(self.path(key, entry), write).map(drop)
    }

    fn entry(
        &self,
        path: PathBuf,
        build: impl FnOnce(&Path, &Path) -> Result<(), Failure>,
    ) -> Result<PathBuf, Failure> {
        if touch(&path) {
            return Ok(path);
        }
        let workspace =
            Workspace::new(&self.folder).map_err(|error| cache_error(&self.folder, &error))?;
        let built = workspace.path().join(path.file_name().unwrap_or_default());
        build(workspace.path(), &built)?;
        // If another run was first, its entry stays: someone may be linking against it.
        let placed = fs::hard_link(&built, &path)
            .or_else(|_| if path.exists() { Ok(()) } else { fs::rename(&built, &path) });
        placed.map(|()| path).map_err(|error| cache_error(&self.folder, &error))
    }
}

/// Whether the entry is there. Its time says when it was last used.
fn touch(path: &Path) -> bool {
    File::open(path).map(|file| file.set_modified(SystemTime::now())).is_ok()
}

fn forget_old_entries(folder: &Path) {
    let mut entries = Vec::new();
    for entry in folder.read_dir().into_iter().flatten().flatten() {
        workspace::remove_if_abandoned(&entry);
        let name = entry.file_name().to_string_lossy().trim_start_matches("lib").to_owned();
        let hash =
            name.strip_prefix(PREFIX).and_then(|rest| rest.split('.').next()).unwrap_or_default();
        if hash.len() == 32
            && hash.bytes().all(|byte| byte.is_ascii_hexdigit())
            && let Ok(data) = entry.metadata()
        {
            let age = data.modified().ok().and_then(|time| time.elapsed().ok());
            entries.push((age.unwrap_or_default(), data.len(), entry.path()));
        }
    }
    entries.sort();
    let mut total = 0;
    for (age, size, path) in entries {
        total += size;
        if age > KEPT_FOR || total > CAPACITY {
            let _ = fs::remove_file(path);
        }
    }
}

/// Copies an executable so that `output` is never half written.
pub fn install(executable: &Path, output: &Path) -> Result<(), Failure> {
    let copy = || {
        if output.exists() && !output.is_file() {
            return io::copy(&mut File::open(executable)?, &mut File::create(output)?).map(drop);
        }
        let folder = output
            .parent()
            .filter(|folder| !folder.as_os_str().is_empty())
            .unwrap_or(Path::new("."));
        let temporary =
            tempfile::Builder::new().prefix(".rml-").tempfile_in(folder)?.into_temp_path();
        fs::copy(executable, &temporary)?;
        Ok(temporary.persist(output)?)
    };
    copy().map_err(|error: io::Error| {
        Failure::Environment(format!("cannot write `{}`: {error}", output.display()))
    })
}

fn digest(contents: &impl Hash) -> String {
    let half = |salt: u8| {
        let mut hasher = DefaultHasher::new();
        (salt, contents).hash(&mut hasher);
        hasher.finish()
    };
    format!("{:016x}{:016x}", half(0), half(1))
}

fn cache_error(folder: &Path, error: &io::Error) -> Failure {
    Failure::Environment(format!(
        "cannot use the cache `{}`: {error}; RML_CACHE_DIR names another",
        folder.display()
    ))
}
