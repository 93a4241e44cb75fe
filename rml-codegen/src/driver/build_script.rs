//! The interface for `build.rs`.

use std::collections::BTreeMap;
use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use crate::driver::passes::Options;
use crate::driver::{files, runtime_path, watch};

/// Compiles `.rml` files in a build script.
///
/// `src/calc.rml` becomes what `rml_runtime::include_generated!("calc")`
/// includes. Cargo is told to run the script again when that file, or any that
/// it imports, changes, and when a new file hides an import.
#[derive(Clone, Debug, Default)]
pub struct Build {
    files: Vec<PathBuf>,
    options: Options,
    out_dir: Option<PathBuf>,
    /// Reported by `compile`, so that the other methods can be chained.
    mistakes: Vec<String>,
}

/// Why [`Build::compile`] failed. It prints as the compiler's messages, also through `?` in `main`.
pub struct Error(String);

impl Build {
    /// A build of no file yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a file to compile, with all that it imports. A relative path starts at the package's root.
    pub fn file(&mut self, path: impl AsRef<Path>) -> &mut Self {
        self.files.push(path.as_ref().to_owned());
        self
    }

    /// Adds a folder in which `with` looks after that of the importing file.
    pub fn include(&mut self, folder: impl AsRef<Path>) -> &mut Self {
        self.options.include.push(folder.as_ref().to_owned());
        self
    }

    /// Names the Rust module that provides a module. Only the module's interface is then read.
    pub fn bind(&mut self, module: &str, rust_path: &str) -> &mut Self {
        self.options.bindings.push((module.to_owned(), rust_path.to_owned()));
        self
    }

    /// Names the path by which the generated code reaches `rml-runtime`, such as a re-export of it.
    /// A dependency that `Cargo.toml` renames is found without this.
    pub fn runtime(&mut self, rust_path: &str) -> &mut Self {
        self.options.runtime = Some(rust_path.to_owned());
        self
    }

    /// Switches off a warning, such as `"unused-variable"`, or `"all"`.
    pub fn allow(&mut self, warning: &str) -> &mut Self {
        self.mistakes.extend(self.options.levels.set(warning, false).err());
        self
    }

    /// Switches on a warning, such as `"uncovered-case"`, or `"all"`.
    pub fn warn(&mut self, warning: &str) -> &mut Self {
        self.mistakes.extend(self.options.levels.set(warning, true).err());
        self
    }

    /// Makes any warning fail the build.
    pub fn deny_warnings(&mut self) -> &mut Self {
        self.options.levels.deny = true;
        self
    }

    /// Whether the rules tell `rml_runtime::inspect` what they do. That makes them slower, and leaves every signature as it is.
    pub fn inspect(&mut self, is_on: bool) -> &mut Self {
        self.options.inspects = is_on;
        self
    }

    /// Writes into `folder` instead of cargo's `OUT_DIR`. The file for `calc.rml` is `rml/calc.rs`.
    pub fn out_dir(&mut self, folder: impl AsRef<Path>) -> &mut Self {
        self.out_dir = Some(folder.as_ref().to_owned());
        self
    }

    /// Generates the Rust. A file with errors leaves none, not even that of an earlier run.
    pub fn compile(&self) -> Result<(), Error> {
        let targets = self.targets().map_err(|mistake| Error(format!("error: {mistake}")))?;
        let failures: Vec<_> = self
            .files
            .iter()
            .zip(targets)
            .filter_map(|(file, target)| self.compile_file(file, &target).err())
            .collect();
        if failures.is_empty() { Ok(()) } else { Err(Error(failures.join("\n\n"))) }
    }

    fn targets(&self) -> Result<Vec<PathBuf>, String> {
        if let Some(mistake) = self.mistakes.first() {
            return Err(mistake.clone());
        }
        let out_dir =
            self.out_dir.clone().or_else(|| std::env::var_os("OUT_DIR").map(PathBuf::from));
        let folder = out_dir
            .ok_or("`OUT_DIR` is not set; outside a build script, call `out_dir`")?
            .join("rml");
        std::fs::create_dir_all(&folder)
            .map_err(|error| format!("cannot create {folder:?}: {error}"))?;
        let mut targets = Vec::new();
        for file in &self.files {
            let mut name = file.file_stem().unwrap_or_default().to_owned();
            name.push(".rs");
            let target = folder.join(name);
            if let Some(other) = targets.iter().position(|other| *other == target) {
                return Err(same_name(&self.files[other], file));
            }
            claim(&target, file)?;
            targets.push(target);
        }
        if targets.is_empty() {
            Err("there is nothing to compile; call `file` first".to_owned())
        } else {
            Ok(targets)
        }
    }

    fn compile_file(&self, file: &Path, target: &Path) -> Result<(), String> {
        let runtime = self.options.runtime.clone().or_else(runtime_path::renamed_dependency);
        let outcome =
            files::translate(file, &Options { is_in_build: true, runtime, ..self.options.clone() });
        for file in &outcome.files {
            watch::file(file);
        }
        watch::absent(&outcome.absent, target);
        let Some(text) = outcome.text else {
            let _ = std::fs::remove_file(target);
            return Err(outcome.messages.join("\n\n"));
        };
        // Each line is a directive of its own, so no text of the source can become another.
        for line in outcome
            .messages
            .iter()
            .flat_map(|message| message.trim_start_matches("warning").lines())
        {
            println!("cargo:warning={}", line.replace(char::is_control, " "));
        }
        files::write_atomically(target, &text)
            .map_err(|error| format!("error: cannot write {target:?}: {error}"))
    }
}

/// Another `Build` of the same script may have written `target` for a file of the same name.
fn claim(target: &Path, file: &Path) -> Result<(), String> {
    static SOURCES: Mutex<BTreeMap<PathBuf, PathBuf>> = Mutex::new(BTreeMap::new());
    let real = |path: &Path| path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let key = real(target.parent().unwrap_or(target)).join(target.file_name().unwrap_or_default());
    let mut sources = SOURCES.lock().unwrap_or_else(PoisonError::into_inner);
    match sources.get(&key) {
        Some(other) if target.exists() && real(other) != real(file) => Err(same_name(other, file)),
        _ => {
            sources.insert(key, file.to_owned());
            Ok(())
        }
    }
}

fn same_name(first: &Path, second: &Path) -> String {
    format!("{first:?} and {second:?} have the same name, which `include_generated!` goes by")
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the rules do not compile\n\n{self}")
    }
}

impl std::error::Error for Error {}
