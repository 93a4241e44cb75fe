//! The enum on which serde's traits are derived, in place of the datatype's own.
//!
//! It has the constructors as they are written: with fields that are apart and may have names, and
//! without spans. It is a shim, so the paths in its attributes are the user's.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::attributes::{condition, has_mirror, is_for_mirror, written};
use super::{Enum, Variant};
use crate::emit::scope::{Scope, Site, angled};
use crate::emit::spelling::{Namespace, Style};
use crate::emit::{Emitter, Shim, ident};
use crate::program::DataId;
use crate::program::types::Ability;
use crate::syntax::Attribute;

impl Emitter<'_> {
    pub(in crate::emit) fn mirror(&self, data: DataId) -> Option<Shim> {
        let datatype = Some(&self.compiled.program.datatypes[data]).filter(|it| has_mirror(it))?;
        let scope = Scope::new(self, Site::Host);
        let generics = scope.generics(&datatype.params, &self.compiled.layouts.of(data).uses_param);
        let tokens = Enum::new(&scope, data, &generics).mirror();
        Some(Shim { tokens, declaration: datatype.name.clone(), span: datatype.name.span })
    }
}

/// One variant of the mirror, and the arms that convert it.
struct Reflection {
    declaration: TokenStream,
    to_mirror: TokenStream,
    to_original: TokenStream,
}

