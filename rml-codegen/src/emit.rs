//! Functions and datatypes to Rust.
//!
//! Takes a [`Compiled`] program, and gives tokens, which prettyplease formats if they go to a file.
//! It chooses names and syntax, and cannot fail; what is moved or cloned has been decided.
//!
//! Everything goes into one private module that is re-exported, so that it sees none of the user's
//! names, and its helpers take none from them. Only the [`Shim`]s stand outside it.
//!
//! | Modules | Write |
//! |---|---|
//! | `names`, `spelling`, `locals`, `scope` | Identifiers, paths and types |
//! | `datatypes` | Enums and their traits, as far as `usage` finds them needed |
//! | `functions`, `control`, `patterns`, `exprs` | Signatures and bodies |
//! | `externs` | Calls of the user's Rust |
//! | `entities`, `stepping`, `inspection`, `random` | The Rust interface of one feature each |
//! | `executables`, `stubs` | What only the command asks for |

mod control;
mod datatypes;
mod entities;
#[cfg(feature = "tools")]
mod executables;
mod exprs;
mod externs;
mod functions;
mod inspection;
mod locals;
mod names;
mod patterns;
mod random;
mod scope;
mod spelling;
mod stepping;
#[cfg(feature = "tools")]
mod stubs;
mod usage;

use std::collections::{BTreeMap, BTreeSet};

use proc_macro2::{Ident, TokenStream};
use quote::quote;

pub use externs::Shim;
use names::Names;
use scope::{Scope, Site};
use usage::{compared_by_identity, holds_variables, memoised, public_types};

use crate::base::ids::Table;
use crate::ir::{self, FnId};
use crate::optimise::Compiled;
#[cfg(feature = "tools")]
use crate::program::DefId;
use crate::program::types::{Ability, Ty, TypeParam};
use crate::program::{Abilities, Body, DataId, LIBRARY, ModuleId, Role, RustItem};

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
    /// The datatypes of which random testing can make a value.
    is_finite: Table<DataId, bool>,
    /// The datatypes whose values are tested for being the very same.
    compared_by_identity: BTreeSet<DataId>,
    /// Whether anything needs the trait `Unify`.
    unifies: bool,
    /// In a program with binders, the datatypes that can hold a variable.
    holds_variables: Option<Table<DataId, bool>>,
    /// The datatypes whose cells hold the results of memoised tests.
    memoised: BTreeSet<DataId>,
    /// The reduction that the executable steps.
    #[cfg(feature = "tools")]
    stepped: Option<DefId>,
}

impl<'a> Emitter<'a> {
    pub fn new(compiled: &'a Compiled) -> Self {
        let root = compiled.program.roots[0];
        let values = ir::relation_values(compiled.functions.values());
        let abilities = Abilities::new(&compiled.program);
        let names = Names::new(compiled, &abilities, root, &values);
        let unifies = compiled.program.uses_builtin(&["unknown", "isvar"]);
        let (is_public_type, compared_by_identity) =
            (public_types(compiled), compared_by_identity(compiled));
        let emitter = Self {
            compiled,
            abilities,
            root,
            names,
            values,
            is_public_type,
            is_finite: Table::default(),
            compared_by_identity,
            unifies,
            holds_variables: holds_variables(&compiled.program),
            memoised: memoised(&compiled.program),
            #[cfg(feature = "tools")]
            stepped: None,
        };
        Self { is_finite: emitter.finite_datatypes(), ..emitter }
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
        for (index, alias) in program.aliases.iter().enumerate() {
            add(alias.module, &|scope| scope.alias(index));
        }
        for (data, datatype) in program.datatypes.iter() {
            add(datatype.module, &|scope| scope.datatype(data));
        }
        let mut functions: Vec<_> =
            self.compiled.functions.iter().filter(|(id, _)| self.compiled.is_used[*id]).collect();
        functions.sort_by_key(|(_, function)| function.origin);
        for (id, function) in functions {
            add(function.module, &|scope| scope.function_items(id));
        }

        for (reduction, stepping) in program.steppers() {
            add(program.definitions[reduction.step].module, &|scope| {
                scope.stepping_items(reduction, stepping)
            });
            #[cfg(feature = "tools")]
            if self.stepped == Some(reduction.step) {
                add(program.definitions[reduction.step].module, &|scope| {
                    scope.stepper(reduction, stepping)
                });
            }
        }

        for id in self.generated_dynamics() {
            add(program.definitions[id].module, &|scope| scope.members_strategy(id));
        }

        if program.entities.len() > 0 {
            add(self.root, &|scope| scope.entities_struct());
        }
        for (&id, form) in &program.entity_forms {
            add(program.definitions[id].module, &|scope| scope.entity_form(id, form));
        }

        if let Some(inspection) = &program.inspection {
            add(self.root, &|scope| scope.inspection_items(inspection));
            #[cfg(feature = "tools")]
            add(self.root, &|scope| scope.goals(inspection).unwrap_or_default());
        }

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
        let (wrapper, exports, allowed) = (&self.names.wrapper, self.exports(), allowed_lints());
        let module = quote! {
            #exports
            #allowed
            mod #wrapper { #root #host #(#imported)* }
        };
        Output { module, shims }
    }

