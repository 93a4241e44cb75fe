//! Compiled runtimes and programs, each under a hash of all that went into it.
//!
//! An entry is built in a folder of its own and then renamed into place, so it
//! is whole or absent, however many runs there are at once and wherever they stop.

use std::fs::{self, File};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io;
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use crate::failure::{Failure, say};
use crate::rustc::Rustc;
use crate::workspace::{self, Workspace};

const KEPT_FOR: Duration = Duration::from_secs(30 * 24 * 60 * 60);
const PREFIX: &str = "rml-";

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

    /// The executable of `rust`, which was generated from `source`.
    pub fn executable(
        &self,
        rust: &str,
        source: &Path,
        has_externs: bool,
    ) -> Result<PathBuf, Failure> {
        let name = format!(
            "{PREFIX}{}{}",
            digest(&(&self.rustc.identity, rust)),
            std::env::consts::EXE_SUFFIX
        );
        self.entry(&name, |workspace, output| {
            say(&format!("   Compiling {}", source.display()));
            self.forget_old_entries();
            let runtime = format!("lib{PREFIX}{}.rlib", digest(&self.rustc.identity));
            let runtime = self.entry(&runtime, |workspace, output| {
                self.rustc.compile_runtime(workspace, output)
            })?;
            self.rustc.compile_program(rust, has_externs, &runtime, workspace, output)
        })
    }

    fn entry(
        &self,
        name: &str,
        build: impl FnOnce(&Path, &Path) -> Result<(), Failure>,
    ) -> Result<PathBuf, Failure> {
        let path = self.folder.join(name);
        if let Ok(file) = File::open(&path) {
            // The time says when it was last used.
            let _ = file.set_modified(SystemTime::now());
            return Ok(path);
        }
        let workspace =
            Workspace::new(&self.folder).map_err(|error| cache_error(&self.folder, &error))?;
        let built = workspace.path().join(name);
        build(workspace.path(), &built)?;
        // If another run was first, its entry stays: someone may be linking against it.
        let placed = fs::hard_link(&built, &path)
            .or_else(|_| if path.exists() { Ok(()) } else { fs::rename(&built, &path) });
        placed.map(|()| path).map_err(|error| cache_error(&self.folder, &error))
    }

    fn forget_old_entries(&self) {
        for entry in self.folder.read_dir().into_iter().flatten().flatten() {
            workspace::remove_if_abandoned(&entry);
            let name = entry.file_name().to_string_lossy().trim_start_matches("lib").to_owned();
            let hash = name
                .strip_prefix(PREFIX)
                .and_then(|rest| rest.split('.').next())
                .unwrap_or_default();
            let age = entry
                .metadata()
                .and_then(|data| data.modified())
                .ok()
                .and_then(|time| time.elapsed().ok());
            if hash.len() == 32
                && hash.bytes().all(|byte| byte.is_ascii_hexdigit())
                && age.is_some_and(|age| age > KEPT_FOR)
            {
                let _ = fs::remove_file(entry.path());
            }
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
