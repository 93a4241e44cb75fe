//! How the generated module reaches a type of the user's.
//!
//! | The path | Is reached |
//! |---|---|
//! | Means the same everywhere | As it is |
//! | Is written in a function, whose names no module can see | Through a trait, which a shim implements |
//! | Any other | Through a shim that is an alias |

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::externs::{Shim, parse_path};
use super::scope::{Generics, Scope, Site, angled};
use super::{Emitter, docs};
use crate::program::{DataId, RustItem};

impl Emitter<'_> {
    pub(super) fn type_shim(&self, data: DataId, scope: &Scope<'_>) -> Option<Shim> {
        let (datatype, item) = (&self.compiled.program.datatypes[data], self.relative_item(data)?);
        let (name, params) = (self.type_shim_name(data), self.type_params(data, scope));
        let path = self.rust_path(item, datatype.module, &self.names.datatypes[&data]);
        let tokens = if self.is_in_function() {
            let (wrapper, host) = (&self.names.wrapper, &self.names.host);
            quote!(impl #params #wrapper::#name #params for #wrapper::#host { type Is = #path #params; })
        } else {
            let allowed = self.allow(&["non_camel_case_types"], &[]);
            quote!(#allowed type #name #params = #path #params;)
        };
        Some(Shim::new(tokens, &datatype.name, item))
    }

    pub(super) fn type_trait(&self, data: DataId) -> Option<TokenStream> {
        self.relative_item(data).filter(|_| self.is_in_function())?;
        let params = self.type_params(data, &Scope::new(self, Site::Host));
        let name = self.type_shim_name(data);
        Some(quote!(pub(super) trait #name #params { type Is; }))
    }

    /// `extern type host = "crate::Host"`, where nothing says whether the code stands beside `Host`.
    /// It is then the user's type itself, not an alias, so that two globs may both bring it.
    pub(super) fn is_reexported(&self, data: DataId) -> bool {
        self.surroundings.is_none()
            && self.compiled.program.datatypes[data].module == self.root
            && self.is_public_type[data]
            && self
                .absolute_path(data)
                .and_then(|path| path.strip_prefix("crate::"))
                .is_some_and(|name| self.names.datatypes[&data] == name)
    }

    pub(super) fn is_in_function(&self) -> bool {
        self.surroundings.as_ref().is_some_and(|it| it.is_in_function)
    }

    fn type_params(&self, data: DataId, scope: &Scope<'_>) -> Option<TokenStream> {
        let params = &self.compiled.program.datatypes[data].params;
        angled(scope.generics(params, &self.compiled.layouts.of(data).uses_param).iter().flatten())
    }

    fn type_shim_name(&self, data: DataId) -> Ident {
        let module = self.compiled.program.datatypes[data].module.0;
        format_ident!("{}_m{module}_{}", self.names.wrapper, self.names.datatypes[&data])
    }

    fn absolute_path(&self, data: DataId) -> Option<&str> {
        let (RustItem::At(path), _) = self.compiled.program.datatypes[data].external.as_ref()?
        else {
            return None;
        };
        let is_absolute =
            ["::", "std::", "core::", "crate::"].iter().any(|start| path.text.starts_with(start));
        (is_absolute && !path.text.contains(['<', '('])).then_some(&path.text)
    }

    fn relative_item(&self, data: DataId) -> Option<&RustItem> {
        let (item, _) = self.compiled.program.datatypes[data].external.as_ref()?;
        self.absolute_path(data).is_none().then_some(item)
    }
}

impl Scope<'_> {
    pub fn extern_type(
        &self,
        data: DataId,
        visibility: &TokenStream,
        generics: &Generics,
    ) -> TokenStream {
        let emitter = self.emitter;
        let docs = docs(&emitter.compiled.program.datatypes[data].docs);
        let (name, shim) = (&emitter.names.datatypes[&data], emitter.type_shim_name(data));
        if emitter.is_reexported(data) {
            // The type may be private. rustc lets that pass if a macro of the same name is public.
            let allowed = emitter.allow(&["unused_imports", "non_snake_case"], &[]);
            return quote! {
                #allowed mod #shim { pub use crate::*; pub use ::core::line as #name; }
                #allowed #[doc(hidden)] pub use #shim::#name;
            };
        }
        let params = angled(generics.iter().flatten());
        let root = (self.site != Site::Module(emitter.root)).then(|| quote!(super::));
        let ty = if let Some(path) = emitter.absolute_path(data).map(parse_path) {
            quote!(#path #params)
        } else if emitter.is_in_function() {
            let host = &emitter.names.host;
            quote!(<#root #host as #root #shim #params>::Is)
        } else {
            quote!(super::#root #shim #params)
        };
        // Without an `allow`, only a use tells rustc that the user's type is not dead. It does not
        // hold an argument with a bound lifetime to the type's bounds.
        let args = angled(generics.iter().flatten().map(|_| quote!(&'a ())));
        let usage =
            emitter.is_in_macro.then(|| quote!(const _: for<'a> fn(&'a #name #args) = |_| {};));
        quote!(#docs #visibility type #name #params = #ty; #usage)
    }
}
