//! Finds, reads and parses the files of a program.
//!
//! Takes the inputs and the folders to search. Gives the modules, the built-ins first, and says
//! which are the inputs. Each file is read once, however often it is imported.

mod shipped;

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use heck::ToUpperCamelCase;

use super::soft_keywords::Words;
use crate::base::diagnostic::Diagnostics;
use crate::base::graph;
use crate::base::ids::Table;
use crate::base::source::{File, FileId, ModuleId, Sources, Span, decode};
use crate::syntax::{self, Declaration, DeclarationKind, Name, Text};

/// Where a program starts.
pub enum Input {
    File(PathBuf),
    /// The body of a macro, and the folders that its imports are looked for in.
    Text {
        name: String,
        text: String,
        folders: Vec<PathBuf>,
    },
}

pub struct Loaded {
    pub name: Name,
    pub syntax: syntax::Module,
    pub imports: Vec<Import>,
}

#[derive(Clone, Copy)]
pub struct Import {
    pub module: ModuleId,
    pub span: Span,
    pub is_in_interface: bool,
    /// Its names need no qualifier.
    pub is_open: bool,
}

struct Loader<'a> {
    sources: &'a mut Sources,
    diagnostics: &'a mut Diagnostics,
    include: &'a [PathBuf],
    bindings: &'a [(String, String)],
    modules: Table<ModuleId, Loaded>,
    /// For each module, where its imports are looked for first.
    folders: Table<ModuleId, Vec<PathBuf>>,
    by_path: HashMap<PathBuf, Option<ModuleId>>,
    shipped: HashMap<&'static str, ModuleId>,
}

/// The header that declares the built-ins, then the inputs, then all that they import.
/// `bindings` names the modules that Rust provides.
pub fn load(
    built_ins: String,
    inputs: Vec<Input>,
    include: &[PathBuf],
    bindings: &[(String, String)],
    sources: &mut Sources,
    diagnostics: &mut Diagnostics,
) -> (Table<ModuleId, Loaded>, Vec<ModuleId>) {
    let (modules, folders, by_path, shipped) = Default::default();
    let mut loader =
        Loader { sources, diagnostics, include, bindings, modules, folders, by_path, shipped };
    loader.add(File::new("<library>".into(), None, built_ins), "RML", Vec::new());
    let roots = inputs.into_iter().filter_map(|input| match input {
        Input::File(path) => loader.read(&path, None),
        Input::Text { name, text, folders } => {
            Some(loader.add(File::new(name, None, text), "Main", folders))
        }
    });
    let roots = roots.collect();
    let mut next = ModuleId(0);
    while (next.0 as usize) < loader.modules.len() {
        loader.follow_imports(next);
        next.0 += 1;
    }
    for module in loader.modules.ids() {
        loader.respect_opened_names(module);
    }
    (loader.modules, roots)
}

