//! A method for each named field.
//!
//! They are not the enum's own, but those of a trait object to which it derefs. Rust looks there
//! last, so they need no import, and give way to every other method of the same name.

use indexmap::IndexMap;
use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;

use super::{Enum, Variant};
use crate::emit::scope::{LONGEST_TUPLE, angled};
use crate::emit::spelling::{Namespace, Style};
use crate::program::Visibility;

/// The constructors that have a field of one name, and its position in each.
type Occurrences<'a> = Vec<(&'a Variant<'a>, usize)>;

impl Enum<'_> {
    pub(super) fn accessors(&self) -> Option<TokenStream> {
        let emitter = self.scope.emitter;
        let has_own_deref = emitter.dereferenced.contains(&self.name.to_string());
        if self.datatype().visibility != Visibility::Public || has_own_deref {
            return None;
        }
        let mut fields = IndexMap::<&str, Occurrences<'_>>::new();
        for variant in self.written() {
            for (index, label) in variant.constructor.labels.iter().enumerate() {
                if let Some(label) = label {
                    fields.entry(label).or_default().push((variant, index));
                }
            }
        }
        let names =
            Namespace::default().names(Style::Snake, &Vec::from_iter(fields.keys().copied()));
        let methods = names.iter().zip(fields.values()).filter_map(|it| self.accessor(it.0, it.1));
        let (signatures, bodies): (Vec<_>, Vec<_>) = methods.unzip();
        let (params, ty) = (self.params(|_| quote!('static)), self.own_type());
        let args = angled(self.generics.iter().flatten());
        (!bodies.is_empty()).then(|| {
            quote! {
                const _: () = {
                    pub trait __Fields #params { #(#signatures;)* }
                    impl #params __Fields #args for #ty { #(#[inline] #signatures { #bodies })* }
                    #[doc = " Gives a method for each named field."]
                    impl #params ::core::ops::Deref for #ty {
                        type Target = dyn __Fields #args;
                        #[inline]
                        fn deref(&self) -> &Self::Target { self }
                    }
                };
            }
        })
    }

    /// The signature and the body, unless the fields of this name differ in type.
    fn accessor(&self, name: &Ident, all: &Occurrences<'_>) -> Option<(TokenStream, TokenStream)> {
        let mut types = all.iter().map(|&(variant, index)| &variant.constructor.fields[index]);
        let ty = types.next().filter(|&first| types.all(|other| other == first))?;
        let is_total = all.len() == self.variants.len();
        let arms = all.iter().map(|&(variant, index)| {
            let (name, position) = (variant.name, if variant.is_boxed { 0 } else { index });
            let field = match (variant.is_boxed, variant.fields.len()) {
                (false, _) => quote!(*field),
                (true, 1) => quote!(**field),
                (true, width) => element(quote!(field), index, width),
            };
            let value = match (ty.is_scalar(), variant.is_boxed) {
                (true, _) => field,
                (false, true) if variant.fields.len() > 1 => quote!(&#field),
                (false, _) => quote!(field),
            };
            let value = if is_total { value } else { quote!(Some(#value)) };
            let before = (0..position).map(|_| quote!(_,));
            let rest =
                (!variant.is_boxed && index + 1 < variant.fields.len()).then(|| quote!(, ..));
            quote!(Self::#name(#(#before)* field #rest) => #value,)
        });
        let (reference, rust) =
            ((!ty.is_scalar()).then(|| quote!(&)), self.scope.ty(ty, self.generics));
        let (result, others) = if is_total {
            (quote!(#reference #rust), self.no_span())
        } else {
            let option = self.scope.prelude("option", "Option");
            (quote!(#option<#reference #rust>), Some(quote!(_ => None,)))
        };
        let subject = self.bare(quote!(self));
        Some((quote!(fn #name(&self) -> #result), quote!(match #subject { #(#arms)* #others })))
    }
}

/// One element of a tuple, of which the rest may be in a `More`.
fn element(tuple: TokenStream, index: usize, width: usize) -> TokenStream {
    let last = LONGEST_TUPLE - 1;
    let position = Literal::usize_unsuffixed(index.min(last));
    if width <= LONGEST_TUPLE || index < last {
        quote!(#tuple.#position)
    } else {
        element(quote!(#tuple.#position.0), index - last, width - last)
    }
}
