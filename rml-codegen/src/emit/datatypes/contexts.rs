//! A context is held from the hole outward, and shown as the term that it stands for.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::{Enum, Variant};
use crate::program::Writing;
use crate::program::types::Ability;

impl Enum<'_> {
    /// `Show` and `Read`. Text could not promise that the frames are those of the context.
    pub(super) fn context_text(&self, writings: &[Vec<Writing>]) -> TokenStream {
        let scope = self.scope;
        let arms = self.variants[1..]
            .iter()
            .zip(writings)
            .map(|(variant, writing)| self.frame_text(variant, writing));
        let (show, read, ty, top) = (
            scope.bound(Ability::Show),
            scope.bound(Ability::Read),
            self.own_type(),
            self.variants[0].name,
        );
        let [printer, reader, unreadable] =
            ["Printer", "Reader", "Unreadable"].map(|name| scope.support(name));
        let (shown, result, function) = (
            self.params(|_| quote!(#show + 'static)),
            scope.prelude("result", "Result"),
            scope.prelude("ops", "Fn"),
        );
        let readable = self.params(|_| quote!(#read));
        quote! {
            impl #shown #ty {
                fn show_around(&self, out: &mut #printer, inside: &dyn #function(&mut #printer)) {
                    out.deeper(&|out| match self { Self::#top => inside(out), #(#arms)* })
                }
            }
            impl #shown #show for #ty {
                fn show(&self, out: &mut #printer) { self.show_around(out, &|out| out.text("BOX")) }
            }
            impl #readable #read for #ty {
                fn read(input: &mut #reader<'_>) -> #result<Self, #unreadable> {
                    input.error("a context, which has no form that can be read")
                }
            }
        }
    }

    fn frame_text(&self, variant: &Variant<'_>, writing: &[Writing]) -> TokenStream {
        let (name, fields) = (variant.name, &variant.constructor.fields);
        let names: Vec<_> = (0..fields.len()).map(|index| format_ident!("f{index}")).collect();
        let show = self.scope.bound(Ability::Show);
        let pieces = writing.iter().map(|piece| match *piece {
            Writing::Text(ref text) => quote!(out.text(#text);),
            Writing::Hole => quote!(out.deeper(inside);),
            Writing::Field(index)
                if !self.scope.emitter.abilities.in_rust(Ability::Show, &fields[index]) =>
            {
                quote!(out.text("<extern>");)
            }
            Writing::Field(index) => {
                let field = &names[index];
                quote!(#show::show(#field, out);)
            }
        });
        let (payload, outer) =
            (self.scope.tuple(names.iter().map(|name| quote!(#name)).collect()), names.last());
        quote!(Self::#name(payload) => { let #payload = &**payload; #outer.show_around(out, &|out| { #(#pieces)* }) })
    }
}
