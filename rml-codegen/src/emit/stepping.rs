//! The iterators over the steps of a reduction or a transition.

mod on_demand;
mod raising;

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

pub use on_demand::only_for_enumerations;

use super::ident;
use super::scope::Scope;
use crate::ir::{Passing, Target};
use crate::program::{DefId, Reduction, Role, Stepping};

/// The functions that Rust gets for a reduction or a transition.
pub struct SteppingNames {
    pub steps: Ident,
    pub trace: Ident,
    /// Every step and the trace with entities, for a transition in a program that has some.
    pub with_entities: Option<[Ident; 2]>,
    /// Gives the steps from a state: a term, or a term and entities.
    pub from_state: Ident,
    pub stepper: Ident,
}

impl SteppingNames {
    pub fn public(&self) -> impl Iterator<Item = &Ident> {
        [&self.steps, &self.trace].into_iter().chain(self.with_entities.iter().flatten())
    }
}

impl Scope<'_> {
    /// Calls a relation that has no type parameters, with references. It gives a `Result`.
    pub fn entry_call(&self, id: DefId, arguments: &[Ident]) -> TokenStream {
        let (target, result, fail) = (
            Target { function: id.into(), type_args: Vec::new() },
            self.prelude("result", "Result"),
            self.runtime("Fail"),
        );
        let call =
            self.adapted_call(&target, &Default::default(), arguments, |_| Passing::Reference, &[]);
        quote!({ let outcome: #result<_, #fail> = { #call }; outcome })
    }

    /// What a step goes from and to: a term, or a term and entities.
    pub fn state_type(&self, step: DefId) -> TokenStream {
        let term =
            self.ty(&self.emitter.compiled.program.definitions[step].scheme.ty.args()[0], &[]);
        if self.emitter.names.stepping[&step].with_entities.is_none() {
            return term;
        }
        let entities = self.entities_type();
        quote!((#term, #entities))
    }

    pub fn stepping_items(&self, reduction: &Reduction, stepping: Stepping) -> TokenStream {
        if self.steps_need_more(reduction, stepping) {
            return self.raising_stepping_items(reduction, stepping);
        }
        let step = &self.emitter.compiled.program.definitions[reduction.step];
        let names @ SteppingNames { steps, trace, from_state, .. } =
            &self.emitter.names.stepping[&reduction.step];
        let term = self.ty(&step.scheme.ty.args()[0], &[]);
        let entities = names.with_entities.as_ref().map(|_| self.entities_type());
        let state = self.state_type(reduction.step);
        let [steps_type, trace_type] = ["Steps", "Trace"].map(|name| self.runtime(name));
        let (make_trace, clone) = (self.support("trace"), self.prelude("clone", "Clone"));
        let (mut start, first) =
            (quote!(#clone::clone(term)), quote!(|state| #from_state(state, true)));
        let (mut steps_body, mut trace_body) =
            (quote!(#from_state(term, false)), quote!(#make_trace(#start, #first)));
        let steps_docs =
            format!(" Every step of `{}` from `term`, found as it is asked for.", step.name);
        let trace_docs = format!(
            " The steps that repeating `{}` takes from `term`, each as it is asked for.",
            step.name
        );
        let mut with_entities = TokenStream::new();
        if let Some([all_with, trace_with]) = &names.with_entities {
            start = quote!((#start, #clone::clone(entities)));
            let more = " Each has the entities after it.";
            with_entities = quote! {
                #[doc = #steps_docs] #[doc = #more]
                #[inline] pub fn #all_with(term: &#term, entities: &#entities) -> #steps_type<#state> { #from_state(&#start, false) }
                #[doc = #trace_docs] #[doc = #more]
                #[inline] pub fn #trace_with(term: &#term, entities: &#entities) -> #trace_type<#state> { #make_trace(#start, #first) }
            };
            let [only_steps, only_trace] =
                ["terms_of_steps", "terms_of_trace"].map(|name| self.support(name));
            steps_body = quote!(#only_steps(#all_with(term, &#entities::default())));
            trace_body = quote!(#only_trace(#trace_with(term, &#entities::default())));
        }
        let from_state = self.steps_from_state(reduction, stepping, &state);
        quote! {
            #[doc = #steps_docs]
            #[inline] pub fn #steps(term: &#term) -> #steps_type<#term> { #steps_body }
            #[doc = #trace_docs]
            #[inline] pub fn #trace(term: &#term) -> #trace_type<#term> { #trace_body }
            #with_entities #from_state
        }
    }

    fn steps_from_state(
        &self,
        reduction: &Reduction,
        stepping: Stepping,
        state: &TokenStream,
    ) -> TokenStream {
        let AgendaCode { arguments, before, results, after } =
            self.agenda_code(reduction, quote!(Some));
        let (start, next) = (
            self.entry_call(stepping.start, &arguments),
            self.entry_call(stepping.next, &[ident("agenda")]),
        );
        let (name, steps_type, make_steps) = (
            &self.emitter.names.stepping[&reduction.step].from_state,
            self.runtime("Steps"),
            self.support("steps"),
        );
        quote! {
            #[inline] fn #name(state: &#state, commits: bool) -> #steps_type<#state> {
                let commits = &commits;
                #before
                let agenda = #start;
                #make_steps(agenda.unwrap_or_default(), move |agenda| { let step = #next; let #results = step.ok()?; #after })
            }
        }
    }

    /// `some` wraps a step that is found.
    fn agenda_code(&self, reduction: &Reduction, some: TokenStream) -> AgendaCode {
        let (program, names) =
            (&self.emitter.compiled.program, &self.emitter.names.stepping[&reduction.step]);
        let (needs, is_transition) = (
            program.needs(reduction.step),
            program.definitions[reduction.step].role == Role::Transition,
        );
        let (given, fields): (Vec<_>, Vec<_>) = self
            .given_entities(needs)
            .map(|(_, field)| (format_ident!("given_{field}"), field))
            .unzip();
        let arguments = is_transition
            .then(|| ident("commits"))
            .into_iter()
            .chain([ident("term")])
            .chain(given.iter().cloned());
        let (changed, updates) = self.changed_entities(needs);
        let results =
            self.tuple([vec![quote!(rules), quote!(term)], changed, vec![quote!(agenda)]].concat());
        let mutable = (!updates.is_empty()).then(|| quote!(mut));
        let [before, after] = match names.with_entities {
            Some(_) => [
                quote!(let (term, entities) = state; #(let #given = &entities.#fields;)* let before = entities.clone();),
                quote!(let #mutable entities = before.clone(); #updates #some((rules, (term, entities), agenda))),
            ],
            None => [quote!(let term = state;), quote!(#some((rules, term, agenda)))],
        };
        AgendaCode { arguments: arguments.collect(), before, results, after }
    }
}

/// The pieces of a function that goes through the steps from a state.
struct AgendaCode {
    /// Those of the relation that starts the agenda.
    arguments: Vec<Ident>,
    /// Takes the state apart.
    before: TokenStream,
    /// The pattern for what the next step gives, and the code that makes an item of that.
    results: TokenStream,
    after: TokenStream,
}
