//! The variant that gives a node a span, and the traits that look through it.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

use super::Enum;
use crate::emit::scope::Scope;
use crate::program::types::Ability;

impl Enum<'_> {
    /// `subject` without its span, for a `match`.
    pub(super) fn bare(&self, subject: TokenStream) -> TokenStream {
        if self.located.is_some() { quote!(#subject.bare()) } else { subject }
    }

    /// The arm that such a match needs, and never takes.
    pub(super) fn no_span(&self) -> Option<TokenStream> {
        self.located.map(|name| quote!(Self::#name(_) => ::core::unreachable!(),))
    }

    /// The arm of a method that gives a node anew if it changes, and so must keep its span.
    pub(super) fn keeping_span(
        &self,
        owner: TokenStream,
        method: TokenStream,
        visitor: TokenStream,
    ) -> Option<TokenStream> {
        let with_span = self.scope.support("with_span");
        self.located.map(|name| {
            quote!(Self::#name(a) => #owner::#method(a.node(), #visitor).map(|node| #with_span(node, Some(a.span()))),)
        })
    }

    pub(super) fn located_variant(&self, scope: &Scope<'_>) -> Option<TokenStream> {
        let (name, located, ty) = (self.located?, scope.runtime("Located"), self.own_type());
        Some(quote! {
            #[doc = " Another node, with its span. `bare` looks through it."]
            #name(#located<#ty>)
        })
    }

    pub(super) fn location(&self, visibility: &TokenStream) -> Option<TokenStream> {
        let (scope, name, ty) = (self.scope, self.located?, self.own_type());
        let [span, located, spanned, locate] =
            ["Span", "Located", "Spanned", "Locate"].map(|name| scope.runtime(name));
        let (option, into, clone) = (
            scope.prelude("option", "Option"),
            scope.prelude("convert", "Into"),
            scope.prelude("clone", "Clone"),
        );
        let (with_span, params, cloned) = (
            scope.support("with_span"),
            self.params(|_| quote!('static)),
            self.params(|_| quote!(#clone + 'static)),
        );
        let followed = self.unknown.map(|unknown| quote!(Self::#unknown(a) => a.get()?.span(),));
        let is_unknown = self.unknown.map(|unknown| {
            quote!(fn is_unknown(&self) -> bool { if let Self::#unknown(_) = self { true } else { false } })
        });
        let comparisons = self.comparisons();
        Some(quote! {
            impl #params #ty {
                #[doc = " This node without its span, to be matched."]
                #[inline]
                #visibility fn bare(&self) -> &Self {
                    if let Self::#name(located) = self { located.node() } else { self }
                }
            }
            impl #cloned #ty {
                #[doc = " This node with a span, in place of any that it has."]
                #[must_use]
                #visibility fn at(self, span: impl #into<#span>) -> Self { #with_span(self, Some(span.into())) }
                #[doc = " The span, if it has one."]
                #[inline]
                #visibility fn span(&self) -> #option<#span> {
                    match self { Self::#name(located) => Some(located.span()), #followed _ => None }
                }
            }
            impl #cloned #spanned for #ty {
                #[inline]
                fn span(&self) -> #option<#span> { Self::span(self) }
            }
            impl #cloned #locate for #ty {
                #[inline]
                fn from_located(located: #located<Self>) -> Self { Self::#name(located) }
                #[inline]
                fn as_located(&self) -> #option<&#located<Self>> {
                    if let Self::#name(located) = self { Some(located) } else { None }
                }
                #[inline]
                fn as_located_mut(&mut self) -> #option<&mut #located<Self>> {
                    if let Self::#name(located) = self { Some(located) } else { None }
                }
                #is_unknown
            }
            #comparisons
        })
    }

    /// What `derive` would give, but for the span.
    fn comparisons(&self) -> TokenStream {
        let (scope, ty) = (self.scope, self.own_type());
        let [equality, order, hash] = [Ability::Equality, Ability::Order, Ability::Hash]
            .map(|ability| self.implements(ability));
        let implement = |bound: TokenStream, items: TokenStream| {
            let params = self.params(|_| quote!(#bound + 'static));
            quote!(impl #params #bound for #ty { #items })
        };
        let has_fields = self.variants.iter().any(|it| !it.fields.is_empty());
        let compare = |method: &str, otherwise: TokenStream| {
            if !has_fields {
                return quote!(let (a, b) = (self.bare(), other.bare()); #otherwise);
            }
            let method = format_ident!("{method}");
            let arms = self.variants.iter().filter(|it| !it.fields.is_empty()).map(|variant| {
                let (name, [a, b]) = (variant.name, ["a", "b"].map(|it| payload(it, variant)));
                quote!((Self::#name(#(#a),*), Self::#name(#(#b),*)) => (#(#a,)*).#method(&(#(#b,)*)),)
            });
            quote!(match (self.bare(), other.bare()) { #(#arms)* (a, b) => #otherwise })
        };
        let (ordering, option) = (quote!(::core::cmp::Ordering), scope.prelude("option", "Option"));
        let mut code = TokenStream::new();
        if equality && self.unknown.is_none() {
            let body =
                compare("eq", quote!(::core::mem::discriminant(a) == ::core::mem::discriminant(b)));
            code.extend(implement(
                quote!(::core::cmp::PartialEq),
                quote!(#[inline] fn eq(&self, other: &Self) -> bool { #body }),
            ));
        }
        if order {
            let ranks = self.variants.iter().enumerate().map(|(rank, variant)| {
                let (name, rank) = (variant.name, Literal::usize_unsuffixed(rank));
                quote!(Self::#name { .. } => #rank,)
            });
            let no_span = self.no_span();
            let rank =
                quote!(let rank = |node: &Self| -> usize { match node { #(#ranks)* #no_span } };);
            let body = compare("partial_cmp", quote!(rank(a).partial_cmp(&rank(b))));
            let partial = implement(
                quote!(::core::cmp::PartialOrd),
                quote!(fn partial_cmp(&self, other: &Self) -> #option<#ordering> { #rank #body }),
            );
            code.extend(quote!(#[automatically_derived] #partial));
            if hash {
                let body = compare("cmp", quote!(rank(a).cmp(&rank(b))));
                let method = quote!(fn cmp(&self, other: &Self) -> #ordering { #rank #body });
                let total = implement(quote!(::core::cmp::Ord), method);
                code.extend(quote!(#[automatically_derived] #total));
            }
        }
        if hash {
            let arms = self.variants.iter().filter(|it| !it.fields.is_empty()).map(|variant| {
                let (name, a) = (variant.name, payload("a", variant));
                quote!(Self::#name(#(#a),*) => (#(#a,)*).hash(state),)
            });
            let fields = has_fields.then(|| quote!(match self.bare() { #(#arms)* _ => {} }));
            code.extend(implement(quote!(::core::cmp::Eq), quote!()));
            code.extend(implement(
                quote!(::core::hash::Hash),
                quote! {
                    fn hash<__H: ::core::hash::Hasher>(&self, state: &mut __H) {
                        ::core::mem::discriminant(self.bare()).hash(state);
                        #fields
                    }
                },
            ));
        }
        code
    }
}

/// Names for what the variant holds: its fields, or their cell.
fn payload(prefix: &str, variant: &super::Variant<'_>) -> Vec<Ident> {
    let count = if variant.is_boxed { 1 } else { variant.fields.len() };
    (0..count).map(|index| format_ident!("{prefix}{index}")).collect()
}
