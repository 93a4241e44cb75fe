//! The iterators over the steps of a reduction, and the executable behind `rml step`.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::scope::Scope;
use super::{Emitter, ident};
use crate::ir::{Passing, Target};
use crate::program::{DefId, Reduction, Stepping};

/// The functions that Rust gets for a reduction.
pub struct SteppingNames {
    pub steps: Ident,
    pub trace: Ident,
    pub stepper: Ident,
}

impl Scope<'_> {
    /// Calls a relation that has no type parameters, with references. It gives a `Result`.
    pub fn entry_call(&self, id: DefId, arguments: &[&str]) -> TokenStream {
        let (target, arguments) = (
            Target { function: id.into(), type_args: Vec::new() },
            arguments.iter().map(|name| ident(name)),
        );
        self.adapted_call(&target, &arguments.collect::<Vec<_>>(), |_| Passing::Reference, &[])
    }

    pub fn stepping_items(&self, reduction: &Reduction, stepping: Stepping) -> TokenStream {
        let step = &self.emitter.compiled.program.definitions[reduction.step];
        let SteppingNames { steps, trace, stepper } = &self.emitter.names.stepping[&reduction.step];
        let ty = self.ty(&step.scheme.ty.args()[0], &[]);
        let [start, next] = [(stepping.start, "term"), (stepping.next, "agenda")]
            .map(|(id, argument)| self.entry_call(id, &[argument]));
        let (steps_type, trace_type, fail) =
            (self.runtime("Steps"), self.runtime("Trace"), self.runtime("Fail"));
        let (make_steps, make_trace, result) =
            (self.support("steps"), self.support("trace"), self.prelude("result", "Result"));
        let docs = [
            format!(" Every step of `{}` from `term`, found as it is asked for.", step.name),
            format!(
                " The steps that repeating `{}` takes from `term`, each as it is asked for.",
                step.name
            ),
        ];
        let (steps_docs, trace_docs) = (&docs[0], &docs[1]);
        let stepper = (self.emitter.stepped == Some(reduction.step)).then(|| {
            let (name, is_value) = (&*step.name.text, stepping.is_value.map(|id| self.entry_call(id, &["term"])));
            let is_value = is_value.map_or(quote!(None), |call| quote!({ let verdict: #result<(), #fail> = { #call }; Some(verdict.is_ok()) }));
            quote! {
                pub fn #stepper() -> ::rml_runtime::support::Stepper<#ty> {
                    ::rml_runtime::support::Stepper {
                        name: #name,
                        parse: |text| ::rml_runtime::parse(text),
                        steps: #steps,
                        term: |term| ::rml_runtime::show(term),
                        entities: |_| ::std::vec::Vec::new(),
                        is_value: |term| #is_value,
                    }
                }
            }
        });
        quote! {
            #[doc = #steps_docs]
            pub fn #steps(term: &#ty) -> #steps_type<#ty> {
                let agenda: #result<_, #fail> = { #start };
                #make_steps(agenda.unwrap_or_default(), |agenda| {
                    let step: #result<_, #fail> = { #next };
                    step.ok()
                })
            }
            #[doc = #trace_docs]
            pub fn #trace(term: &#ty) -> #trace_type<#ty> {
                #make_trace(Clone::clone(term), #steps)
            }
            #stepper
        }
    }
}

impl Emitter<'_> {
    pub fn stepper_entry_point(&self, step: DefId) -> TokenStream {
        let scope = Scope::new(self, super::scope::Site::Host);
        let stepper = scope.path(
            self.compiled.program.definitions[step].module,
            &self.names.stepping[&step].stepper,
        );
        quote! {
            fn main() -> ::std::process::ExitCode {
                ::rml_runtime::support::run_stepper(#stepper())
            }
        }
    }
}
