//! Paths and types, as they must be written at one place in the output.

use std::cell::RefCell;
use std::collections::{BTreeSet, HashMap};

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};

use super::spelling::Style;
use super::{Emitter, ident};
use crate::program::types::{Ability, Head, Ty, TypeParam};
use crate::program::{DataId, ModuleId};

/// Rust's traits reach tuples of this length.
pub const LONGEST_TUPLE: usize = 12;
/// A smaller type is written out, since it may equal an abbreviation by chance.
const SMALLEST_ABBREVIATED: usize = 4;

#[derive(Clone, Copy, PartialEq)]
pub enum Site {
    Module(ModuleId),
    /// Beside the generated module, among the user's items.
    Host,
    /// In a module beside the generated one.
    Stub,
    /// In a module within this one that sees the user's names, for an enum with attributes.
    Declaration(ModuleId),
}

pub struct Scope<'a> {
    pub emitter: &'a Emitter<'a>,
    pub site: Site,
    abbreviations: HashMap<&'a Ty, &'a Ident>,
    uses_support: RefCell<bool>,
    used_types: RefCell<BTreeSet<&'static str>>,
    used_modules: RefCell<BTreeSet<ModuleId>>,
}

/// The Rust name of each type parameter; one that Rust does not see has none.
pub type Generics = [Option<Ident>];

impl<'a> Scope<'a> {
    pub fn new(emitter: &'a Emitter<'a>, site: Site) -> Self {
        let aliases = emitter.compiled.program.aliases.iter().enumerate().rev();
        let aliases = aliases.filter(|(_, alias)| {
            site == Site::Module(alias.module)
                && alias.scheme.params.is_empty()
                && alias.scheme.ty.size() >= SMALLEST_ABBREVIATED
        });
        let abbreviations = aliases
            .map(|(index, alias)| (&alias.scheme.ty, &emitter.names.aliases[&index]))
            .collect();
        let (uses_support, used_types, used_modules) = Default::default();
        Self { emitter, site, abbreviations, uses_support, used_types, used_modules }
    }

