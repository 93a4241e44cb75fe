//! How the generated module names the type of a state of the host: through a shim, as for an extern type.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::Emitter;
use super::externs::{Shim, parse_path};
use super::scope::{Scope, Site, angled};
use crate::program::{RustItem, StateId};

impl Emitter<'_> {
    fn state_shim_name(&self, state: StateId) -> Ident {
        format_ident!("{}_state{}", self.names.wrapper, state.0)
    }

    pub(super) fn state_shim(&self, id: StateId) -> Shim {
        let (state, name) = (&self.compiled.program.states[id], self.state_shim_name(id));
        let (path, lifetimes) = named_lifetimes(&state.rust_type.text);
        let (params, wrapper, host) = (angled(lifetimes), &self.names.wrapper, &self.names.host);
        let tokens = if self.is_in_function() {
            quote!(impl #params #wrapper::#name #params for #wrapper::#host { type Is = #path; })
        } else {
            let allowed = self.allow(&["non_camel_case_types"], &[]);
            quote!(#allowed type #name #params = #path;)
        };
        Shim::new(tokens, &state.name, &RustItem::At(state.rust_type.clone()))
    }

    pub(super) fn state_traits(&self) -> impl Iterator<Item = TokenStream> {
        let states = self.compiled.program.states.iter().filter(|_| self.is_in_function());
        states.map(|(id, state)| {
            let (name, params) =
                (self.state_shim_name(id), angled(named_lifetimes(&state.rust_type.text).1));
            quote!(pub trait #name #params { type Is; })
        })
    }
}

impl Scope<'_> {
    pub fn host_type(&self, state: StateId) -> TokenStream {
        let (emitter, text) =
            (self.emitter, &self.emitter.compiled.program.states[state].rust_type.text);
        if self.site == Site::Host {
            return parse_path(text);
        }
        let (name, lifetimes) =
            (emitter.state_shim_name(state), angled(text.matches("'_").map(|_| quote!('_))));
        let (root, host) = (
            (self.site != Site::Module(emitter.root)).then(|| quote!(super::)),
            &emitter.names.host,
        );
        if emitter.is_in_function() {
            quote!(<#root #host as #root #name #lifetimes>::Is)
        } else {
            quote!(super::#root #name #lifetimes)
        }
    }
}

/// The type with a lifetime for each `'_`, which an alias needs, and those lifetimes.
fn named_lifetimes(ty: &str) -> (TokenStream, Vec<TokenStream>) {
    let mut pieces = ty.split("'_");
    let (mut text, mut lifetimes) = (pieces.next().unwrap_or_default().to_owned(), Vec::new());
    for (number, piece) in pieces.enumerate() {
        text += &format!("'l{number}{piece}");
        lifetimes.push(parse_path(&format!("'l{number}")));
    }
    (parse_path(&text), lifetimes)
}