impl Enum<'_> {
    fn mirror(&self) -> TokenStream {
        let (scope, attributes) = (self.scope, &self.datatype().attributes);
        let (path, args) = (scope.datatype_path(self.data), angled(self.generics.iter().flatten()));
        let bounded = self.generics.iter().enumerate().filter_map(|(index, name)| {
            let (name, bounds) =
                (name.as_ref()?, scope.bounds_for(Ability::Read).into_iter().skip(1));
            let bounds = bounds.chain(self.key_bound(index));
            Some(quote!(#name: ::core::clone::Clone #(+ #bounds)* + 'static))
        });
        let bounded: Vec<_> = bounded.collect();
        let (params, ty, mirror) = (angled(&bounded), quote!(#path #args), quote!(__Mirror #args));
        let all = self.written().iter().map(|variant| self.reflection(variant, &path));
        let all: Vec<_> = all.chain(self.added_reflections(&path, &ty)).collect();

        let arms = all.iter().map(|it| &it.to_mirror);
        let located = self
            .located
            .map(|name| quote!(#path::#name(a) => { value = a.node().clone(); continue; }));
        let of = if self.located.is_some() || self.unknown.is_some() {
            quote!(fn of(mut value: #ty) -> Self { loop { return match value { #(#arms,)* #located }; } })
        } else {
            quote!(fn of(value: #ty) -> Self { match value { #(#arms),* } })
        };
        let arms = all.iter().map(|it| &it.to_original);
        let original = quote!(fn original(self) -> #ty { match self { #(#arms),* } });
        let serde = scope.support("serde");
        let read = if self.is_buffered() {
            scope.support("buffered")
        } else {
            quote!(#serde::Deserialize::deserialize)
        };
        let traits = [("Serialize", of, None), ("Deserialize", original, Some(quote!(, #read)))];
        let traits = traits.map(|(name, conversion, read)| {
            let cfg = cfg(attributes.iter().filter(|it| it.derived().as_deref() == Some(name)))?;
            let (mirrored, name) = (scope.support("mirrored"), ident(name));
            Some(quote! {
                #cfg impl #params #mirror { #conversion }
                #cfg #mirrored!(#name [#(#bounded),*] #ty, #mirror #read);
            })
        });

        let name = self.name.to_string();
        let is_renamed = attributes.iter().any(|it| it.has_serde_option(&["rename"]));
        let rename = (!is_renamed).then(|| quote!(#[serde(rename = #name)]));
        let cfg = cfg(attributes.iter().filter(|it| it.derives_serde()));
        let lints = ["enum_variant_names", "large_enum_variant", "type_complexity"];
        let (allowed, deprecated) =
            (scope.emitter.allow(&[], &lints), scope.emitter.allow_deprecated());
        let (attributes, variants) =
            (self.serde_attributes(attributes), all.iter().map(|it| &it.declaration));
        quote! {
            #cfg #allowed #deprecated
            const _: () = {
                #attributes #rename enum __Mirror #params { #(#variants),* }
                #(#traits)*
            };
        }
    }

    /// Whether serde, under every configuration, copies all its input before it chooses a variant.
    fn is_buffered(&self) -> bool {
        let attributes = &self.datatype().attributes;
        let derives =
            || attributes.iter().filter(|it| it.derived().as_deref() == Some("Deserialize"));
        let text = |attribute| condition(attribute).map(|it| it.to_string());
        let always_has = |option| {
            let mut having =
                self.datatype().all_attributes().filter(|it| it.has_serde_option(&[option]));
            having.any(|it| {
                it.conditions.is_empty() || derives().all(|derive| text(derive) == text(it))
            })
        };
        always_has("untagged")
            || always_has("tag") && !attributes.iter().any(|it| it.has_serde_option(&["content"]))
    }

    fn serde_attributes(&self, attributes: &[Attribute]) -> TokenStream {
        written(attributes.iter().filter(|it| is_for_mirror(self.datatype(), it)))
    }

    fn reflection(&self, variant: &Variant<'_>, path: &TokenStream) -> Reflection {
        let (scope, name, constructor) = (self.scope, variant.name, variant.constructor);
        let labels: Option<Vec<_>> = constructor.labels.iter().map(Option::as_deref).collect();
        let labels = labels.map(|labels| field_names(&labels));
        let shaped = |parts: &[TokenStream], attributes: &dyn Fn(usize) -> Option<TokenStream>| {
            let attributes = (0..parts.len()).map(attributes);
            match &labels {
                _ if parts.is_empty() => quote!(#name),
                Some(labels) => quote!(#name { #(#attributes #labels: #parts),* }),
                None => quote!(#name(#(#attributes #parts),*)),
            }
        };
        let types: Vec<_> =
            constructor.fields.iter().map(|ty| scope.ty(ty, self.generics)).collect();
        let declaration = shaped(&types, &|index| {
            Some(self.serde_attributes(constructor.attributes.fields.get(index)?))
        });
        let values = (0..types.len()).map(|index| format_ident!("__field{index}"));
        let values: Vec<_> = values.map(|it| quote!(#it)).collect();
        let reflected = shaped(&values, &|_| None);
        let (to_mirror, original) = if variant.is_boxed {
            let (rc, tuple) = (scope.runtime("Rc"), scope.tuple(values));
            let unpack = quote!(let #tuple = #rc::unwrap_or_clone(cell););
            (
                quote!(#path::#name(cell) => { #unpack Self::#reflected }),
                quote!(#path::#name(#rc::new(#tuple))),
            )
        } else {
            let fields = (!values.is_empty()).then(|| quote!((#(#values),*)));
            (quote!(#path::#name #fields => Self::#reflected), quote!(#path::#name #fields))
        };
        let attributes = self.serde_attributes(&constructor.attributes.own);
        Reflection {
            declaration: quote!(#attributes #declaration),
            to_mirror,
            to_original: quote!(Self::#reflected => #original),
        }
    }

    /// Those for a variable and for an unknown. One that is bound is written as its value.
    fn added_reflections(&self, path: &TokenStream, ty: &TokenStream) -> Vec<Reflection> {
        let [sorted, unbound] = ["SortedVariable", "Unbound"].map(|name| self.scope.support(name));
        let option = self.scope.prelude("option", "Option");
        let reflection = |name: &Ident, holder: &TokenStream, mirrored: TokenStream| Reflection {
            declaration: quote!(#name(#holder<#ty>)),
            to_mirror: quote!(#path::#name(a) => #mirrored),
            to_original: quote!(Self::#name(a) => #path::#name(a.0)),
        };
        let variable = self.variable.map(|name| {
            reflection(name, &sorted, quote!(Self::#name(#sorted(a, ::core::marker::PhantomData))))
        });
        let unknown = self.unknown.map(|name| {
            let followed = quote!(match a.get() {
                #option::Some(bound) => { value = bound; continue; }
                #option::None => Self::#name(#unbound(a)),
            });
            reflection(name, &unbound, followed)
        });
        variable.into_iter().chain(unknown).collect()
    }
}

/// What keeps an item only where one of `derives` holds. None if there is none.
fn cfg<'a>(derives: impl Iterator<Item = &'a Attribute>) -> Option<TokenStream> {
    match derives.map(condition).collect::<Option<Vec<_>>>().as_deref() {
        None => Some(TokenStream::new()),
        Some([]) => None,
        Some([only]) => Some(quote!(#[cfg(#only)])),
        Some(several) => Some(quote!(#[cfg(any(#(#several),*))])),
    }
}

/// serde writes a raw identifier without its `r#`, so a keyword needs no underscore.
fn field_names(labels: &[&str]) -> Vec<Ident> {
    let names = Namespace::default().names(Style::Snake, labels).into_iter().zip(labels);
    let raw = |(name, label): (Ident, &&str)| {
        let is_keyword = name == format!("{label}_") && !["self", "super", "crate"].contains(label);
        if is_keyword { Ident::new_raw(label, name.span()) } else { name }
    };
    names.map(raw).collect()
}