    /// `items`, after the imports that they need.
    pub fn with_imports(self, items: TokenStream) -> TokenStream {
        let support = self.uses_support.into_inner().then(|| {
            quote!(
                use ::rml_runtime::support as rt;
            )
        });
        let import = |prefix: TokenStream, names: Vec<Ident>| {
            (!names.is_empty()).then(|| quote!(use #prefix::{#(#names),*};))
        };
        let types = import(
            quote!(::rml_runtime),
            self.used_types.into_inner().into_iter().map(ident).collect(),
        );
        let modules = self
            .used_modules
            .into_inner()
            .into_iter()
            .map(|module| self.emitter.names.modules[module].clone());
        let modules = import(quote!(super), modules.collect());
        quote!(#support #types #modules #items)
    }

    fn is_taken(&self, name: &str) -> bool {
        match self.site {
            Site::Module(module) => self.emitter.names.types_in[module].contains(name),
            Site::Host | Site::Declaration(_) => true,
            Site::Stub => false,
        }
    }

    /// A hidden item of the runtime.
    pub fn support(&self, name: &str) -> TokenStream {
        let name = ident(name);
        if !matches!(self.site, Site::Module(_)) {
            return quote!(::rml_runtime::support::#name);
        }
        self.uses_support.replace(true);
        quote!(rt::#name)
    }

    /// A public type or trait of the runtime.
    pub fn runtime(&self, name: &'static str) -> TokenStream {
        let plain = ident(name);
        if self.is_taken(name) {
            return quote!(::rml_runtime::#plain);
        }
        self.used_types.borrow_mut().insert(name);
        plain.into_token_stream()
    }

    /// A type or trait of Rust's prelude, which lives in `core::module`.
    pub fn prelude(&self, module: &str, name: &str) -> TokenStream {
        let (module, plain) = (ident(module), ident(name));
        if self.is_taken(name) {
            quote!(::core::#module::#plain)
        } else {
            plain.into_token_stream()
        }
    }

    pub fn primitive(&self, name: &str) -> TokenStream {
        let (name, module) = (
            ident(name),
            matches!(self.site, Site::Host | Site::Declaration(_))
                .then(|| quote!(::core::primitive::)),
        );
        quote!(#module #name)
    }

    pub fn path(&self, module: ModuleId, name: &Ident) -> TokenStream {
        let Emitter { root, names, .. } = self.emitter;
        let module = self.emitter.home(module);
        let home = (module != *root).then(|| &names.modules[module]).into_iter();
        let wrapper = &names.wrapper;
        match self.site {
            Site::Module(here) if here == module => quote!(#name),
            Site::Module(here) if here == *root => quote!(#(#home::)* #name),
            Site::Module(_) if module != *root => {
                self.used_modules.borrow_mut().insert(module);
                quote!(#(#home::)* #name)
            }
            Site::Declaration(here) if here != *root => quote!(super::super::#(#home::)* #name),
            Site::Module(_) | Site::Stub | Site::Declaration(_) => quote!(super::#(#home::)* #name),
            Site::Host => quote!(#wrapper::#(#home::)* #name),
        }
    }

    pub fn datatype_path(&self, data: DataId) -> TokenStream {
        self.path(
            self.emitter.compiled.program.datatypes[data].module,
            &self.emitter.names.datatypes[&data],
        )
    }

    /// The visibility of an item that other generated modules may use, and the user may not.
    pub fn internal(&self) -> TokenStream {
        if self.site == Site::Module(self.emitter.root) { quote!() } else { quote!(pub(super)) }
    }

    pub fn generics(&self, params: &[TypeParam], kept: &[bool]) -> Vec<Option<Ident>> {
        let mut chosen = Vec::<Option<Ident>>::new();
        for (param, &is_kept) in params.iter().zip(kept) {
            let base = Style::UpperCamel.spell(param.name.trim_start_matches('\''));
            // A longer name might be one of the prelude's or the runtime's.
            let base = base.chars().next().filter(char::is_ascii).unwrap_or('T');
            let mut candidates =
                (1..).map(
                    |number| if number == 1 { base.to_string() } else { format!("{base}{number}") },
                );
            let is_free = |name: &String| {
                !chosen.iter().flatten().any(|other| other == name)
                    && !match self.site {
                        Site::Host => self.emitter.names.in_extern_paths.contains(name),
                        _ => self.is_taken(name),
                    }
            };
            let name = candidates.find(is_free).filter(|_| is_kept);
            chosen.push(name.as_deref().map(ident));
        }
        chosen
    }

    /// `A: Clone + 'static`, for each parameter of a function.
    pub fn bounded(&self, params: &[TypeParam], generics: &Generics) -> Vec<TokenStream> {
        let declare = |(param, name): (&TypeParam, &Option<Ident>)| {
            let (name, clone) = (name.as_ref()?, self.prelude("clone", "Clone"));
            let mut bounds: Vec<_> =
                param.bounds.iter().flat_map(|ability| self.bounds_for(ability)).collect();
            let mut seen = BTreeSet::new();
            bounds.retain(|bound| seen.insert(bound.to_string()));
            Some(quote!(#name: #clone #(+ #bounds)* + 'static))
        };
        params.iter().zip(generics).filter_map(declare).collect()
    }

    pub fn bound(&self, ability: Ability) -> TokenStream {
        match ability {
            Ability::Equality => self.prelude("cmp", "PartialEq"),
            Ability::Order => self.prelude("cmp", "PartialOrd"),
            Ability::Hash => quote!(::core::hash::Hash),
            Ability::Show => self.runtime("Show"),
            Ability::Read => self.runtime("Read"),
            Ability::Unify => self.support("Unify"),
            Ability::Open => self.support("Open"),
            Ability::Scoped => self.runtime("Scoped"),
            Ability::Spanned => self.runtime("Spanned"),
            Ability::Located => self.runtime("Locate"),
            Ability::Number => self.support("Number"),
            Ability::Integer => self.support("Integer"),
            Ability::Float => self.support("Float"),
        }
    }

    /// What a type parameter needs for an ability. Reading and unifying may have to go under a binder.
    pub fn bounds_for(&self, ability: Ability) -> Vec<TokenStream> {
        let meets_binders = self.emitter.holds_variables.is_some()
            && matches!(ability, Ability::Read | Ability::Unify | Ability::Open);
        [ability]
            .into_iter()
            .chain(meets_binders.then_some(Ability::Scoped))
            .map(|ability| self.bound(ability))
            .collect()
    }

    pub fn ty(&self, ty: &Ty, generics: &Generics) -> TokenStream {
        self.abbreviations
            .get(ty)
            .map_or_else(|| self.written_out(ty, generics), ToTokens::to_token_stream)
    }

    pub fn written_out(&self, ty: &Ty, generics: &Generics) -> TokenStream {
        let args = || self.emitter.compiled.layouts.rust_args(ty).map(|arg| self.ty(arg, generics));
        let head = match ty.head() {
            Head::Int => self.primitive("i64"),
            Head::Real => self.primitive("f64"),
            Head::BYTE => self.runtime("U8"),
            Head::Word(word) => {
                self.primitive(&format!("{}{}", if word.is_signed { 'i' } else { 'u' }, word.bits))
            }
            Head::Float32 => self.primitive("f32"),
            Head::Bytes => self.runtime("Bytes"),
            Head::Set => self.runtime("Set"),
            Head::Bool => self.primitive("bool"),
            Head::Char => self.primitive("u8"),
            Head::String => self.runtime("Str"),
            Head::List => self.runtime("List"),
            Head::Vector => self.runtime("Vector"),
            Head::Array => self.runtime("Array"),
            Head::Lvar => self.runtime("Lvar"),
            Head::Map => self.runtime("Map"),
            Head::Span => self.runtime("Span"),
            Head::Abs => self.runtime("Abs"),
            Head::Anything => self.support("Anything"),
            Head::Variable => self.runtime("Variable"),
            Head::Option => self.prelude("option", "Option"),
            Head::Data(data) if self.is_wrapped(ty) => {
                let traits = &self.emitter.compiled.program.datatypes[data].traits;
                let by_debug = traits.is_shown_by_debug().then(|| quote!(, true));
                let (wrapper, path) = (self.runtime("Extern"), self.datatype_path(data));
                quote!(#wrapper<#path #by_debug>)
            }
            Head::Data(data) => self.datatype_path(data),
            Head::Tuple => return self.tuple_type(args().collect()),
            Head::Param(index) => {
                return generics[index].as_ref().map_or(quote!(()), ToTokens::to_token_stream);
            }
            Head::Relation { inputs } => {
                let (relation, outputs) = (
                    self.runtime("Relation"),
                    self.fallible(self.types(&ty.args()[inputs..], generics)),
                );
                let inputs = args().take(inputs);
                return quote!(#relation<fn(#(&#inputs),*) -> #outputs>);
            }
            Head::Unknown(_) | Head::Callee(_) | Head::Error => {
                unreachable!("a program with errors is not compiled")
            }
        };
        let args = angled(args());
        quote!(#head #args)
    }

    /// Nothing as `()`, one type as itself, and several as a tuple.
    pub fn types(&self, types: &[Ty], generics: &Generics) -> TokenStream {
        self.tuple_type(types.iter().map(|ty| self.ty(ty, generics)).collect())
    }

    pub fn fallible(&self, ty: TokenStream) -> TokenStream {
        let (result, fail) = (self.prelude("result", "Result"), self.runtime("Fail"));
        quote!(#result<#ty, #fail>)
    }

    pub fn tuple_type(&self, parts: Vec<TokenStream>) -> TokenStream {
        self.nest(parts, &|more, rest| quote!(#more<#rest>))
    }

    /// A pattern or an expression. One part stands for itself.
    pub fn tuple(&self, parts: Vec<TokenStream>) -> TokenStream {
        self.nest(parts, &|more, rest| quote!(#more(#rest)))
    }

    fn nest(
        &self,
        mut parts: Vec<TokenStream>,
        wrap: &dyn Fn(TokenStream, TokenStream) -> TokenStream,
    ) -> TokenStream {
        if parts.len() > LONGEST_TUPLE {
            let rest = self.nest(parts.split_off(LONGEST_TUPLE - 1), wrap);
            parts.push(wrap(self.runtime("More"), rest));
        }
        plain_tuple(parts)
    }
}

/// A tuple that needs no traits, so that its length does not matter.
pub fn plain_tuple(parts: Vec<TokenStream>) -> TokenStream {
    if parts.len() == 1 { quote!(#(#parts)*) } else { quote!((#(#parts),*)) }
}

/// `<a, b>`, or nothing.
pub fn angled(parts: impl IntoIterator<Item = impl ToTokens>) -> Option<TokenStream> {
    let parts: Vec<_> = parts.into_iter().collect();
    (!parts.is_empty()).then(|| quote!(<#(#parts),*>))
}

/// `::<a, b>`, or nothing.
pub fn turbofish(parts: impl IntoIterator<Item = impl ToTokens>) -> Option<TokenStream> {
    angled(parts).map(|parts| quote!(::#parts))
}
