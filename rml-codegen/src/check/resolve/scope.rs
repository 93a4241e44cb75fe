//! The names of each module, and looking them up.

use std::collections::BTreeSet;
use std::rc::Rc;

use indexmap::IndexMap;

use super::{Place, Resolver};
use crate::base::diagnostic::Diagnostics;
use crate::base::source::Span;
use crate::program::types::Head;
use crate::program::{Body, Case, DataId, DefId, EntityId, LIBRARY, ModuleId, StateId};
use crate::syntax::load::Import;
use crate::syntax::{Name, Path};

#[derive(Default)]
pub struct Scope {
    pub types: Names<TypeName>,
    pub values: Names<Value>,
    pub entities: Names<EntityId>,
    pub states: Names<StateId>,
    pub imports: IndexMap<Rc<str>, Import>,
    /// The modules whose names need no qualifier here, each with the import that brings it.
    pub opened: IndexMap<ModuleId, Import>,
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
            names.insert(name.text.clone(), Entry { meaning, span: name.span, is_exported });
        }
        Some(first) => {
            let error = diagnostics.error(name.span, format!("`{name}` is declared twice"));
            error.note(first.span, "the first declaration is here");
        }
    }
}

impl Resolver<'_> {
    /// What a short name means at the top level of `module`, unless a variable may take it.
    pub fn global(&self, name: &str, module: ModuleId) -> Option<&Value> {
        let yields = |value: &Value| {
            matches!(value, Value::Definition(id)
                if matches!(self.program.definitions[*id].body, Body::Builtin(it) if it.yields))
        };
        let built_in = || Some(&self.scopes[LIBRARY].values.get(name)?.meaning);
        self.declared(name, module).or_else(|| built_in().filter(|value| !yields(value)))
    }

    /// Likewise, but also a built-in that a variable could take.
    pub fn global_or_yielding(&self, name: &str, module: ModuleId) -> Option<&Value> {
        self.declared(name, module)
            .or_else(|| Some(&self.scopes[LIBRARY].values.get(name)?.meaning))
    }

    /// The judgements that `module` can name without a qualifier.
    pub fn judgements_in_scope(&self, module: ModuleId) -> Vec<DefId> {
        let homes = [module].into_iter().chain(self.scopes[module].opened.keys().copied());
        let entries = homes.flat_map(|home| self.scopes[home].values.iter());
        let judgements = entries.filter_map(|(name, entry)| match entry.meaning {
            Value::Definition(id) if self.program.definitions[id].judgement.is_some() => {
                matches!(self.declared(name, module), Some(Value::Definition(seen)) if *seen == id)
                    .then_some(id)
            }
            _ => None,
        });
        judgements.collect::<BTreeSet<_>>().into_iter().collect()
    }

    /// Whether the name before the dot of a path is that of a module.
    pub fn is_module(&self, name: &Name, module: ModuleId) -> bool {
        self.named_import(name, module).is_some() || matches!(&*name.text, "RML" | "rml")
    }

    /// What `module` declares or opens under a short name.
    pub fn declared(&self, name: &str, module: ModuleId) -> Option<&Value> {
        let opened = || {
            self.opened_exports(|scope| &scope.values, name, module, false)
                .next()
                .map(|(_, entry)| entry)
        };
        Some(&self.scopes[module].values.get(name).or_else(opened)?.meaning)
    }

    /// The exports of this name among the modules that `module` opens, or among those that it
    /// re-exports.
    fn opened_exports<'s, T: 's>(
        &'s self,
        names: fn(&Scope) -> &Names<T>,
        name: &str,
        module: ModuleId,
        only_reexported: bool,
    ) -> impl Iterator<Item = (Import, &'s Entry<T>)> {
        let opened = self.scopes[module]
            .opened
            .iter()
            .filter(move |(_, import)| !only_reexported || self.is_reexported(module, import));
        opened.filter_map(move |(&home, &import)| {
            Some((import, names(&self.scopes[home]).get(name).filter(|entry| entry.is_exported)?))
        })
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

    /// The module that `path` is looked for in.
    pub fn home(&self, path: &Path, module: ModuleId) -> Option<ModuleId> {
        path.module.as_ref().map_or(Some(module), |name| Some(self.named_import(name, module)?.0))
    }

    /// The module of this name that `module` imports or opens, and the import that brings it.
    fn named_import(&self, name: &Name, module: ModuleId) -> Option<(ModuleId, Import)> {
        let scope = &self.scopes[module];
        let opened = || {
            scope
                .opened
                .iter()
                .find(|(home, _)| self.loaded[**home].name.text == name.text)
                .map(|(home, import)| (*home, *import))
        };
        scope.imports.get(&name.text).map(|import| (import.module, *import)).or_else(opened)
    }

    /// What a module has declared under `path`, if anything. It reports nothing.
    pub fn find<T: Clone>(
        &self,
        names: fn(&Scope) -> &Names<T>,
        path: &Path,
        module: ModuleId,
    ) -> Option<T> {
        let home = self.home(path, module)?;
        let own = names(&self.scopes[home])
            .get(&path.name.text)
            .filter(|entry| entry.is_exported || home == module);
        let opened = || {
            self.opened_exports(names, &path.name.text, home, home != module)
                .next()
                .map(|(_, entry)| entry)
        };
        Some(own.or_else(opened)?.meaning.clone())
    }

    /// The dynamic or the context of this name, if there is one. It reports nothing.
    pub fn grammar_name(&mut self, path: &Path, module: ModuleId) -> Option<DefId> {
        let found = match self.find(|scope| &scope.types, path, module)? {
            TypeName::Dynamic(id) => id,
            TypeName::Data(data) => self.program.datatypes[data].context?,
            _ => return None,
        };
        // This notes the use of its import.
        self.type_name(path, Place { module, in_interface: false });
        Some(found)
    }

    pub fn entity(&mut self, path: &Path, module: ModuleId) -> Option<EntityId> {
        self.look_up(
            |scope| &scope.entities,
            path,
            Place { module, in_interface: false },
            "entity",
            &[],
        )
    }

    pub fn state(&mut self, path: &Path, module: ModuleId) -> Option<StateId> {
        self.look_up(
            |scope| &scope.states,
            path,
            Place { module, in_interface: false },
            "state",
            &[],
        )
    }

    pub fn type_name(&mut self, path: &Path, place: Place) -> Option<TypeName> {
        if &*path.name.text == "outcome"
            && path.module.is_none()
            && self.find(|scope| &scope.types, path, place.module).is_none()
        {
            return Some(TypeName::Data(self.outcome()));
        }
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
        if !names(&self.scopes[homes[0]]).contains_key(&path.name.text) {
            let opened_exports = self.opened_exports(
                names,
                &path.name.text,
                homes[0],
                path.module.is_some() || place.in_interface,
            );
            let opened_exports: Vec<_> = opened_exports
                .map(|(import, entry)| (import.module, entry.meaning.clone(), entry.span))
                .collect();
            if let [(_, _, first), (_, _, second), ..] = opened_exports[..] {
                let error = self
                    .diagnostics
                    .error(path.span(), format!("two opened modules declare `{}`", path.name));
                error.note(first, "one is here").note(second, "the other is here");
                error.help(format!(
                    "write `{}.{}`",
                    self.loaded[ModuleId::of(first)].name,
                    path.name
                ));
            }
            if let Some((import, meaning, _)) = opened_exports.into_iter().next() {
                self.used_imports.insert((place.module, import));
                return Some(meaning);
            }
        }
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
            let opened =
                self.scopes[homes[0]].opened.keys().flat_map(|&home| names(&self.scopes[home]));
            let visible = tables
                .into_iter()
                .flatten()
                .filter(|(_, entry)| is_visible(entry))
                .chain(opened.filter(|(_, entry)| entry.is_exported));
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
        match self.named_import(name, place.module) {
            Some((_, import)) if place.in_interface && !import.is_in_interface => {
                let error = self
                    .diagnostics
                    .error(name.span, format!("the interface does not import `{name}`"));
                error.note(import.span, "move this `with` into the interface");
            }
            Some((home, import)) => {
                self.used_imports.insert((place.module, import.module));
                return Some(home);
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
