//! The one line that gives an enum its strategy for random testing.

use proc_macro2::TokenStream;
use quote::quote;

use super::Enum;

impl Enum<'_> {
    pub(super) fn arbitrary(&self) -> Option<TokenStream> {
        let emitter = self.scope.emitter;
        emitter.is_described(self.data).then(|| {
            let variants = emitter.generated_constructors(self.data);
            let variants: Vec<_> = variants.map(|(index, _)| self.variants[index].name).collect();
            let variants = (!variants.is_empty()).then(|| quote!(= #(#variants)|*));
            // Without a value it gets no strategy, but a list of it can still be empty.
            let describe = if emitter.is_finite[self.data] { "arbitrary" } else { "variants" };
            let (describe, name, params) =
                (self.scope.support(describe), self.name, self.macro_params());
            quote!(#describe!(#name #params #variants);)
        })
    }
}
