//! The traits of an enum in a program that has unknowns.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::{Enum, Variant};
use crate::program::types::{Ability, Ty};

impl Enum<'_> {
    pub(super) fn unification(&self) -> Option<TokenStream> {
        let (scope, abilities) = (self.scope, &self.scope.emitter.abilities);
        if !scope.emitter.unifies || !self.implements(Ability::Unify) {
            return None;
        }
        let (unify, ty) = (scope.bound(Ability::Unify), self.own_type());
        if abilities.is_rigid(&self.ty()) {
            return Some(quote!(impl #unify for #ty {}));
        }
        let params = self.params(|index| {
            let bounds = scope.bounds_for(Ability::Unify).into_iter().chain(self.key_bound(index));
            quote!(#(#bounds)+*)
        });
        let methods = [self.unify(), self.mentions(), self.resolved()];
        let Some(unknown) = self.unknown else {
            return Some(quote!(impl #params #unify for #ty { #(#methods)* }));
        };
        let (open, lvar, option) =
            (scope.bound(Ability::Open), scope.runtime("Lvar"), scope.prelude("option", "Option"));
        let is_cyclic = scope.emitter.compiled.program.datatypes[self.data].is_cyclic;
        let (follow, equality, scope_checks) =
            (scope.support("follow"), self.equality(unknown), self.scope_checks());
        Some(quote! {
            #equality
            impl #params #unify for #ty {
                #(#methods)*
                fn is_unbound(&self) -> bool { ::core::matches!(#follow(self.clone()), Self::#unknown(_)) }
            }
            impl #params #open for #ty {
                const IS_CYCLIC: bool = #is_cyclic;
                #[inline]
                fn from_variable(variable: #lvar<Self>) -> Self { Self::#unknown(variable) }
                #[inline]
                fn variable(&self) -> #option<&#lvar<Self>> {
                    if let Self::#unknown(variable) = self { Some(variable) } else { None }
                }
                #scope_checks
            }
        })
    }

    fn equality(&self, unknown: &Ident) -> TokenStream {
        let arms = self.known().iter().map(|variant| {
            let (name, count) = (variant.name, variant.fields.len());
            let (left, right) = (binders("a", count), binders("b", count));
            match count {
                0 => quote!((Self::#name, Self::#name) => true),
                _ if variant.is_boxed => {
                    let cells_agree = self.scope.support("cells_agree");
                    quote!((Self::#name(a), Self::#name(b)) => #cells_agree(a, b))
                }
                _ => quote!((Self::#name(#(#left),*), Self::#name(#(#right),*)) => #(#left == #right)&&*),
            }
        });
        let (equality, is_bound_to) =
            (self.scope.bound(Ability::Equality), self.scope.support("is_bound_to"));
        let [variables_agree, out_of_line] =
            ["variables_agree", "out_of_line"].map(|name| self.scope.support(name));
        let (params, ty, mismatch) =
            (self.params(|_| quote!(#equality + 'static)), self.own_type(), self.mismatch());
        let [left, right] = [quote!(left), quote!(right)].map(|it| self.bare(it));
        quote! {
            impl #params #equality for #ty {
                #[inline]
                fn eq(&self, other: &Self) -> bool {
                    if let (Self::#unknown(a), Self::#unknown(b)) = (self, other) {
                        return #variables_agree((a, self), (b, other));
                    }
                    #out_of_line(self, other, |left, right| match (#left, #right) {
                        (Self::#unknown(a), term) | (term, Self::#unknown(a)) => #is_bound_to(a, term),
                        #(#arms,)*
                        #mismatch
                    })
                }
            }
        }
    }

    /// Every variant but that for unknowns.
    fn known(&self) -> &[Variant<'_>] {
        &self.variants[..self.variants.len() - usize::from(self.unknown.is_some())]
    }

    fn mismatch(&self) -> Option<TokenStream> {
        (self.known().len() > 1 || self.located.is_some()).then(|| quote!(_ => false,))
    }

    fn is_rigid(&self, field: &Ty) -> bool {
        self.scope.emitter.abilities.is_rigid(field)
    }

    /// The variants with a field that can hold an unknown, each with names for its fields.
    fn flexible(&self) -> impl Iterator<Item = (&Variant<'_>, Vec<Ident>)> {
        let is_flexible =
            |it: &&Variant<'_>| !it.constructor.fields.iter().all(|field| self.is_rigid(field));
        self.written()
            .iter()
            .filter(is_flexible)
            .map(|variant| (variant, binders("a", variant.fields.len())))
    }

    /// The last arm of a match on `flexible` and the unknown.
    fn on_flexible(&self, arms: TokenStream, otherwise: TokenStream) -> TokenStream {
        if arms.is_empty() {
            return otherwise;
        }
        let others =
            (self.flexible().count() < self.known().len()).then(|| quote!(_ => #otherwise,));
        quote!(match self { #arms #others })
    }

    /// Whether its cell holds nothing rigid, so that the trait's own method serves for it. Variants
    /// with the same fields then share their code.
    fn delegates(&self, variant: &Variant<'_>) -> bool {
        variant.is_boxed && !variant.constructor.fields.iter().any(|field| self.is_rigid(field))
    }

    fn payload(&self, names: &[Ident]) -> TokenStream {
        self.scope.tuple(names.iter().map(|name| quote!(#name)).collect())
    }

    fn unify(&self) -> TokenStream {
        let unify = self.scope.bound(Ability::Unify);
        let arms = self.known().iter().map(|variant| {
            let (name, fields) = (variant.name, &variant.constructor.fields);
            let (left, right) = (binders("a", fields.len()), binders("b", fields.len()));
            let tests = fields.iter().zip(&left).zip(&right).map(|((field, a), b)| {
                if self.is_rigid(field) { quote!(#a == #b) } else { quote!(#unify::unify(#a, #b, unifier)) }
            });
            let (a, b) = (self.payload(&left), self.payload(&right));
            match fields.len() {
                0 => quote!((Self::#name, Self::#name) => true),
                _ if self.delegates(variant) => quote!((Self::#name(a), Self::#name(b)) => unifier.cells(a, b, #unify::unify)),
                _ if variant.is_boxed => quote!((Self::#name(a), Self::#name(b)) => unifier.cells(a, b, |#a, #b, unifier| #(#tests)&&*)),
                _ => quote!((Self::#name(#(#left),*), Self::#name(#(#right),*)) => #(#tests)&&*),
            }
        });
        let unknown = self.unknown.map(|name| quote!((Self::#name(a), term) | (term, Self::#name(a)) => unifier.variable(a, term),));
        // An unknown is bound to a node with its span.
        let located = self.located.map(|name| {
            quote!((Self::#name(_), _) | (_, Self::#name(_)) => #unify::unify(self.bare(), other.bare(), unifier),)
        });
        let (unifier, mismatch) = (self.scope.support("Unifier"), self.mismatch());
        quote! {
            fn unify(&self, other: &Self, unifier: &mut #unifier) -> bool {
                match (self, other) { #unknown #located #(#arms,)* #mismatch }
            }
        }
    }

    fn mentions(&self) -> TokenStream {
        let unify = self.scope.bound(Ability::Unify);
        let arms = self.flexible().map(|(variant, names)| {
            let searched = variant
                .constructor
                .fields
                .iter()
                .zip(&names)
                .filter(|(field, _)| !self.is_rigid(field));
            let tests = searched.map(|(_, name)| quote!(#unify::mentions(#name, search)));
            let (name, payload) = (variant.name, self.payload(&names));
            if self.delegates(variant) {
                return quote!(Self::#name(a) => search.cell(a, #unify::mentions));
            }
            if variant.is_boxed {
                return quote!(Self::#name(a) => search.cell(a, |#payload, search| #(#tests)||*));
            }
            quote!(Self::#name(#(#names),*) => #(#tests)||*)
        });
        let unknown = self.unknown.map(|name| quote!(Self::#name(a) => search.variable(a),));
        let located =
            self.located.map(|name| quote!(Self::#name(a) => #unify::mentions(a.node(), search),));
        let search = self.scope.support("Search");
        let body = self.on_flexible(quote!(#unknown #located #(#arms,)*), quote!(false));
        quote!(fn mentions(&self, search: &mut #search) -> bool { #body })
    }

    /// For each written variant with a field that `is_visited`, an arm that gives the variant anew if `visitor`
    /// changes one; and whether that is every written variant. `method` visits a whole cell.
    pub(super) fn rebuilding_arms(
        &self,
        visitor: &str,
        is_visited: &dyn Fn(&Ty) -> bool,
        method: Option<TokenStream>,
    ) -> (Vec<TokenStream>, bool) {
        let (layouts, visitor) = (&self.scope.emitter.compiled.layouts, format_ident!("{visitor}"));
        let visited = self
            .written()
            .iter()
            .filter(|variant| variant.constructor.fields.iter().any(is_visited));
        let arms = visited.map(|variant| {
            let names = binders("a", variant.fields.len());
            let fields = variant.constructor.fields.iter().zip(&names).map(|(field, name)| match () {
                () if is_visited(field) => quote!(#visitor.field(#name, &mut is_changed)),
                () if layouts.is_copy(field) => quote!(*#name),
                () => quote!(#name.clone()),
            });
            let (name, payload) = (variant.name, self.payload(&names));
            let block = |value| quote!({ let mut is_changed = false; let value = #value; is_changed.then_some(value) });
            if let Some(method) = method.as_ref().filter(|_| self.delegates(variant)) {
                return quote!(Self::#name(a) => #visitor.cell(a, #method).map(Self::#name));
            }
            if variant.is_boxed {
                let block = block(self.scope.tuple(fields.collect()));
                return quote!(Self::#name(a) => #visitor.cell(a, |#payload, #visitor| #block).map(Self::#name));
            }
            let block = block(quote!(Self::#name(#(#fields),*)));
            quote!(Self::#name(#(#names),*) => #block)
        });
        let arms: Vec<_> = arms.collect();
        let is_complete = arms.len() == self.written().len();
        (arms, is_complete)
    }

    fn resolved(&self) -> TokenStream {
        let unify = self.scope.bound(Ability::Unify);
        let (arms, _) = self.rebuilding_arms(
            "resolver",
            &|field| !self.is_rigid(field),
            Some(quote!(#unify::resolved)),
        );
        let unknown = self.unknown.map(|name| quote!(Self::#name(a) => resolver.variable(a),));
        let (resolver, option) =
            (self.scope.support("Resolver"), self.scope.prelude("option", "Option"));
        let located = self.keeping_span(unify, quote!(resolved), quote!(resolver));
        let body = self.on_flexible(quote!(#unknown #located #(#arms,)*), quote!(None));
        quote!(fn resolved(&self, resolver: &mut #resolver) -> #option<Self> { #body })
    }
}

fn binders(prefix: &str, count: usize) -> Vec<Ident> {
    (0..count).map(|index| format_ident!("{prefix}{index}")).collect()
}
