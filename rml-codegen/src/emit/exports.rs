//! Brings the root's exports and the imported modules out of the wrapper.
//!
//! A name is imported on its own, so that it wins over the user's globs. One that has to give way
//! to another beside it comes by a glob.

use std::collections::BTreeSet;

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::Emitter;
use crate::program::{Body, Role, RustItem};

/// What stands beside a macro's call.
#[derive(Default)]
pub struct Surroundings {
    pub is_in_function: bool,
    /// The names of the user's items.
    pub items: BTreeSet<String>,
    /// The names that earlier calls have exported there.
    pub taken: BTreeSet<String>,
    /// Those of all earlier calls, since a glob may bring any of them here.
    pub wrappers: BTreeSet<String>,
}

/// The names that the output takes where it stands.
pub struct TakenNames {
    pub wrapper: String,
    pub exports: Vec<String>,
}

impl Emitter<'_> {
    /// For a macro's expansion, in place of a file.
    pub fn in_macro(mut self, surroundings: Option<Surroundings>) -> Self {
        let wrapper = self.names.wrapper.clone();
        let mut number = 1_usize;
        while surroundings.iter().any(|it| it.wrappers.contains(&self.names.wrapper.to_string())) {
            number += 1;
            self.names.wrapper = format_ident!("{wrapper}_{number}");
        }
        Self { is_in_macro: true, surroundings, ..self }
    }

    pub(super) fn exports(&self) -> (TokenStream, TakenNames) {
        let (program, names) = (&self.compiled.program, &self.names);
        let is_taken = |name: &Ident| {
            let name = name.to_string();
            self.surroundings.iter().any(|it| it.items.contains(&name) || it.taken.contains(&name))
        };
        let (mut named, mut has_glob) = (Vec::new(), false);
        let mut export = |name: &Ident, item: Option<&RustItem>, gives_way: bool| {
            let path = if let Some(RustItem::At(path)) = item { &path.text } else { "" };
            // An extern with the name of its Rust item is there already.
            if *name == path.trim_start_matches("self::") {
                return;
            }
            let is_namesake = path.rsplit("::").next().is_some_and(|last| *name == last.trim());
            if gives_way || is_namesake && is_taken(name) {
                has_glob = true;
            } else {
                named.push(name.clone());
            }
        };
        for (&data, name) in &names.datatypes {
            let datatype = &program.datatypes[data];
            if self.home(datatype.module) == self.root && self.is_public_type[data] {
                export(name, datatype.external.as_ref().map(|it| &it.0), self.is_reexported(data));
            }
        }
        for (&alias, name) in &names.aliases {
            if program.aliases[alias].module == self.root && program.aliases[alias].is_exported {
                export(name, None, false);
            }
        }
        let is_own = |id| program.definitions[id].module == self.root;
        for (&id, name) in &names.public {
            let definition = &program.definitions[id];
            if is_own(id) && definition.role != Role::EntityForm {
                let item =
                    if let Body::Extern(item) = &definition.body { Some(item) } else { None };
                export(name, item, *name == "main");
            }
        }
        let stepping =
            names.stepping.iter().filter(|it| is_own(*it.0)).flat_map(|it| it.1.public());
        let forms = names.entity_forms.iter().filter(|it| is_own(*it.0)).map(|it| it.1);
        for name in stepping.chain(forms) {
            export(name, None, false);
        }
        // The rules have not chosen these names.
        let entities = (program.entities.len() > 0).then_some(&names.entities);
        let modules = names.modules.iter().filter(|&(module, _)| self.home(module) != self.root);
        for name in entities.into_iter().chain(modules.map(|it| it.1)) {
            export(name, None, is_taken(name));
        }
        // Only a feature defines the strategies for dynamics, so they must clash with nothing.
        has_glob |= self.generated_dynamics().any(is_own);

        let wrapper = &names.wrapper;
        let glob = has_glob.then(|| {
            let lints = ["unused_imports", "hidden_glob_reexports", "ambiguous_glob_reexports"];
            let allowed = self.allow(&lints, &[]);
            quote!(#allowed pub use #wrapper::*;)
        });
        let allowed = self.allow(&["unused_imports"], &[]);
        let list = (!named.is_empty()).then(|| quote!(#allowed pub use #wrapper::{#(#named),*};));
        let exports = named.iter().map(Ident::to_string).collect();
        (quote!(#glob #list), TakenNames { wrapper: wrapper.to_string(), exports })
    }
}
