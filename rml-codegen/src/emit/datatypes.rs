//! Enums, their constructor functions and their text forms; and abbreviations.

mod accessors;
mod attributes;
mod contexts;
mod located;
mod mirror;
mod random;
mod scoping;
mod unification;

use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;

pub use attributes::check_attributes;

use super::locals::Locals;
use super::scope::{Generics, Scope, angled};
use super::{docs, ident};
use crate::program::types::{Ability, Head, Ty};
use crate::program::{Constructor, DataId, Datatype, Visibility};

struct Enum<'a> {
    scope: &'a Scope<'a>,
    data: DataId,
    name: &'a Ident,
    generics: &'a Generics,
    variants: Vec<Variant<'a>>,
    /// The name of the last variant, if that stands for an unknown.
    unknown: Option<&'a Ident>,
    /// Likewise the one after the written ones, for a variable.
    variable: Option<&'a Ident>,
    /// The variant that gives a node a span. It is not among `variants`.
    located: Option<&'a Ident>,
}

struct Variant<'a> {
    constructor: &'a Constructor,
    name: &'a Ident,
    function: &'a Ident,
    is_boxed: bool,
    /// Names for its fields.
    fields: Vec<Ident>,
}

impl Scope<'_> {
    pub fn alias(&self, index: usize) -> TokenStream {
        let alias = &self.emitter.compiled.program.aliases[index];
        let generics = self.generics(
            &alias.scheme.params,
            &self.emitter.kept_params(&alias.scheme.params, &alias.scheme.ty),
        );
        let (docs, name, params) = (
            docs(&alias.docs),
            &self.emitter.names.aliases[&index],
            angled(generics.iter().flatten()),
        );
        let (visibility, ty) =
            (alias.is_exported.then(|| quote!(pub)), self.written_out(&alias.scheme.ty, &generics));
        quote!(#docs #visibility type #name #params = #ty;)
    }

    pub fn datatype(&self, data: DataId) -> TokenStream {
        let compiled = self.emitter.compiled;
        let (datatype, layout) = (&compiled.program.datatypes[data], compiled.layouts.of(data));
        let generics = self.generics(&datatype.params, &layout.uses_param);
        let visibility =
            if self.emitter.is_public_type[data] { quote!(pub) } else { self.internal() };
        if datatype.external.is_some() {
            return self.extern_type(data, &visibility, &generics);
        }
        let item = Enum::new(self, data, &generics);
        if datatype.visibility == Visibility::Internal {
            return item.declaration(self, &visibility);
        }
        let functions = item.constructor_functions(if datatype.visibility == Visibility::Public {
            quote!(pub)
        } else {
            self.internal()
        });
        let identity = self.emitter.compared_by_identity.contains(&data).then(|| item.identity());
        if datatype.visibility == Visibility::Derived {
            let copy = layout.is_copy.then(|| quote!(, Copy));
            let declaration = item.declaration(self, &visibility);
            return quote!(#[derive(Clone #copy)] #declaration #functions #identity);
        }
        let declaration = item.declared(|scope| {
            let (docs, derives) = (docs(&datatype.docs), item.derives());
            let (attributes, declaration) =
                (item.own_attributes(&datatype.attributes), item.declaration(scope, &visibility));
            quote!(#docs #derives #attributes #declaration)
        });
        let for_rust = |items: &dyn Fn() -> Option<TokenStream>| {
            self.emitter.serves_rust().then(items).flatten()
        };
        let (accessors, text_traits) =
            (for_rust(&|| item.accessors()), for_rust(&|| Some(item.text_traits())));
        let [is_shown, is_read] =
            [Ability::Show, Ability::Read].map(|it| self.emitter.needs_trait(it, data));
        let (show, read) = match datatype.context {
            Some(_) => ((is_shown || is_read).then(|| item.context_text(&datatype.writings)), None),
            None => (is_shown.then(|| item.show()), is_read.then(|| item.read())),
        };
        let (unification, scoping) = (item.unification(), item.scoping());
        let note = self.emitter.memoised.contains(&data).then(|| item.note());
        let (arbitrary, location) = (for_rust(&|| item.arbitrary()), item.location(&visibility));
        quote!(#declaration #functions #accessors #location #show #read #text_traits #arbitrary #identity #unification #scoping #note)
    }
}

impl<'a> Enum<'a> {
    fn new(scope: &'a Scope<'a>, data: DataId, generics: &'a Generics) -> Self {
        let (compiled, names) = (scope.emitter.compiled, &scope.emitter.names);
        let (datatype, layout) = (&compiled.program.datatypes[data], compiled.layouts.of(data));
        let variants =
            datatype.constructors.iter().zip(&names.constructors[data]).zip(&layout.is_boxed);
        let variants = variants.map(|((constructor, (name, function)), &is_boxed)| {
            let mut locals = Locals::new(scope);
            let field = |(index, ty)| {
                locals.fresh_for(constructor.labels.get(index).and_then(Option::as_deref), ty)
            };
            Variant {
                constructor,
                name,
                function,
                is_boxed,
                fields: constructor.fields.iter().enumerate().map(field).collect(),
            }
        });
        let unknown =
            datatype.is_open.then(|| &names.constructors[data][datatype.constructors.len() - 1].0);
        Self {
            scope,
            data,
            name: &names.datatypes[&data],
            generics,
            variants: variants.collect(),
            unknown,
            located: names.constructors[data].get(datatype.constructors.len()).map(|it| &it.0),
            variable: names.constructors[data]
                .get(datatype.written().len())
                .filter(|_| datatype.is_sort)
                .map(|it| &it.0),
        }
    }

    fn datatype(&self) -> &Datatype {
        &self.scope.emitter.compiled.program.datatypes[self.data]
    }

    fn written(&self) -> &[Variant<'_>] {
        &self.variants[..self.variants.len() - self.unknown.iter().chain(&self.variable).count()]
    }

    fn ty(&self) -> Ty {
        self.scope.emitter.compiled.program.general_type(self.data)
    }

    fn declaration(&self, scope: &Scope<'_>, visibility: &TokenStream) -> TokenStream {
        let is_abstract = matches!(self.datatype().visibility, Visibility::Abstract(_));
        let variants = self.variants.iter().map(|variant| {
            let Constructor { fields, attributes, .. } = variant.constructor;
            let docs =
                if is_abstract { quote!(#[doc(hidden)]) } else { docs(&variant.constructor.docs) };
            let (name, own) = (variant.name, self.own_attributes(&attributes.own));
            let of_field = |index: usize| Some(self.own_attributes(attributes.fields.get(index)?));
            if variant.is_boxed {
                let (rc, payload, attributes) =
                    (scope.runtime("Rc"), scope.types(fields, self.generics), of_field(0));
                return quote!(#docs #own #name(#attributes #rc<#payload>));
            }
            let attributes = (0..fields.len()).map(of_field);
            let fields = fields.iter().map(|field| scope.ty(field, self.generics));
            if variant.fields.is_empty() {
                quote!(#docs #own #name)
            } else {
                quote!(#docs #own #name(#(#attributes #fields),*))
            }
        });
        let variants = variants.chain(self.located_variant(scope));
        let has_repr = self.datatype().attributes.iter().any(|it| it.is("repr"));
        let (name, params) = (self.name, self.params(|_| quote!('static)));
        let repr = (self.needs_wide_tag() && !has_repr).then(|| quote!(#[repr(usize)]));
        quote!(#repr #visibility enum #name #params { #(#variants),* })
    }

    /// rustc packs a small field next to a small tag, and then moves the enum in odd pieces that stall the processor.
    fn needs_wide_tag(&self) -> bool {
        let layouts = &self.scope.emitter.compiled.layouts;
        let may_be_small = |ty: &Ty| {
            layouts.is_copy(ty)
                && !matches!(ty.head(), Head::Int | Head::Real)
                && ty.head().as_word().is_none_or(|it| it.bits < 64)
        };
        let is_small = |variant: &&Variant<'_>| {
            !variant.is_boxed && variant.constructor.fields.iter().any(may_be_small)
        };
        let with_fields = || self.variants.iter().filter(|variant| !variant.fields.is_empty());
        with_fields().any(|variant| is_small(&variant))
            && (self.located.is_some() || with_fields().any(|variant| variant.is_boxed))
    }

    fn params(&self, bounds: impl Fn(usize) -> TokenStream) -> Option<TokenStream> {
        angled(self.generics.iter().enumerate().filter_map(|(index, name)| {
            let (name, bounds) = (name.as_ref()?, bounds(index));
            Some(quote!(#name: #bounds))
        }))
    }

    fn own_type(&self) -> TokenStream {
        let (name, args) = (self.name, angled(self.generics.iter().flatten()));
        quote!(#name #args)
    }

    fn implements(&self, ability: Ability) -> bool {
        let emitter = self.scope.emitter;
        emitter.needs_trait(ability, self.data) && emitter.abilities.in_rust(ability, &self.ty())
    }

    /// Whether it gets a trait of this name without being asked.
    fn has_trait(&self, name: &str) -> bool {
        let (emitter, can) = (self.scope.emitter, |ability| self.implements(ability));
        match name {
            "Clone" | "Debug" | "Display" | "FromStr" => true,
            "Copy" => emitter.compiled.layouts.of(self.data).is_copy,
            "PartialEq" => can(Ability::Equality),
            "Eq" | "Hash" => can(Ability::Hash),
            "PartialOrd" => can(Ability::Order),
            "Ord" => can(Ability::Order) && can(Ability::Hash),
            _ => false,
        }
    }

    fn derives(&self) -> TokenStream {
        // Comparisons that look through a span or an unknown are written out.
        let is_derived = |name: &&str| match *name {
            "Clone" | "Copy" => true,
            "PartialEq" => self.located.is_none() && self.unknown.is_none(),
            _ => self.located.is_none(),
        };
        let all = ["Clone", "Copy", "PartialEq", "Eq", "PartialOrd", "Ord", "Hash"];
        let derived = all.into_iter().filter(is_derived).filter(|it| self.has_trait(it)).map(ident);
        quote!(#[derive(#(#derived),*)])
    }

    fn constructor_functions(&self, visibility: TokenStream) -> Option<TokenStream> {
        let scope = self.scope;
        let is_needed = |(index, variant): &(usize, &Variant<'_>)| {
            !variant.fields.is_empty() && scope.emitter.needs_constructor(self.data, *index)
        };
        let functions = self.written().iter().enumerate().filter(is_needed).map(|(_, variant)| {
            let fields = variant.fields.iter().zip(&variant.constructor.fields).map(|(field, ty)| {
                let rust = scope.ty(ty, self.generics);
                if ty.head() != Head::String && !scope.is_wrapped(ty) {
                    return (quote!(#field: #rust), quote!(#field));
                }
                let into = scope.prelude("convert", "Into");
                (quote!(#field: impl #into<#rust>), quote!(#field.into()))
            });
            let (params, mut values): (Vec<_>, Vec<_>) = fields.unzip();
            if variant.is_boxed {
                let (rc, payload) = (scope.runtime("Rc"), scope.tuple(values));
                values = vec![quote!(#rc::new(#payload))];
            }
            let (docs, function, name) = (docs(&variant.constructor.docs), variant.function, variant.name);
            quote!(#docs #[inline] #visibility fn #function(#(#params),*) -> Self { Self::#name(#(#values),*) })
        });
        let (functions, params, ty) =
            (functions.collect::<Vec<_>>(), self.params(|_| quote!('static)), self.own_type());
        (!functions.is_empty()).then(|| quote!(impl #params #ty { #(#functions)* }))
    }

    fn show(&self) -> TokenStream {
        let scope = self.scope;
        let arms = self.written().iter().map(|variant| {
            let (name, text) = (variant.name, &*variant.constructor.name.text);
            let method = ident(if variant.fields.len() == 1 { "field" } else { "fields" });
            let is_shown: Vec<_> = variant.constructor.fields.iter().map(|ty| scope.emitter.abilities.in_rust(Ability::Show, ty)).collect();
            let field = |(index, &is_shown): (usize, &bool)| {
                let name = ident(&format!("f{index}"));
                if is_shown { (quote!(#name), quote!(#name)) } else { (quote!(_), scope.support("Opaque")) }
            };
            if variant.fields.is_empty() {
                return quote!(Self::#name => out.text(#text));
            }
            if !is_shown.contains(&false) && (variant.is_boxed || is_shown.len() == 1) {
                return quote!(Self::#name(payload) => out.#method(#text, payload));
            }
            let (binders, values): (Vec<_>, Vec<_>) = is_shown.iter().enumerate().map(field).unzip();
            let shown = scope.tuple(values);
            if !variant.is_boxed {
                return quote!(Self::#name(#(#binders),*) => out.#method(#text, &#shown));
            }
            let binders = scope.tuple(binders);
            quote!(Self::#name(payload) => { let #binders = &**payload; out.#method(#text, &#shown) })
        });
        let (show, printer, ty) =
            (scope.bound(Ability::Show), scope.support("Printer"), self.own_type());
        let params = self.params(|_| quote!(#show + 'static));
        let unknown =
            self.unknown.map(|name| quote!(Self::#name(variable) => out.unknown(variable),));
        let variable =
            self.variable.map(|name| quote!(Self::#name(variable) => out.variable(variable),));
        let located = self.located.map(|name| quote!(Self::#name(node) => out.located(node),));
        quote! {
            impl #params #show for #ty {
                #[inline]
                fn show(&self, out: &mut #printer) { match self { #(#arms,)* #variable #unknown #located } }
            }
        }
    }

    fn read(&self) -> TokenStream {
        let scope = self.scope;
        let arms = self.written().iter().enumerate().map(|(index, variant)| {
            let (name, fields) = (variant.name, &variant.fields);
            let value = match fields.len() {
                _ if !variant
                    .constructor
                    .fields
                    .iter()
                    .all(|ty| scope.emitter.abilities.in_rust(Ability::Read, ty)) =>
                {
                    quote!(input.error("fields that have a written form"))
                }
                0 => quote!(Ok(Self::#name)),
                1 => quote!(input.field().map(Self::#name)),
                _ if variant.is_boxed => quote!(input.fields().map(Self::#name)),
                _ => quote!(input.fields().map(|(#(#fields),*)| Self::#name(#(#fields),*))),
            };
            (Literal::usize_unsuffixed(index), value)
        });
        let (mut numbers, mut values): (Vec<_>, Vec<_>) = arms.unzip();
        let (_, last) = (numbers.pop(), values.pop());
        let texts = self.written().iter().map(|variant| &*variant.constructor.name.text);
        let index = quote!(input.constructor(&[#(#texts),*])?);
        let body = if values.is_empty() {
            quote!(#index; #last)
        } else {
            quote!(match #index { #(#numbers => #values,)* _ => #last })
        };
        let (read, ty, result) =
            (scope.bound(Ability::Read), self.own_type(), scope.prelude("result", "Result"));
        let (reader, unreadable) = (scope.support("Reader"), scope.support("Unreadable"));
        let params = self.params(|index| {
            let bounds = scope.bounds_for(Ability::Read).into_iter().chain(self.key_bound(index));
            quote!(#(#bounds)+*)
        });
        let variable = self.variable.map(|name| {
            quote!(if let Some(variable) = input.variable::<Self>() { return Ok(Self::#name(variable)); })
        });
        let unknown = self.unknown.map(|name| {
            quote!(if let Some(unknown) = input.unknown() { return Ok(Self::#name(unknown)); })
        });
        let body = match self.located {
            Some(_) => quote!(#unknown input.located(|input| { #variable #body })),
            None => quote!(#unknown #variable #body),
        };
        quote! {
            impl #params #read for #ty {
                #[inline]
                fn read(input: &mut #reader<'_>) -> #result<Self, #unreadable> {
                    #body
                }
            }
        }
    }

    /// A variant that is left out is never found the same, which only costs an allocation.
    fn identity(&self) -> TokenStream {
        let is_word = |variant: &&Variant<'_>| match &variant.constructor.fields[..] {
            [field] if field.is_scalar() || matches!(field.head(), Head::String | Head::List) => {
                true
            }
            _ => variant.is_boxed,
        };
        let words = self.variants.iter().filter(is_word).map(|it| it.name);
        let empty = self.variants.iter().filter(|it| it.fields.is_empty()).map(|it| it.name);
        let (identity, ty) = (self.scope.support("identity"), self.own_type());
        quote!(#identity!(#ty: [#(#words),*], [#(#empty),*]);)
    }

    fn note(&self) -> TokenStream {
        let (noted, note, option) = (
            self.scope.support("Noted"),
            self.scope.support("Note"),
            self.scope.prelude("option", "Option"),
        );
        let has_cell = |variant: &&Variant<'_>| {
            variant.is_boxed
                || matches!(&variant.constructor.fields[..], [only] if only.head() == Head::Abs)
        };
        let boxed = self.variants.iter().filter(has_cell).map(|variant| variant.name);
        let others = (self.located.is_some()
            || !self.variants.iter().all(|variant| has_cell(&variant)))
        .then(|| quote!(_ => None,));
        let subject = self.bare(quote!(self));
        let (params, ty) = (self.params(|_| quote!('static)), self.own_type());
        quote! {
            impl #params #noted for #ty {
                #[inline(always)]
                fn note(&self) -> #option<#note<'_>> { match #subject { #(Self::#boxed(cell) => #noted::note(cell),)* #others } }
            }
        }
    }

    fn key_bound(&self, param: usize) -> Option<TokenStream> {
        self.scope
            .emitter
            .abilities
            .is_keyed(self.data, param)
            .then(|| self.scope.bound(Ability::Order))
    }

    /// The parameters for a macro of the runtime, with what building a value asks of each.
    fn macro_params(&self) -> Option<TokenStream> {
        angled(self.generics.iter().enumerate().filter_map(|(index, name)| {
            let (name, bounds) =
                (name.as_ref()?, self.scope.bounds_for(Ability::Read).into_iter().skip(1));
            let bounds: Vec<_> = bounds.chain(self.key_bound(index)).collect();
            Some(if bounds.is_empty() { quote!(#name) } else { quote!(#name: #(#bounds)|*) })
        }))
    }

    fn text_traits(&self) -> TokenStream {
        let params = self.macro_params();
        let (name, text_traits) = (self.name, self.scope.support("text_traits"));
        quote!(#text_traits!(#name #params);)
    }
}
