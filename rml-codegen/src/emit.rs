//! Writes the program as Rust.
//!
//! Everything goes into one private module that is re-exported, so that it
//! sees none of the user's names, and its helpers take none from them.

mod control;
mod datatypes;
mod exprs;
mod externs;
mod functions;
mod locals;
mod names;
mod patterns;
mod scope;
mod spelling;

use std::collections::{BTreeMap, BTreeSet};

use proc_macro2::{Ident, TokenStream};
use quote::quote;

pub use externs::Shim;
use names::Names;
use scope::{Scope, Site};

use crate::compile::Compiled;
use crate::graph;
use crate::ids::Table;
use crate::ir::{self, FnId};
use crate::program::{Abilities, Body, DataId, DefId, LIBRARY, ModuleId, Visibility};
use crate::types::{Ability, Head, Ty, TypeParam};

pub struct Output {
    pub module: TokenStream,
    /// Items beside the module, where the user's paths mean what the user expects.
    pub shims: Vec<Shim>,
}

/// What all parts of the emitter know.
pub struct Emitter<'a> {
    compiled: &'a Compiled,
    abilities: Abilities<'a>,
    root: ModuleId,
    names: Names,
    /// The functions that are used as values.
    values: BTreeSet<FnId>,
    is_public_type: Table<DataId, bool>,
}

impl<'a> Emitter<'a> {
    pub fn new(compiled: &'a Compiled) -> Self {
        let root = compiled.program.roots[0];
        let values = ir::relation_values(compiled.functions.values());
        let (abilities, names) =
            (Abilities::new(&compiled.program), Names::new(compiled, root, &values));
        Self { compiled, abilities, root, names, values, is_public_type: public_types(compiled) }
    }

    pub fn output(&self) -> Output {
        let program = &self.compiled.program;
        let scopes = program
            .modules
            .ids()
            .map(|module| (module, (Scope::new(self, Site::Module(module)), TokenStream::new())));
        let mut modules: BTreeMap<_, _> = scopes.filter(|(module, _)| *module != LIBRARY).collect();
        let mut add = |module: ModuleId, item: &dyn Fn(&Scope<'_>) -> TokenStream| {
            if let Some((scope, items)) = modules.get_mut(&self.home(module)) {
                items.extend(item(scope));
            }
        };
        program
            .aliases
            .iter()
            .enumerate()
            .for_each(|(index, alias)| add(alias.module, &|scope| scope.alias(index)));
        program
            .datatypes
            .iter()
            .for_each(|(data, datatype)| add(datatype.module, &|scope| scope.datatype(data)));
        let mut functions: Vec<_> =
            self.compiled.functions.iter().filter(|(id, _)| self.compiled.is_used[*id]).collect();
        functions.sort_by_key(|(_, function)| function.origin);
        functions
            .into_iter()
            .for_each(|(id, function)| add(function.module, &|scope| scope.function_items(id)));

        let shims = self.shims();
        let host = &self.names.host;
        let host = shims.iter().any(Shim::is_function).then(|| quote!(pub(super) struct #host;));
        let mut contents = modules
            .into_iter()
            .map(|(module, (scope, items))| (module, scope.with_imports(items)))
            .collect::<BTreeMap<_, _>>();
        let root = contents.remove(&self.root);
        let imported = contents.into_iter().map(|(module, items)| {
            let (docs, name) = (docs(&program.modules[module].docs), &self.names.modules[module]);
            quote!(#docs pub mod #name { #items })
        });
        let (wrapper, allowed) = (&self.names.wrapper, allowed_lints());
        let module = quote! {
            #[allow(unused_imports, hidden_glob_reexports)]
            pub use self::#wrapper::*;
            #allowed
            mod #wrapper { #root #host #(#imported)* }
        };
        Output { module, shims }
    }

    /// The `main` of an executable, which calls the relation `main`.
    pub fn entry_point(&self, main: DefId) -> TokenStream {
        let (wrapper, main) = (&self.names.wrapper, &self.names.public[&main]);
        quote! {
            fn main() -> ::std::process::ExitCode {
                ::rml_runtime::support::run_main(#wrapper::#main)
            }
        }
    }

    /// The module that holds the items of `module`; those for the library are the root's.
    fn home(&self, module: ModuleId) -> ModuleId {
        if module == LIBRARY { self.root } else { module }
    }

    /// Which type parameters a Rust function has: those that its signature shows, or that `read` depends on.
    fn kept_params(&self, params: &[TypeParam], ty: &Ty) -> Vec<bool> {
        let mut kept: Vec<_> = params.iter().map(|param| param.bounds.has(Ability::Read)).collect();
        self.compiled.layouts.mark_params(ty, &mut kept);
        kept
    }
}

/// The datatypes that Rust code outside can meet.
fn public_types(compiled: &Compiled) -> Table<DataId, bool> {
    let program = &compiled.program;
    let is_exported =
        |visibility| matches!(visibility, Visibility::Public | Visibility::Abstract(_));
    let mut roots: Vec<_> = program
        .datatypes
        .ids()
        .filter(|&data| is_exported(program.datatypes[data].visibility))
        .collect();
    for definition in
        program.definitions.values().filter(|definition| matches!(definition.body, Body::Extern(_)))
    {
        definition.scheme.ty.for_each_head(&mut |head| {
            if let Head::Data(data) = head {
                roots.push(data);
            }
        });
    }
    graph::reachable(&program.datatype_graph(), roots)
}

fn docs(lines: &[String]) -> TokenStream {
    // rustc refuses characters that reorder text, and a comment cannot hold a carriage return.
    let is_unfit = |c: char| {
        c.is_control() && c != '\t'
            || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
    };
    let lines = lines.iter().map(|line| line.replace(is_unfit, "\u{fffd}"));
    quote!(#(#[doc = #lines])*)
}

fn ident(name: &str) -> Ident {
    Ident::new(name, proc_macro2::Span::call_site())
}

/// Lints that would judge the user's rules, which are not Rust, or the shape that they give to code.
fn allowed_lints() -> TokenStream {
    let rustc = [
        "dead_code",
        "missing_docs",
        "unconditional_recursion",
        "unused_assignments",
        "unused_braces", "unused_variables",
    ]
    .map(ident);
    let clippy = [
        "absurd_extreme_comparisons",
        "approx_constant",
        "bool_comparison",
        "collapsible_if",
        "collapsible_match",
        "enum_variant_names",
        "eq_op",
        "if_same_then_else",
        "ifs_same_cond",
        "large_enum_variant",
        "let_and_return",
        "let_unit_value",
        "manual_map",
        "manual_range_patterns",
        "manual_unwrap_or",
        "manual_unwrap_or_default",
        "match_like_matches_macro",
        "match_ref_pats",
        "module_inception",
        "needless_bool",
        "needless_match",
        "neg_cmp_op_on_partial_ord",
        "new_ret_no_self",
        "only_used_in_recursion",
        "self_named_constructors",
        "should_implement_trait",
        "too_many_arguments",
        "type_complexity",
        "unit_arg",
        "unit_cmp",
        "wrong_self_convention",
    ]
    .map(ident);
    quote!(#[allow(#(#rustc,)* #(clippy::#clippy),*)])
}
