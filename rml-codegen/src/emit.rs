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
//! | `names`, `spelling`, `locals`, `hints`, `scope` | Identifiers, paths and types |
//! | `datatypes` | Enums and their traits, as far as `usage` and `reached` find them needed |
//! | `functions`, `control`, `exprs`, `updates` | Signatures and bodies |
//! | `externs`, `extern_types`, `extern_values` | Uses of the user's Rust |
//! | `exports`, `lints`, `docs` | Re-exports and attributes |
//! | `entities`, `stepping`, `inspection`, `random` | The Rust interface of one feature each |
//! | `executables`, `stubs` | What only the command asks for |

mod control;
mod datatypes;
mod docs;
mod entities;
#[cfg(feature = "tools")]
mod executables;
mod exports;
mod exprs;
mod extern_types;
mod extern_values;
mod externs;
mod functions;
mod hints;
mod implicit;
mod inspection;
mod lints;
mod locals;
mod names;
mod random;
mod reached;
mod scope;
mod spelling;
mod states;
mod stepping;
#[cfg(feature = "tools")]
mod stubs;
mod updates;
mod usage;

use std::collections::{BTreeMap, BTreeSet};

use proc_macro2::{Ident, TokenStream};
use quote::quote;

pub use datatypes::check_attributes;
use docs::docs;
#[cfg(feature = "tools")]
pub use executables::Entry;
pub use exports::{Surroundings, TakenNames};
pub use externs::Shim;
use implicit::Implicit;
use names::Names;
use scope::{Scope, Site};
use usage::{compared_by_identity, holds_variables, memoised, public_types};

use crate::base::ids::Table;
use crate::ir::{self, FnId};
use crate::optimise::Compiled;
#[cfg(feature = "tools")]
use crate::program::DefId;
use crate::program::types::{Ability, Ty, TypeParam};
use crate::program::{Abilities, DataId, LIBRARY, ModuleId};

pub struct Output {
    pub module: TokenStream,
    /// Items beside the module, where the user's paths mean what the user expects.
    pub shims: Vec<Shim>,
    pub taken: TakenNames,
}

/// What all parts of the emitter know.
pub struct Emitter<'a> {
    compiled: &'a Compiled,
    abilities: Abilities<'a>,
    root: ModuleId,
    names: Names,
    hints: hints::Hints,
    local_lints: lints::LocalLints,
    implicit: Table<FnId, Implicit>,
    /// The functions that are used as values.
    values: BTreeSet<FnId>,
    /// The functions that rustc is to compile only if Rust calls them.
    on_demand: BTreeSet<FnId>,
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
    /// Of an executable, if it gets only that.
    reached: Option<reached::Reached>,
    is_in_macro: bool,
    /// Known only to a macro that can read the file of its call.
    surroundings: Option<Surroundings>,
    /// The names of the types that the user gives a `Deref`.
    pub dereferenced: std::collections::BTreeSet<String>,
    /// The reduction that the executable steps.
    #[cfg(feature = "tools")]
    stepped: Option<DefId>,
}

impl<'a> Emitter<'a> {
    pub fn new(compiled: &'a Compiled) -> Self {
        let root = compiled.program.roots[0];
        let values = ir::relation_values(compiled.functions.values());
        let abilities = Abilities::new(&compiled.program);
        let implicit = implicit::analyse(compiled);
        let names = Names::new(compiled, &abilities, &implicit, root, &values);
        let unifies = compiled.program.uses_builtin(&["unknown", "isvar"]);
        let (is_public_type, compared_by_identity) =
            (public_types(compiled), compared_by_identity(compiled));
        let emitter = Self {
            compiled,
            abilities,
            root,
            names,
            hints: hints::Hints::new(compiled),
            local_lints: Default::default(),
            implicit,
            values,
            on_demand: stepping::only_for_enumerations(compiled),
            is_public_type,
            is_finite: Table::default(),
            compared_by_identity,
            unifies,
            holds_variables: holds_variables(&compiled.program),
            memoised: memoised(&compiled.program),
            reached: None,
            is_in_macro: false,
            surroundings: None,
            dereferenced: Default::default(),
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
        for (index, alias) in
            program.aliases.iter().enumerate().filter(|it| self.can_name(&it.1.scheme.ty))
        {
            add(alias.module, &|scope| scope.alias(index));
        }
        for (data, datatype) in program.datatypes.iter().filter(|it| self.needs_datatype(it.0)) {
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

        for id in self.generated_dynamics().filter(|_| self.serves_rust()) {
            add(program.definitions[id].module, &|scope| scope.members_strategy(id));
        }

        if program.entities.len() > 0 && (self.serves_rust() || program.steppers().next().is_some())
        {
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
        let host = self.host_items();
        let mut contents = modules
            .into_iter()
            .map(|(module, (scope, items))| (module, scope.with_imports(items)))
            .collect::<BTreeMap<_, _>>();
        let root = contents.remove(&self.root);
        let imported = contents.into_iter().map(|(module, items)| {
            let (docs, name) = (docs(&program.modules[module].docs), &self.names.modules[module]);
            quote!(#docs pub mod #name { #items })
        });
        let (wrapper, items) = (&self.names.wrapper, quote!(#root #host #(#imported)*));
        let items = quote!(mod #wrapper { #items });
        // An executable is compiled without lints.
        let attributes = self.serves_rust().then(|| self.module_attributes(&items));
        let (exports, taken) = self.exports();
        let exports = self.serves_rust().then_some(exports);
        let module = quote! {
            #exports
            #attributes
            #items
        };
        Output { module, shims, taken }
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

fn ident(name: &str) -> Ident {
    Ident::new(name, proc_macro2::Span::call_site())
}
