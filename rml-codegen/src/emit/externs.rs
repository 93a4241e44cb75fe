//! The bridge to the user's Rust.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::Emitter;
use super::functions::PlainSignature;
use super::scope::{Scope, Site, angled, turbofish};
use super::spelling::Style;
use crate::base::source::Span;
use crate::program::{Body, DataId, DefId, ModuleId, RustItem};
use crate::syntax::Name;

/// An item that mentions the user's Rust. What rustc finds wrong with it concerns the declaration.
pub struct Shim {
    pub tokens: TokenStream,
    pub declaration: Name,
    /// The path in the source, or else the name.
    pub span: Span,
    is_function: bool,
}

impl Shim {
    pub fn is_function(&self) -> bool {
        self.is_function
    }
}

impl Emitter<'_> {
    pub(super) fn shims(&self) -> Vec<Shim> {
        let program = &self.compiled.program;
        let scope = Scope::new(self, Site::Host);
        let shim = |tokens, name: &Name, item: &RustItem, is_function| {
            let span = if let RustItem::At(path) = item { path.span } else { name.span };
            Shim { tokens, declaration: name.clone(), span, is_function }
        };
        let types = program.datatypes.iter().filter_map(|(data, datatype)| {
            let (item, _) =
                datatype.external.as_ref().filter(|_| self.absolute_type_path(data).is_none())?;
            let generics =
                scope.generics(&datatype.params, &self.compiled.layouts.of(data).uses_param);
            let (alias, params) = (self.type_shim_name(data), angled(generics.iter().flatten()));
            let path = self.rust_path(item, datatype.module, &self.names.datatypes[&data]);
            Some(shim(
                quote!(#[allow(non_camel_case_types)] type #alias #params = #path #params;),
                &datatype.name,
                item,
                false,
            ))
        });
        let functions = program.definitions.iter().filter_map(|(id, definition)| {
            let Body::Extern(item) = &definition.body else { return None };
            let own = self.names.public.get(&id).or(self.names.functions.get(&id.into()))?;
            let PlainSignature { params, results, tokens, .. } = scope.plain_signature(id.into(), &definition.scheme);
            let path = self.rust_path(item, definition.module, own);
            let mut call = quote!(#path(#(#params),*));
            if !definition.is_val {
                let outcome = scope.support("Outcome");
                call = quote!(#outcome::<#results>::outcome(#call));
            }
            let (wrapper, host, name) = (&self.names.wrapper, &self.names.host, self.shim_name(id));
            let allowed = quote!(#[allow(clippy::too_many_arguments, clippy::type_complexity, clippy::unit_arg)]);
            Some(shim(quote!(#allowed impl #wrapper::#host { fn #name #tokens { #call } }), &definition.name, item, true))
        });
        types.chain(functions).collect()
    }

    fn shim_name(&self, id: DefId) -> Ident {
        let name =
            self.names.public.get(&id).unwrap_or(&self.names.functions[&id.into()]).to_string();
        format_ident!("m{}_{}", self.compiled.program.definitions[id].module.0, name)
    }

    fn type_shim_name(&self, data: DataId) -> Ident {
        format_ident!(
            "{}_m{}_{}",
            self.names.wrapper,
            self.compiled.program.datatypes[data].module.0,
            self.names.datatypes[&data]
        )
    }

    /// The Rust module that provides an interface.
    pub(super) fn bound_module(&self, module: ModuleId) -> TokenStream {
        let module = &self.compiled.program.modules[module];
        let default =
            || format!("{}_impl", Style::Snake.spell(&module.name.text).trim_end_matches('_'));
        parse_path(&module.binding.as_ref().map_or_else(default, |path| path.text.clone()))
    }

    fn rust_path(&self, item: &RustItem, module: ModuleId, name: &Ident) -> TokenStream {
        match item {
            RustItem::At(path) => parse_path(&path.text),
            RustItem::InBoundModule => {
                let module = self.bound_module(module);
                quote!(#module::#name)
            }
        }
    }

    /// A path that means the same everywhere needs no shim, so it also works in a function's body.
    fn absolute_type_path(&self, data: DataId) -> Option<TokenStream> {
        let (RustItem::At(path), _) = self.compiled.program.datatypes[data].external.as_ref()?
        else {
            return None;
        };
        let is_absolute =
            ["::", "std::", "core::", "crate::"].iter().any(|start| path.text.starts_with(start));
        (is_absolute && !path.text.contains(['<', '('])).then(|| parse_path(&path.text))
    }

    pub(super) fn extern_type_path(&self, data: DataId, scope: &Scope<'_>) -> TokenStream {
        let (alias, further) = (
            self.type_shim_name(data),
            (scope.site != Site::Module(self.root)).then(|| quote!(super::)),
        );
        self.absolute_type_path(data).unwrap_or(quote!(super::#further #alias))
    }
}

impl Scope<'_> {
    /// The signature and the body of an extern relation's function.
    pub fn extern_function(&self, id: DefId) -> TokenStream {
        let emitter = self.emitter;
        let PlainSignature { generics, params, tokens, .. } =
            self.plain_signature(id.into(), &emitter.compiled.program.definitions[id].scheme);
        let (host, shim, type_args) = (
            self.path(emitter.root, &emitter.names.host),
            emitter.shim_name(id),
            turbofish(generics.iter().flatten()),
        );
        let call = quote!(#host::#shim #type_args(#(#params),*));
        let check = self.stack_check(&emitter.compiled.functions[id.into()], &call);
        quote!(#tokens { #check #call })
    }
}

fn parse_path(path: &str) -> TokenStream {
    path.parse().expect("resolution has checked the path")
}
