//! The traits of an enum in a program that has binders.

use proc_macro2::TokenStream;
use quote::quote;

use super::Enum;
use crate::program::types::{Ability, Head, Ty};

impl Enum<'_> {
    pub(super) fn scoping(&self) -> Option<TokenStream> {
        let (scope, holders) = (self.scope, self.scope.emitter.holds_variables.as_ref()?);
        let (scoped, ty) = (scope.bound(Ability::Scoped), self.own_type());
        let params = self.params(|index| {
            let order = self.key_bound(index).into_iter();
            quote!(#scoped #(+ #order)*)
        });
        if !holders[self.data] && self.generics.iter().flatten().next().is_none() {
            return Some(quote!(impl #scoped for #ty {}));
        }
        let is_walked = |field: &Ty| {
            let may_hold = field.has_params()
                || field.contains(&mut |head| matches!(head, Head::Data(data) if holders[data]));
            may_hold && scope.emitter.abilities.in_rust(Ability::Scoped, field)
        };
        let (arms, is_complete) = self.rebuilding_arms("walker", &is_walked, None);
        let variable = self.variable.map(|name| quote!(Self::#name(a) => walker.variable(a),));
        let unknown =
            self.unknown.map(|name| quote!(Self::#name(a) => walker.unknown(a, Self::#name),));
        let (walker, option, others) = (
            scope.support("Walker"),
            scope.prelude("option", "Option"),
            (!is_complete).then(|| quote!(_ => None,)),
        );
        let (sort, located) =
            (self.sort(), self.keeping_span(scoped.clone(), quote!(walked), quote!(walker)));
        Some(quote! {
            impl #params #scoped for #ty {
                fn walked(&self, walker: &mut #walker<'_>) -> #option<Self> {
                    match self { #variable #unknown #located #(#arms,)* #others }
                }
            }
            #sort
        })
    }

    fn sort(&self) -> Option<TokenStream> {
        let (scope, name) = (self.scope, self.variable?);
        let [sort, variable] = ["Sort", "Variable"].map(|name| scope.runtime(name));
        let (option, clone) = (scope.prelude("option", "Option"), scope.prelude("clone", "Clone"));
        let (params, ty) = (self.params(|_| quote!(#clone + 'static)), self.own_type());
        let subject = self.bare(quote!(self));
        Some(quote! {
            impl #params #sort for #ty {
                #[inline]
                fn from_bound(variable: #variable) -> Self { Self::#name(variable) }
                #[inline]
                fn as_bound(&self) -> #option<&#variable> {
                    if let Self::#name(variable) = #subject { Some(variable) } else { None }
                }
            }
        })
    }

    /// The methods of `Open` that keep newer constants out of an unknown.
    pub(super) fn scope_checks(&self) -> Option<TokenStream> {
        let (scope, holders) = (self.scope, self.scope.emitter.holds_variables.as_ref()?);
        let (lvar, [record_birth, admits]) =
            (scope.runtime("Lvar"), ["record_birth", "admits"].map(|name| scope.support(name)));
        (holders[self.data] || !self.generics.is_empty()).then(|| {
            quote! {
                #[inline]
                fn created(variable: &#lvar<Self>) { #record_birth(variable) }
                #[inline]
                fn admits(variable: &#lvar<Self>, term: &Self) -> bool { #admits(variable, term) }
            }
        })
    }
}