    /// Brings the root's exports and the imported modules out of the wrapper.
    fn exports(&self) -> TokenStream {
        let (program, names) = (&self.compiled.program, &self.names);
        // An extern with the name of its Rust item is there already.
        let is_the_users = |item: &RustItem, name: &Ident| matches!(item, RustItem::At(path) if *name == path.text.trim_start_matches("self::"));
        let datatypes = names.datatypes.iter().filter(|&(&data, name)| {
            let datatype = &program.datatypes[data];
            datatype.module == self.root
                && self.is_public_type[data]
                && !datatype.external.iter().any(|(item, _)| is_the_users(item, name))
        });
        let aliases = names.aliases.iter().filter(|&(&alias, _)| {
            program.aliases[alias].module == self.root && program.aliases[alias].is_exported
        });
        let functions = names.public.iter().filter(|&(&id, name)| {
            let definition = &program.definitions[id];
            definition.module == self.root
                && definition.role != Role::EntityForm
                && !matches!(&definition.body, Body::Extern(item) if is_the_users(item, name))
        });
        let stepping =
            names.stepping.iter().filter(|&(&id, _)| program.definitions[id].module == self.root);
        let modules = names.modules.iter().filter(|&(module, _)| self.home(module) != self.root);
        let all = datatypes
            .map(|it| it.1)
            .chain(aliases.map(|it| it.1))
            .chain(functions.map(|it| it.1))
            .chain(stepping.flat_map(|(_, it)| it.public()))
            .chain(
                names
                    .entity_forms
                    .iter()
                    .filter(|(id, _)| program.definitions[**id].module == self.root)
                    .map(|it| it.1),
            )
            .chain((program.entities.len() > 0).then_some(&names.entities))
            .chain(modules.map(|it| it.1));
        let (main, others): (Vec<_>, Vec<_>) = all.partition(|name| *name == "main");
        let wrapper = &names.wrapper;
        // What a glob brings in gives way to the user's own `fn main`. It also brings the strategies
        // for dynamics, which only a feature defines, and which so can clash with nothing.
        let has_strategies =
            self.generated_dynamics().any(|id| program.definitions[id].module == self.root);
        let main = (!main.is_empty() || has_strategies).then(|| {
            quote!(#[allow(unused_imports, hidden_glob_reexports, ambiguous_glob_reexports)] pub use #wrapper::*;)
        });
        let others = (!others.is_empty())
            .then(|| quote!(#[allow(unused_imports)] pub use #wrapper::{#(#others),*};));
        quote!(#main #others)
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
        "unused_braces",
        "unused_variables",
    ]
    .map(ident);
    let clippy = [
        "absurd_extreme_comparisons",
        "approx_constant",
        "bool_comparison",
        "collapsible_if",
        "collapsible_match",
        "empty_loop",
        "enum_variant_names",
        "eq_op",
        "if_same_then_else",
        "ifs_same_cond",
        "large_enum_variant",
        "let_and_return",
        "let_unit_value",
        "manual_map",
        "manual_ok_err",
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
        "redundant_closure",
        "self_named_constructors",
        "should_implement_trait",
        "single_match",
        "too_many_arguments",
        "type_complexity",
        "unit_arg",
        "unit_cmp",
        "wrong_self_convention",
    ]
    .map(ident);
    quote!(#[allow(#(#rustc,)* #(clippy::#clippy),*)])
}