impl Loader<'_> {
    fn add(&mut self, file: File, default_name: &str, folders: Vec<PathBuf>) -> ModuleId {
        let file: FileId = self.sources.push(file);
        let syntax = self.parse(file, &Words::new());
        let name = match &syntax.header {
            Some(header) => header.name.clone(),
            None => Name { text: default_name.into(), span: Span::new(file, 0..0) },
        };
        self.folders.push(folders);
        self.modules.push(Loaded { name, syntax, imports: Vec::new() })
    }

    fn read(&mut self, path: &Path, import: Option<Span>) -> Option<ModuleId> {
        let identity = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        if let Some(&known) = self.by_path.get(&identity) {
            return known;
        }
        let name = printable(path);
        let module = match decode::read(path) {
            Ok(decode::Decoded { text, doubt }) => {
                let folder = path.parent().unwrap_or(Path::new("")).to_owned();
                let file = File::new(name, Some(path.to_owned()), text);
                let module = self.add(file, &name_of(path), vec![folder]);
                if let Some((offset, doubt)) = doubt {
                    doubt.warn(FileId(module.0), offset, self.diagnostics);
                }
                Some(module)
            }
            Err(error) => {
                self.diagnostics.error(import, format!("cannot read `{name}`: {error}"));
                None
            }
        };
        self.by_path.insert(identity, module);
        module
    }

    fn parse(&mut self, file: FileId, opened: &Words) -> syntax::Module {
        let is_bound = |name: &Name| self.bindings.iter().any(|(bound, _)| **bound == *name.text);
        syntax::parse(file, &self.sources[file].text, is_bound, opened, self.diagnostics)
    }

    /// Parses a module again if it has taken a word for a keyword that a module it opens declares.
    fn respect_opened_names(&mut self, module: ModuleId) {
        let used = &self.modules[module].syntax.keywords.used;
        if used.is_empty() {
            return;
        }
        let opens = self.modules.iter().map(|(id, loaded)| {
            let passes_on =
                |it: &&Import| id == module || it.is_in_interface || loaded.syntax.header.is_none();
            loaded
                .imports
                .iter()
                .filter(|it| it.is_open)
                .filter(passes_on)
                .map(|it| it.module)
                .collect()
        });
        let is_opened = graph::reachable(&opens.collect(), [module]);
        let opened = self.modules.iter().filter(|(id, _)| is_opened[*id]);
        let names =
            opened.flat_map(|(_, it)| it.syntax.keywords.exported.iter().copied()).collect();
        if !used.is_disjoint(&names) {
            let file = self.modules[module].name.span.file;
            self.diagnostics.forget(file);
            self.modules[module].syntax = self.parse(file, &names);
            self.modules[module].imports.clear();
            self.follow_imports(module);
        }
    }

    fn follow_imports(&mut self, module: ModuleId) {
        let syntax = &self.modules[module].syntax;
        let interface = syntax.header.as_ref().map_or(&[][..], |header| &header.interface);
        let imports = |declarations: &[Declaration], is_in_interface| {
            let files = declarations.iter().filter_map(|declaration| match &declaration.kind {
                DeclarationKind::Import { file, is_open } => {
                    Some((file.clone(), is_in_interface, *is_open))
                }
                _ => None,
            });
            files.collect::<Vec<_>>()
        };
        for (file, is_in_interface, is_open) in
            [imports(interface, true), imports(&syntax.body, false)].concat()
        {
            let import = self.import(&file, module).map(|module| Import {
                module,
                span: file.span,
                is_in_interface,
                is_open,
            });
            self.modules[module].imports.extend(import);
        }
    }

    /// A file of the user's comes before a shipped one, but those import only each other.
    fn import(&mut self, file: &Text, importer: ModuleId) -> Option<ModuleId> {
        let shipped_importer =
            self.shipped.iter().find(|it| *it.1 == importer).map(|it| Path::new(it.0));
        if let Some(folder) = shipped_importer.and_then(Path::parent) {
            return self.read_shipped(&folder.join(&file.text));
        }
        let folders = self.folders[importer].iter().chain(self.include);
        for path in folders.map(|folder| folder.join(&file.text)).collect::<Vec<_>>() {
            // Only a regular file counts: reading a pipe or a device might never end.
            if path.is_file() {
                return self.read(&path, Some(file.span));
            }
            self.sources[file.span.file].absent_imports.push(path);
        }
        let found = self.read_shipped(file.text.as_ref());
        if found.is_none() {
            self.report_missing(file, importer);
        }
        found
    }

    fn read_shipped(&mut self, path: &Path) -> Option<ModuleId> {
        let &(name, text) = shipped::FILES.iter().find(|(name, _)| Path::new(name) == path)?;
        if !self.shipped.contains_key(name) {
            let module = self.add(
                File::new(name.to_owned(), None, text.to_owned()),
                &name_of(path),
                Vec::new(),
            );
            self.shipped.insert(name, module);
        }
        Some(self.shipped[name])
    }

    fn report_missing(&mut self, file: &Text, importer: ModuleId) {
        let folders = self.folders[importer].iter().chain(self.include);
        let folders: Vec<PathBuf> =
            folders.map(|folder| Path::new(".").join(folder).components().collect()).collect();
        let searched: Vec<_> =
            folders.iter().map(|folder| format!("`{}`", printable(folder))).collect();
        let entries = folders.iter().flat_map(|folder| folder.read_dir()).flatten().flatten();
        let names: Vec<_> = entries.flat_map(|entry| entry.file_name().into_string()).collect();
        self.diagnostics
            .error(file.span, format!("cannot find the file `{}`", printable(file.text.as_ref())))
            .label(format!("not in {}", searched.join(" or ")))
            .suggest(
                &file.text,
                names.iter().map(String::as_str).chain(shipped::FILES.iter().map(|file| file.0)),
            );
    }
}

/// The path on one line, whatever it holds.
fn printable(path: &Path) -> String {
    path.to_string_lossy().replace(char::is_control, "\u{fffd}")
}

/// The name of a module without a header: `core.rml` is `Core`, `type-check.rml` is `TypeCheck`.
fn name_of(path: &Path) -> String {
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    let mut letters = stem.chars();
    let name = if stem.chars().all(char::is_alphanumeric) {
        letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
    } else {
        stem.to_upper_camel_case()
    };
    if name.starts_with(char::is_alphabetic) { name } else { format!("M{name}") }
}
