//! Skeletons of the Rust that the user has to write for an interface.

use proc_macro2::TokenStream;
use quote::quote;

use super::scope::{Scope, Site, angled};
use super::{Emitter, docs, ident};
use crate::program::{LIBRARY, ModuleId};
use crate::syntax::Equality;

impl Emitter<'_> {
    /// A Rust module to fill in for each module that is only an interface.
    pub fn stubs(&self) -> TokenStream {
        let modules = self.compiled.program.modules.iter();
        modules
            .filter(|(id, module)| module.is_interface_only && *id != LIBRARY)
            .map(|(id, _)| self.stub_module(id))
            .collect()
    }

    fn stub_module(&self, module: ModuleId) -> TokenStream {
        let program = &self.compiled.program;
        let scope = Scope::new(self, Site::Stub);
        let types =
            program.datatypes.iter().filter(|(_, datatype)| datatype.module == module).filter_map(
                |(data, datatype)| {
                    let equality = (datatype.external.as_ref()?.1 == Equality::Promised)
                        .then(|| quote!(, PartialEq));
                    let params: Vec<_> = scope
                        .generics(&datatype.params, &self.compiled.layouts.of(data).uses_param)
                        .into_iter()
                        .flatten()
                        .collect();
                    let fields = (!params.is_empty())
                        .then(|| quote!((#(std::marker::PhantomData<#params>),*)));
                    let (docs, name, params) =
                        (docs(&datatype.docs), &self.names.datatypes[&data], angled(params));
                    Some(quote!(#docs #[derive(Clone #equality)] pub struct #name #params #fields;))
                },
            );
        let functions =
            program.definitions.iter().filter(|(_, definition)| definition.module == module).map(
                |(id, definition)| {
                    let (docs, name) = (docs(&definition.docs), &self.names.public[&id]);
                    let signature = scope.plain_signature(id.into(), &definition.scheme).tokens;
                    let (text, placeholder) = (
                        format!("{}.{}", program.modules[module].name, definition.name),
                        ident("todo"),
                    );
                    quote!(#docs pub fn #name #signature { #placeholder!(#text) })
                },
            );
        let items = types.chain(functions).collect();
        let (name, items) =
            (self.bound_module(module).into_iter().last(), scope.with_imports(items));
        quote!(#[allow(unused_variables, clippy::too_many_arguments, clippy::type_complexity)] pub mod #name { #items })
    }
}
