//! What a function takes and gives besides its relation's arguments and results: the host's states, the
//! place of an error, and the error itself. No earlier pass sees these.

use std::collections::BTreeSet;

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::locals::Locals;
use super::scope::{Generics, Scope};
use crate::base::ids::Table;
use crate::ir::{Call, FnId, Target};
use crate::optimise::Compiled;
use crate::program::types::Ty;
use crate::program::{Role, StateId};

#[derive(Clone, Default, PartialEq)]
pub struct Implicit {
    pub states: BTreeSet<StateId>,
    /// Whether it takes its callers' span, for a `try` that stops an error before they can give it one,
    /// or for a tail call that it returns to them.
    pub has_place: bool,
    /// The type of the errors that leave it.
    pub error: Option<Ty>,
}

/// Each function has what its definition declares, and what its callees need.
pub fn analyse(compiled: &Compiled) -> Table<FnId, Implicit> {
    let (program, functions) = (&compiled.program, &compiled.functions);
    let has_places = program.has_located_types();
    let mut callers = functions.map(|_| Vec::new());
    let mut all = functions.map(|function| {
        let definition = &program.definitions[function.origin];
        let error = definition.scheme.raises.clone().filter(|_| function.suffix.is_empty());
        Implicit {
            states: definition.states.iter().copied().collect(),
            has_place: has_places
                && (definition.role == Role::Catch || function.origin == program.builtin("here")),
            error,
        }
    });
    for (id, function) in functions.iter() {
        function.for_each_call(&mut |call| {
            if let Some(Target { function: callee, type_args }) = call.target() {
                callers[*callee].push((id, type_args.clone()));
            }
        });
    }
    let mut waiting: Vec<_> = all.ids().filter(|&id| all[id] != Implicit::default()).collect();
    while let Some(callee) = waiting.pop() {
        let needed = all[callee].clone();
        for (caller, type_args) in &callers[callee] {
            let (before, own) = (all[*caller].clone(), &mut all[*caller]);
            own.states.extend(&needed.states);
            own.has_place |= needed.has_place;
            if own.error.is_none() && !catches(compiled, *caller) {
                own.error = needed.error.as_ref().map(|ty| ty.substitute(type_args));
            }
            if *own != before {
                waiting.push(*caller);
            }
        }
    }
    all
}

pub fn catches(compiled: &Compiled, id: FnId) -> bool {
    let function = &compiled.functions[id];
    function.suffix.is_empty() && compiled.program.definitions[function.origin].role == Role::Catch
}

/// The variables that hold these in one function.
#[derive(Default)]
pub struct ImplicitParams {
    states: Vec<(StateId, Ident)>,
    pub place: Option<Ident>,
}

impl ImplicitParams {
    /// For a function that Rust calls, which takes no place.
    pub fn public(scope: &Scope<'_>, locals: &mut Locals<'_>, id: FnId) -> Self {
        let program = &scope.emitter.compiled.program;
        let named = |&state: &StateId| (state, locals.fresh(&program.states[state].name.text));
        Self { states: scope.emitter.implicit[id].states.iter().map(named).collect(), place: None }
    }

    /// All that any of these functions needs, under names that no other variable has.
    pub fn numbered(scope: &Scope<'_>, functions: &[FnId]) -> Self {
        let states: BTreeSet<_> =
            functions.iter().flat_map(|&id| &scope.emitter.implicit[id].states).collect();
        let named = |&state: &StateId| (state, quote::format_ident!("host_{}", state.0));
        Self { states: states.into_iter().map(named).collect(), place: None }
    }

    pub fn inner(scope: &Scope<'_>, locals: &mut Locals<'_>, id: FnId) -> Self {
        let public = Self::public(scope, locals, id);
        Self {
            place: scope.emitter.implicit[id].has_place.then(|| locals.fresh("place")),
            ..public
        }
    }

    /// The parameters, which come first.
    pub fn declared(&self, scope: &Scope<'_>, moves_place: bool) -> Vec<TokenStream> {
        let states = self.states.iter().map(|(state, name)| {
            let ty = scope.host_type(*state);
            quote!(#name: &mut #ty)
        });
        let place = self.place.iter().map(|name| {
            let (option, span) = (scope.prelude("option", "Option"), scope.runtime("Span"));
            let mutable = moves_place.then(|| quote!(mut));
            quote!(#mutable #name: #option<#span>)
        });
        states.chain(place).collect()
    }

    /// The first arguments of a call of `callee`.
    pub fn passed(&self, scope: &Scope<'_>, callee: FnId) -> Vec<TokenStream> {
        self.passed_at(scope, callee, self.place())
    }

    pub fn passed_at(
        &self,
        scope: &Scope<'_>,
        callee: FnId,
        place: TokenStream,
    ) -> Vec<TokenStream> {
        let needed = &scope.emitter.implicit[callee];
        let states = self.states.iter().filter(|it| needed.states.contains(&it.0));
        let place = needed.has_place.then_some(place);
        states.map(|(_, name)| quote!(#name)).chain(place).collect()
    }

    pub fn states(&self) -> impl Iterator<Item = (StateId, &Ident)> {
        self.states.iter().map(|(state, name)| (*state, name))
    }

    pub fn place(&self) -> TokenStream {
        self.place.as_ref().map_or(quote!(None), |name| quote!(#name))
    }
}

impl Scope<'_> {
    /// `Result<results, Fail>`, or with `Error<error>`.
    pub fn outcome_type(
        &self,
        results: TokenStream,
        error: Option<&Ty>,
        generics: &Generics,
    ) -> TokenStream {
        let Some(error) = error else { return self.fallible(results) };
        let (result, wrapper, error) =
            (self.prelude("result", "Result"), self.runtime("Error"), self.ty(error, generics));
        quote!(#result<#results, #wrapper<#error>>)
    }

    pub fn can_raise(&self, call: &Call) -> bool {
        call.target().is_some_and(|target| self.emitter.implicit[target.function].error.is_some())
    }

    pub fn calls_builtin(&self, call: &Call, name: &str) -> bool {
        let compiled = self.emitter.compiled;
        call.target().is_some_and(|target| {
            let definition =
                &compiled.program.definitions[compiled.functions[target.function].origin];
            definition.is_internal() && *definition.name.text == *name
        })
    }
}
