//! The names of each module, and looking them up.

use std::rc::Rc;

use indexmap::IndexMap;

use super::{Place, Resolver};
use crate::diagnostic::Diagnostics;
use crate::load::Import;
use crate::program::{Case, DataId, DefId, LIBRARY, ModuleId};
use crate::source::Span;
use crate::syntax::{Name, Path};
use crate::types::Head;

#[derive(Default)]
pub struct Scope {
    pub types: Names<TypeName>,
    pub values: Names<Value>,
    pub imports: IndexMap<Rc<str>, Import>,
}

#[derive(Clone, Copy)]
pub enum TypeName {
    BuiltIn(Head, usize),
    Data(DataId),
    Alias(usize),
    Dynamic(DefId),
}

#[derive(Clone)]
pub enum Value {
    Constructor(Case),
    Definition(DefId),
}

pub struct Entry<T> {
    pub meaning: T,
    pub span: Span,
    pub is_exported: bool,
}

pub type Names<T> = IndexMap<Rc<str>, Entry<T>>;

/// Adds a name, or reports that it is taken.
pub fn declare<T>(
    names: &mut Names<T>,
    name: &Name,
    meaning: T,
    is_exported: bool,
    diagnostics: &mut Diagnostics,
) {
    match names.get(&name.text) {
        None => {
            _ = names.insert(name.text.clone(), Entry { meaning, span: name.span, is_exported })
        }
        Some(first) => {
            let error = diagnostics.error(name.span, format!("`{name}` is declared twice"));
            error.note(first.span, "the first declaration is here");
        }
    }
}

impl Resolver<'_> {
    /// What a short name means at the top level of `module`.
    pub fn global(&self, name: &str, module: ModuleId) -> Option<&Value> {
        let entry =
            self.scopes[module].values.get(name).or_else(|| self.scopes[LIBRARY].values.get(name));
        entry.map(|entry| &entry.meaning)
    }

    /// `what` is the kind of thing that was expected, and `locals` are further names to suggest.
    pub fn value(
        &mut self,
        path: &Path,
        module: ModuleId,
        what: &str,
        locals: &[&str],
    ) -> Option<Value> {
        self.look_up(
            |scope| &scope.values,
            path,
            Place { module, in_interface: false },
            what,
            locals,
        )
    }

    /// The dynamic or the context of this name, if there is one. It reports nothing.
    pub fn grammar_name(&mut self, path: &Path, module: ModuleId) -> Option<DefId> {
        let imported = |name: &Name| Some(self.scopes[module].imports.get(&name.text)?.module);
        let home = path.module.as_ref().map_or(Some(module), imported)?;
        let entry = self.scopes[home].types.get(&path.name.text);
        let found = match entry.filter(|entry| entry.is_exported || home == module)?.meaning {
            TypeName::Dynamic(id) => id,
            TypeName::Data(data) => self.program.datatypes[data].context?,
            _ => return None,
        };
        self.used_imports.insert((module, home));
        Some(found)
    }

    pub fn type_name(&mut self, path: &Path, place: Place) -> Option<TypeName> {
        self.look_up(|scope| &scope.types, path, place, "type", &[])
    }

    fn look_up<T: Clone>(
        &mut self,
        names: fn(&Scope) -> &Names<T>,
        path: &Path,
        place: Place,
        what: &str,
        locals: &[&str],
    ) -> Option<T> {
        let homes = match &path.module {
            Some(module) => [self.imported(module, place)?; 2],
            None => [place.module, LIBRARY],
        };
        let tables = homes.map(|home| names(&self.scopes[home]));
        let sees_private = path.module.is_none() && !place.in_interface;
        let is_visible = |entry: &Entry<T>| entry.is_exported || sees_private;
        let mut entries = tables.iter().filter_map(|table| table.get(&path.name.text));
        if let Some(entry) = entries.clone().find(|entry| is_visible(entry)) {
            return Some(entry.meaning.clone());
        }
        if let Some(hidden) = entries.next() {
            let message = format!(
                "`{}` is not in the interface of `{}`",
                path.name, self.loaded[homes[0]].name
            );
            self.diagnostics
                .error(path.span(), message)
                .note(hidden.span, "it is declared in the body");
            return None;
        }
        let wants_details = !self.diagnostics.is_full();
        let error = self.diagnostics.error(path.span(), format!("unknown {what} `{path}`"));
        if wants_details {
            let exports = |import: &Import| {
                names(&self.scopes[import.module])
                    .get(&path.name.text)
                    .is_some_and(|entry| entry.is_exported)
            };
            let visible =
                tables.iter().flat_map(|table| table.iter()).filter(|(_, entry)| is_visible(entry));
            match self.scopes[place.module].imports.iter().find(|(_, import)| exports(import)) {
                Some((module, _)) => error.help(format!("did you mean `{module}.{}`?", path.name)),
                None => error.suggest(
                    &path.name.text,
                    visible.map(|(name, _)| &**name).chain(locals.iter().copied()),
                ),
            };
        }
        None
    }

    pub fn imported(&mut self, name: &Name, place: Place) -> Option<ModuleId> {
        let imports = &self.scopes[place.module].imports;
        match imports.get(&name.text) {
            Some(import) if place.in_interface && !import.is_in_interface => {
                let error = self
                    .diagnostics
                    .error(name.span, format!("the interface does not import `{name}`"));
                error.note(import.span, "move this `with` into the interface");
            }
            Some(import) => {
                self.used_imports.insert((place.module, import.module));
                return Some(import.module);
            }
            None if matches!(&*name.text, "RML" | "rml") => return Some(LIBRARY),
            None if name.text == self.loaded[place.module].name.text => {
                let error =
                    self.diagnostics.error(name.span, "a module cannot qualify its own names");
                error.help(format!("leave out `{name}.`"));
            }
            None => {
                let error = self
                    .diagnostics
                    .error(name.span, format!("the module `{name}` is not imported"));
                error.suggest(&name.text, imports.keys().map(|name| &**name));
                if error.help.is_empty() {
                    error.help("import it by naming its file: `with \"file.rml\"`");
                }
            }
        }
        None
    }
}
