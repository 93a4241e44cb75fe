//! Imports, and the cycles that modules and vals must not have.

use indexmap::IndexMap;

use super::{Place, Resolver};
use crate::base::graph;
use crate::base::lint::Lint;
use crate::program::ModuleId;
use crate::syntax::DeclarationKind;
use crate::syntax::load::Import;

impl Resolver<'_> {
    pub fn declare_imports(&mut self, module: ModuleId) {
        for &import in &self.loaded[module].imports {
            let name = &self.loaded[import.module].name;
            let first = *self.scopes[module].imports.entry(name.text.clone()).or_insert(import);
            if import.module == module {
                self.diagnostics.error(import.span, "this file imports itself");
            } else if first.module != import.module {
                let error = self
                    .diagnostics
                    .error(import.span, format!("two imported modules are named `{name}`"));
                error.note(first.span, "the other is imported here");
            }
        }
    }

    /// Whether those who open `module` also open what this import of it does.
    pub fn is_reexported(&self, module: ModuleId, import: &Import) -> bool {
        import.is_in_interface || self.loaded[module].syntax.header.is_none()
    }

    pub fn declare_openings(&mut self, module: ModuleId) {
        let opens =
            |module: ModuleId| self.loaded[module].imports.iter().filter(|import| import.is_open);
        let mut opened = IndexMap::new();
        for &import in opens(module) {
            let mut pending = vec![import.module];
            while let Some(home) = pending.pop() {
                if home != module && !opened.contains_key(&home) {
                    opened.insert(home, import);
                    pending.extend(
                        opens(home).filter(|it| self.is_reexported(home, it)).map(|it| it.module),
                    );
                }
            }
        }
        self.scopes[module].opened = opened;
    }

    pub fn refuse_interface_cycles(&mut self) {
        let imports = |module: ModuleId| {
            let all = self.loaded[module].imports.iter();
            all.filter(move |import| import.is_in_interface && import.module != module)
        };
        let edges = self
            .loaded
            .ids()
            .map(|module| imports(module).map(|import| import.module).collect())
            .collect();
        let components = graph::components(&edges);
        for cycle in components.in_order.iter().filter(|members| members.len() > 1) {
            let mut links = cycle.iter().flat_map(|&module| {
                let link =
                    imports(module).find(|import| components.together(module, import.module));
                link.map(|import| {
                    (import.span, &self.loaded[module].name, &self.loaded[import.module].name)
                })
            });
            let Some((span, from, to)) = links.next() else { continue };
            let error = self
                .diagnostics
                .error(span, format!("the interfaces of `{from}` and `{to}` import each other"));
            error.help("bodies may do that, but interfaces may not");
            for (span, from, to) in links.take(4) {
                error.note(span, format!("`{from}` imports `{to}` here"));
            }
        }
    }

    pub fn bind_extern_modules(&mut self) {
        for (module, loaded) in self.loaded.iter() {
            for declaration in &loaded.syntax.body {
                let DeclarationKind::ExternModule(name, path) = &declaration.kind else { continue };
                self.check_rust_path(path, false);
                let Some(bound) = self.imported(name, Place { module, in_interface: false }) else {
                    continue;
                };
                let bound = &mut self.program.modules[bound];
                if !bound.is_interface_only {
                    self.diagnostics.error(
                        name.span,
                        format!("`{name}` needs no Rust: it is not just an interface"),
                    );
                } else if let Some(first) =
                    bound.binding.replace(path.clone()).filter(|first| first.text != path.text)
                {
                    let error =
                        self.diagnostics.error(path.span, format!("`{name}` is bound twice"));
                    error.note(first.span, "it is also bound here");
                }
            }
        }
    }

    pub fn refuse_cyclic_vals(&mut self) {
        let definitions = &self.program.definitions;
        let mut edges = self.program.reference_graph();
        // Another module's relation is known by its type alone, so it closes no cycle.
        for (from, definition) in definitions.iter() {
            let is_followed = |to| {
                definitions[to].module == definition.module
                    || definitions[to].is_val && definition.is_val
            };
            edges[from].retain(|&to| is_followed(to));
        }
        let components = graph::components(&edges);
        for members in
            components.in_order.iter().filter(|members| components.is_on_cycle[members[0]])
        {
            let Some(&val) = members.iter().find(|&&member| definitions[member].is_val) else {
                continue;
            };
            let name = &definitions[val].name;
            let error =
                self.diagnostics.error(name.span, format!("the val `{name}` depends on itself"));
            for other in members
                .iter()
                .filter(|&&other| other != val)
                .take(3)
                .map(|&other| &definitions[other].name)
            {
                error.note(other.span, format!("the cycle goes through `{other}`"));
            }
        }
    }

    pub fn warn_of_unused_imports(&mut self) {
        let extends = self.extenders();
        for (module, scope) in self.scopes.iter() {
            // A file of nothing but imports gathers modules for Rust.
            let syntax = &self.loaded[module].syntax;
            if syntax.header.is_none()
                && syntax.body.iter().all(|item| {
                    matches!(
                        item.kind,
                        DeclarationKind::Import { .. } | DeclarationKind::ExternModule(..)
                    )
                })
            {
                continue;
            }
            for (name, import) in &scope.imports {
                let is_reexported = import.is_open
                    && self.is_reexported(module, import)
                    && !self.program.roots.contains(&module);
                if !self.used_imports.contains(&(module, import.module))
                    && !extends[import.module]
                    && !is_reexported
                {
                    self.diagnostics.warning(
                        Lint::UnusedImport,
                        import.span,
                        format!("nothing of `{name}` is used"),
                    );
                }
            }
        }
    }
}
