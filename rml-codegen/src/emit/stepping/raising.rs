//! The iterators over steps that can raise or use the host.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::{AgendaCode, SteppingNames};
use crate::emit::ident;
use crate::emit::implicit::ImplicitParams;
use crate::emit::scope::Scope;
use crate::ir::{FnId, Passing, Target};
use crate::program::types::Ty;
use crate::program::{DefId, Reduction, Stepping};

impl Scope<'_> {
    pub fn steps_need_more(&self, reduction: &Reduction, stepping: Stepping) -> bool {
        self.step_error(reduction).is_some()
            || self.step_states(reduction, stepping).states().next().is_some()
    }

    fn step_error(&self, reduction: &Reduction) -> Option<&Ty> {
        self.emitter.compiled.program.definitions[reduction.step].scheme.raises.as_ref()
    }

    fn step_states(&self, reduction: &Reduction, stepping: Stepping) -> ImplicitParams {
        ImplicitParams::numbered(
            self,
            &[reduction.step, stepping.start, stepping.next].map(FnId::from),
        )
    }

    /// A call that gives a `Result` with an `Error`, whether or not it can raise.
    pub fn raising_call(
        &self,
        id: DefId,
        implicit: &ImplicitParams,
        arguments: &[Ident],
    ) -> TokenStream {
        let target = Target { function: id.into(), type_args: Vec::new() };
        let call = self.adapted_call(&target, implicit, arguments, |_| Passing::Reference, &[]);
        if self.emitter.implicit[target.function].error.is_some() {
            return quote!({ #call });
        }
        let (result, fail, error) =
            (self.prelude("result", "Result"), self.runtime("Fail"), self.runtime("Error"));
        quote!({ let outcome: #result<_, #fail> = { #call }; outcome.map_err(|_| #error::Failed) })
    }

    pub(super) fn raising_stepping_items(
        &self,
        reduction: &Reduction,
        stepping: Stepping,
    ) -> TokenStream {
        let step = &self.emitter.compiled.program.definitions[reduction.step];
        let SteppingNames { steps, trace, with_entities, from_state, .. } =
            &self.emitter.names.stepping[&reduction.step];
        let (implicit, error) = (self.step_states(reduction, stepping), self.step_error(reduction));
        let (term, state) =
            (self.ty(&step.scheme.ty.args()[0], &[]), self.state_type(reduction.step));
        let (names, types): (Vec<_>, Vec<_>) =
            implicit.states().map(|(id, name)| (name, self.host_type(id))).unzip();
        let (params, passed) = (quote!(#(#names: &'a mut #types,)*), quote!(#(#names,)*));
        let (generics, lifetime) = if names.is_empty() {
            (None, quote!('static))
        } else {
            (Some(quote!(<'a>)), quote!('a))
        };
        let [iterator, make_steps, make_trace, without_entities] =
            ["RaisingSteps", "raising_steps", "raising_trace", "without_entities"]
                .map(|name| self.support(name));
        let public = |name: &Ident,
                      docs: &str,
                      more: TokenStream,
                      item: &TokenStream,
                      body: TokenStream| {
            let (docs, item) = (format!(" {docs} of `{}` from `term`.", step.name), {
                let step = self.runtime("Step");
                quote!(#step<#item>)
            });
            let (item, body) = match error {
                Some(_) => (self.outcome_type(item, error, &[]), body),
                None => {
                    (item, quote!(::std::boxed::Box::new(::core::iter::Iterator::flatten(#body))))
                }
            };
            quote! {
                #[doc = #docs]
                #[inline] pub fn #name #generics(#params term: &#term, #more) -> ::std::boxed::Box<dyn ::core::iter::Iterator<Item = #item> + #lifetime> { #body }
            }
        };
        let clone = self.prelude("clone", "Clone");
        let bodies = |start: TokenStream| {
            let first = quote!(move |state| #from_state(#passed state, true).next());
            [quote!(#from_state(#passed &#start, false)), quote!(#make_trace(#start, #first))]
        };
        let (docs, mut items) = (["Every step", "The repeated steps"], TokenStream::new());
        let mut plain = bodies(quote!(#clone::clone(term)));
        if let Some(names) = with_entities {
            let entities = self.entities_type();
            let given = bodies(quote!((#clone::clone(term), #clone::clone(entities))));
            for ((name, docs), body) in names.iter().zip(docs).zip(given) {
                items.extend(public(name, docs, quote!(entities: &#entities), &state, body));
            }
            plain = bodies(
                quote!((#clone::clone(term), <#entities as ::core::default::Default>::default())),
            )
            .map(|body| quote!(#without_entities(#body)));
        }
        for ((name, docs), body) in [steps, trace].into_iter().zip(docs).zip(plain) {
            items.extend(public(name, docs, quote!(), &term, body));
        }
        let AgendaCode { arguments, before, results, after } =
            self.agenda_code(reduction, quote!(Ok));
        let start = self.raising_call(stepping.start, &implicit, &arguments);
        let next = self.raising_call(stepping.next, &implicit, &[ident("agenda")]);
        let error = error.map_or(quote!(()), |ty| self.ty(ty, &[]));
        quote! {
            #items
            #[inline] fn #from_state #generics(#params state: &#state, commits: bool) -> #iterator<#lifetime, #state, #error> {
                let commits = &commits;
                #before
                let agenda = #start;
                #make_steps(agenda, move |agenda| { let step = #next; let #results = step?; #after })
            }
        }
    }
}
