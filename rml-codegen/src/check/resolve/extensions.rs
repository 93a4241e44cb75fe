//! `extend`: what modules add to the declarations of others.
//!
//! Modules take their turn after all that they import, and otherwise by name. So the order of imports does not matter.

use super::scope::{TypeName, Value, declare};
use super::{Place, Resolver};
use crate::base::diagnostic::count;
use crate::base::graph;
use crate::base::ids::Table;
use crate::program::{Body, Case, DefId, ModuleId, Role, Visibility};
use crate::syntax::{DatatypeExtension, DeclarationKind, Extended, Path, Rule, Rules};

/// Rules that one module has written for a definition.
#[derive(Clone, Copy)]
pub struct Block<'a> {
    pub module: ModuleId,
    pub rules: &'a [Rule],
    pub is_default: bool,
}

impl<'a> Resolver<'a> {
    fn import_graph(&self) -> Table<ModuleId, Vec<ModuleId>> {
        self.loaded.map(|loaded| loaded.imports.iter().map(|import| import.module).collect())
    }

    /// For each module, those that it imports, directly or not.
    fn dependencies(&self) -> Table<ModuleId, Table<ModuleId, bool>> {
        let imports = self.import_graph();
        imports.ids().map(|module| graph::reachable(&imports, [module])).collect()
    }

    /// The modules whose import adds to some declaration, so that it matters even if no name is used.
    pub fn extenders(&self) -> Table<ModuleId, bool> {
        let imports = self.import_graph();
        let extends = |&module: &ModuleId| {
            self.loaded[module].syntax.body.iter().any(|it| is_extension(&it.kind))
        };
        graph::reachable(&graph::reversed(&imports), self.loaded.ids().filter(extends))
    }

    pub fn declare_extensions(&mut self) {
        let mut declarations = Vec::new();
        for (module, loaded) in self.loaded.iter() {
            let interface = loaded
                .syntax
                .header
                .iter()
                .flat_map(|header| &header.interface)
                .map(|it| (it, true));
            let all = interface.chain(loaded.syntax.body.iter().map(|it| (it, false)));
            declarations.extend(
                all.filter(|it| is_extension(&it.0.kind))
                    .map(|(it, in_interface)| (Place { module, in_interface }, it)),
            );
        }
        if declarations.is_empty() {
            return;
        }
        let dependencies = self.dependencies();
        declarations.sort_by_key(|(place, _)| {
            (
                dependencies[place.module].values().filter(|it| **it).count(),
                &self.loaded[place.module].name.text,
            )
        });
        for (place, declaration) in declarations {
            match &declaration.kind {
                DeclarationKind::DatatypeExtension(extension) => {
                    self.extend_datatype(extension, place)
                }
                DeclarationKind::Extension(extended, target, rules) => {
                    let Some(id) = self.extended(*extended, target, place.module) else { continue };
                    let independent = self.definitions[id]
                        .extensions
                        .iter()
                        .filter(|(earlier, _)| !dependencies[place.module][*earlier]);
                    self.program
                        .independent_extensions
                        .extend(independent.map(|(earlier, _)| (id, [*earlier, place.module])));
                    self.definitions[id].extensions.push((place.module, rules));
                }
                _ => {}
            }
        }
    }

    fn extend_datatype(&mut self, extension: &'a DatatypeExtension, place: Place) {
        let path = &extension.datatype;
        let data = match self.type_name(path, place) {
            Some(TypeName::Data(data)) => {
                Some(data).filter(|&data| !self.constructors[data].is_empty())
            }
            Some(_) => None,
            None => return,
        };
        let is_in_reach = |&data: &_| {
            self.program.datatypes[data].visibility == Visibility::Public || path.module.is_none()
        };
        let Some(data) = data.filter(is_in_reach) else {
            self.diagnostics.error(
                path.span(),
                format!("`{path}` is not a datatype whose constructors can be seen here"),
            );
            return;
        };
        let params = self.program.datatypes[data].params.len();
        if extension.name.params.len() != params {
            self.diagnostics
                .error(path.span(), format!("`{path}` has {}", count(params, "parameter")));
            return;
        }
        let first: usize = self.constructors[data].iter().map(|block| block.2.len()).sum();
        let is_exported = place.in_interface || self.loaded[place.module].syntax.header.is_none();
        for (index, constructor) in extension.constructors.iter().enumerate() {
            let name = &constructor.name;
            let mut earlier =
                self.constructors[data].iter().flat_map(|block| block.2).map(|it| &it.name);
            if let Some(other) =
                earlier.find(|other| other.text == name.text && other.span.file != name.span.file)
            {
                let error = self
                    .diagnostics
                    .error(name.span, format!("`{path}` already has a constructor `{name}`"));
                error.note(other.span, "it is declared here");
            }
            let value = Value::Constructor(Case::Variant(data, first + index));
            declare(
                &mut self.scopes[place.module].values,
                name,
                value,
                is_exported,
                self.diagnostics,
            );
        }
        self.constructors[data].push((place, &extension.name, &extension.constructors));
    }

    fn extended(&mut self, extended: Extended, target: &Path, module: ModuleId) -> Option<DefId> {
        let found = match extended {
            Extended::Dynamic | Extended::Context => self.grammar_name(target, module),
            _ => match self.value(target, module, "relation, judgement or transition", &[])? {
                Value::Definition(id) => Some(id),
                Value::Constructor(_) => None,
            },
        };
        let kind_of = |id: DefId| match &self.program.definitions[id] {
            it if it.is_val || !matches!(it.body, Body::Rules(_)) => None,
            it if it.judgement.is_some() => Some(Extended::Judgement),
            it => match it.role {
                Role::Plain => Some(Extended::Relation),
                Role::Transition => Some(Extended::Transition),
                Role::Dynamic => Some(Extended::Dynamic),
                Role::Context { .. } => Some(Extended::Context),
                _ => None,
            },
        };
        let word =
            |kind| ["relation", "judgement", "transition", "dynamic", "context"][kind as usize];
        match found.and_then(kind_of) {
            Some(kind) if kind == extended => return found,
            Some(kind) => self.diagnostics.error(
                target.span(),
                format!("`{target}` is a {}, not a {}", word(kind), word(extended)),
            ),
            None => self.diagnostics.error(
                target.span(),
                format!("`{target}` is no {} that can be extended", word(extended)),
            ),
        };
        None
    }

    /// All the rules of a definition in the order in which they are tried. The most general default is the last.
    pub fn blocks(&self, id: DefId, own: &'a Rules) -> Vec<Block<'a>> {
        let all = [(self.program.definitions[id].module, own)]
            .into_iter()
            .chain(self.definitions[id].extensions.iter().copied());
        let plain = all.clone().map(|(module, rules)| Block {
            module,
            rules: &rules.all[..rules.plain],
            is_default: false,
        });
        plain
            .chain(all.rev().map(|(module, rules)| Block {
                module,
                rules: &rules.all[rules.plain..],
                is_default: true,
            }))
            .collect()
    }
}

fn is_extension(kind: &DeclarationKind) -> bool {
    matches!(kind, DeclarationKind::Extension(..) | DeclarationKind::DatatypeExtension(_))
}
