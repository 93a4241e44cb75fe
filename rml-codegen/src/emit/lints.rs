//! The lints that generated code is excused from.
//!
//! They would judge the user's rules, which are not Rust, or the shape that those give to code. A
//! module allows only the lints that it may trip. Each test for that is cruder than the lint itself,
//! and errs towards allowing: a needless `allow` costs a line, and a missing one a user's build.

mod expressions;
mod functions;
mod items;
mod locals;
mod trees;

use std::collections::BTreeSet;

use proc_macro2::TokenStream;
use quote::quote;

pub use locals::LocalLints;

use super::{Emitter, ident};

#[derive(Default)]
struct Lints {
    rustc: BTreeSet<&'static str>,
    clippy: BTreeSet<&'static str>,
}

impl Lints {
    fn rustc(&mut self, name: &'static str, may_trip: bool) {
        self.rustc.extend(may_trip.then_some(name));
    }

    fn clippy(&mut self, name: &'static str, may_trip: bool) {
        self.clippy.extend(may_trip.then_some(name));
    }
}

impl Emitter<'_> {
    /// The attributes of the module that holds everything. Being hidden excuses it from
    /// `missing_docs` even where that is forbidden, and rustdoc still shows what is re-exported.
    pub(super) fn module_attributes(&self, items: &TokenStream) -> TokenStream {
        let mut lints = Lints::default();
        // What the rest of the crate uses is not known here.
        lints.rustc("dead_code", true);
        self.check_functions(&mut lints);
        self.local_lints.add_to(&mut lints);
        trees::for_each_tail(&trees::trees(items.clone()), &mut |trees| {
            expressions::check(trees, &mut lints);
            items::check(trees, &mut lints);
        });
        let allowed = self.allow(&Vec::from_iter(lints.rustc), &Vec::from_iter(lints.clippy));
        let deprecated = self.allow_deprecated();
        quote!(#[doc(hidden)] #allowed #deprecated)
    }

    /// What the user has deprecated, generated code still has to name.
    pub(super) fn allow_deprecated(&self) -> Option<TokenStream> {
        let mut all = self.compiled.program.datatypes.values().flat_map(|it| it.all_attributes());
        all.any(|it| it.is("deprecated")).then(|| quote!(#[allow(deprecated)]))
    }

    /// An `allow` is an error under a `forbid`, and rustc does not report these lints in a macro's
    /// expansion anyway. Clippy does.
    pub(super) fn allow(&self, rustc: &[&str], clippy: &[&str]) -> Option<TokenStream> {
        let rustc = rustc.iter().filter(|_| !self.is_in_macro).map(|name| ident(name));
        let clippy = clippy.iter().map(|name| ident(name)).map(|name| quote!(clippy::#name));
        let lints: Vec<_> = rustc.map(|name| quote!(#name)).chain(clippy).collect();
        (!lints.is_empty()).then(|| quote!(#[allow(#(#lints),*)]))
    }
}
