//! The `fn main` of the executables that the command builds, and the items that only those use.

mod reach;

use proc_macro2::TokenStream;
use quote::quote;

use super::scope::{Scope, Site};
use super::stepping::SteppingNames;
use super::{Emitter, ident};
use crate::program::types::Ability;
use crate::program::{DefId, Inspection, Reduction, Stepping};
use crate::syntax::Flow;

/// No name of the user's becomes this: functions and vals are in lower case, and types have no underscore.
const GOALS: &str = "RML_GOALS";

/// What the `fn main` of an executable runs.
#[derive(Clone, Copy)]
pub enum Entry {
    Main(DefId),
    /// Of this reduction or transition.
    Stepper(DefId),
    Query,
}

impl Emitter<'_> {
    pub fn for_executable(self, entry: Entry) -> Self {
        Self { stepped: if let Entry::Stepper(step) = entry { Some(step) } else { None }, ..self }
    }

    /// Has the output leave out whatever the executable does not need.
    pub fn pruned(self, entry: Entry) -> Self {
        Self { reached: Some(reach::search(&self, entry)), ..self }
    }

    pub fn entry_point(&self, entry: Entry) -> TokenStream {
        match entry {
            Entry::Main(main) => self.main_entry_point(main),
            Entry::Stepper(step) => self.stepper_entry_point(step),
            Entry::Query => self.query_entry_point(),
        }
    }

    /// The `main` that calls the relation `main`.
    fn main_entry_point(&self, main: DefId) -> TokenStream {
        let run = ident(if self.implicit[main.into()].error.is_some() {
            "run_raising_main"
        } else {
            "run_main"
        });
        let (wrapper, main) = (&self.names.wrapper, &self.names.public[&main]);
        quote! {
            fn main() -> ::std::process::ExitCode {
                ::rml_runtime::support::#run(#wrapper::#main)
            }
        }
    }

    /// The `main` behind `rml step`.
    fn stepper_entry_point(&self, step: DefId) -> TokenStream {
        let stepper = Scope::new(self, Site::Host).path(
            self.compiled.program.definitions[step].module,
            &self.names.stepping[&step].stepper,
        );
        quote! {
            fn main() -> ::std::process::ExitCode {
                ::rml_runtime::support::run_stepper(#stepper())
            }
        }
    }

    /// The `main` behind `rml query`.
    fn query_entry_point(&self) -> TokenStream {
        let has_goals = self.compiled.program.goals().next().is_some();
        let goals = if has_goals {
            Scope::new(self, Site::Host).path(self.root, &ident(GOALS))
        } else {
            quote!((&[], &[]))
        };
        quote! {
            fn main() -> ::std::process::ExitCode {
                ::rml_runtime::support::run_query(#goals)
            }
        }
    }
}

impl Scope<'_> {
    /// What `rml step` needs to know of a reduction or a transition.
    pub(super) fn stepper(&self, reduction: &Reduction, stepping: Stepping) -> TokenStream {
        let SteppingNames { stepper, with_entities, from_state, .. } =
            &self.emitter.names.stepping[&reduction.step];
        let state = self.state_type(reduction.step);
        let name = &*self.emitter.compiled.program.definitions[reduction.step].name.text;
        let is_value = stepping
            .is_value
            .map(|id| self.entry_call(id, &[ident("term")]))
            .map_or(quote!(None), |call| quote!(Some(#call.is_ok())));
        let (texts, entities) = (self.entity_texts(), self.entities_type());
        let [parsed, parts, texts] = match with_entities {
            Some(_) => [
                quote!(.map(|term| (term, #entities::default()))),
                quote!((term, entities)),
                quote!(#texts.into()),
            ],
            None => [quote!(), quote!(term), quote!(::std::vec::Vec::new())],
        };
        let vals = self.named_vals(&reduction.vals);
        let move_emitted = match with_entities {
            Some(_) => self.move_emitted(),
            None => quote!(|_, _| ()),
        };
        let [steps, first_step] = [false, true].map(|commits| {
            let steps = quote!(#from_state(state, #commits));
            if self.steps_need_more(reduction, stepping) {
                quote!(::rml_runtime::support::steps_until_raised(#steps))
            } else {
                steps
            }
        });
        quote! {
            pub fn #stepper() -> ::rml_runtime::support::Stepper<#state> {
                ::rml_runtime::support::Stepper {
                    name: #name,
                    parse: |text| ::rml_runtime::parse(text) #parsed,
                    vals: #vals,
                    steps: |state| #steps,
                    first_step: |state| #first_step,
                    term: |#parts| ::rml_runtime::show(term),
                    entities: |#parts| #texts,
                    move_emitted: #move_emitted,
                    is_value: |#parts| #is_value,
                }
            }
        }
    }

    fn move_emitted(&self) -> TokenStream {
        let entities = self.emitter.compiled.program.entities.iter();
        let moves = entities.filter(|(_, it)| it.flow == Flow::Emitted).map(|(id, _)| {
            let field = &self.emitter.names.entity_fields[id];
            quote!(::rml_runtime::support::Emitted::join(&mut to.#field, ::std::mem::take(&mut from.#field));)
        });
        quote!(|(_, from), (_, to)| { #(#moves)* })
    }

    fn named_vals(&self, vals: &[(DefId, String)]) -> TokenStream {
        let vals = vals.iter().map(|(id, name)| {
            let val = self.function_path((*id).into());
            quote!((#name, || ::rml_runtime::show(&#val())))
        });
        quote!(&[#(#vals),*])
    }

    fn goal_call(&self, id: DefId) -> TokenStream {
        let arguments = [ident("arguments")];
        let Some(error) = &self.emitter.implicit[id.into()].error else {
            return self.entry_call(id, &arguments);
        };
        let (call, raising) =
            (self.raising_call(id, &Default::default(), &arguments), self.support("raising"));
        if self.emitter.abilities.in_rust(Ability::Show, error) {
            return quote!(#raising(#call));
        }
        let opaque = self.support("Opaque");
        quote!(#raising((#call).map_err(|raised| raised.map(|_| #opaque))))
    }

    /// The relations and vals that `rml query` can be asked for.
    pub(super) fn goals(&self, inspection: &Inspection) -> Option<TokenStream> {
        self.emitter.compiled.program.goals().next()?;
        let (name, goal) = (ident(GOALS), self.support("Goal"));
        let goals = inspection.goals.iter().map(|it| {
            let (id, [name, ty]) = (&it.entry, &it.texts);
            let arguments =
                self.ty(&self.emitter.compiled.program.definitions[*id].scheme.ty.args()[0], &[]);
            let call = self.goal_call(*id);
            let results = it.results.as_ref().map_or(quote!(None), |ty| {
                let ty = self.ty(ty, &[]);
                quote!(Some(|text| ::rml_runtime::parse::<#ty>(text).map(|read| ::rml_runtime::show(&read))))
            });
            quote!(#goal { name: #name, ty: #ty, results: #results, arguments: |text| {
                let read: #arguments = ::rml_runtime::support::parse_goal(text)?;
                Ok(::std::boxed::Box::new(move || { let arguments = &read; #call }))
            }})
        });
        let vals = self.named_vals(&inspection.vals);
        let val = self.support("Val");
        Some(quote!(pub static #name: (&[#goal], &[#val]) = (&[#(#goals),*], #vals);))
    }
}
