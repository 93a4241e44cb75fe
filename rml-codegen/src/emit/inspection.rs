//! The table of an inspected program, and the executable behind `rml query`.

use std::collections::BTreeMap;

use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;

use super::scope::{Scope, Site};
use super::{Emitter, ident};
use crate::program::{self, Check, Form, Inspection};

/// No name of the user's becomes either: functions and vals are in lower case, and types have no underscore.
const TABLE: &str = "RML_TABLE";
const GOALS: &str = "RML_GOALS";

impl Scope<'_> {
    pub fn mark_path(&self, mark: &Ident) -> TokenStream {
        let table = self.path(self.emitter.root, &ident(TABLE));
        quote!(#table.#mark)
    }

    pub fn inspection_items(&self, inspection: &Inspection) -> TokenStream {
        let [table, subject, source, site, form, check] =
            ["Table", "Subject", "Source", "Site", "Form", "Check"].map(|name| self.support(name));
        let subjects = inspection.subjects.values().map(|program::Subject { name, form: variant, entities: [given, changed] }| {
            let variant = form_variant(*variant);
            quote!(#subject { name: #name, form: #form::#variant, given: &[#(#given),*], changed: &[#(#changed),*] })
        });
        let sources = inspection.sources.values().map(
            |program::Source { file, line, text, name, .. }| {
                let (line, name) = (
                    Literal::usize_unsuffixed(*line),
                    name.as_ref().map_or(quote!(None), |name| quote!(Some(#name))),
                );
                quote!(#source::new(#file, #line, #text, #name))
            },
        );
        let sites = inspection.sites.iter().map(|it| {
            let ([subject, source], variant) =
                ([it.subject, it.source].map(Literal::usize_unsuffixed), check_variant(&it.check));
            quote!(#site(#subject, #source, #check::#variant))
        });
        let full_path = |source: &program::Source| {
            Some(std::path::absolute(source.path.as_ref()?).ok()?.to_string_lossy().into_owned())
        };
        let paths: BTreeMap<_, _> = inspection
            .sources
            .values()
            .filter_map(|source| Some((&source.file, full_path(source)?)))
            .collect();
        let (paths, name, goals) = (
            paths.iter().map(|(file, path)| quote!((#file, #path))),
            ident(TABLE),
            self.goals(inspection),
        );
        quote! {
            static #name: #table = #table::new(&[#(#subjects),*], &[#(#sources),*], &[#(#sites),*], &[#(#paths),*]);
            #goals
        }
    }

    fn goals(&self, inspection: &Inspection) -> Option<TokenStream> {
        self.emitter.compiled.program.goals().next()?;
        let (name, goal) = (ident(GOALS), self.support("Goal"));
        let goals = inspection.goals.iter().map(|(id, [name, ty])| {
            let arguments =
                self.ty(&self.emitter.compiled.program.definitions[*id].scheme.ty.args()[0], &[]);
            let call = self.entry_call(*id, &[ident("arguments")]);
            quote!(#goal(#name, #ty, |text| {
                let read: #arguments = ::rml_runtime::parse(text)?;
                Ok(::std::boxed::Box::new(move || { let arguments = &read; #call }))
            }))
        });
        let vals = inspection.vals.iter().map(|(id, name)| {
            let val = self.function_path((*id).into());
            quote!((#name, || ::rml_runtime::show(&#val())))
        });
        let val = self.support("Val");
        Some(quote!(pub static #name: (&[#goal], &[#val]) = (&[#(#goals),*], &[#(#vals),*]);))
    }
}

fn form_variant(form: Form) -> TokenStream {
    match form {
        Form::Relation => quote!(Relation),
        Form::Sequent(separator) => quote!(Sequent(#separator)),
        Form::Step(arrow) => quote!(Step(#arrow)),
        Form::Axiom => quote!(Axiom),
        Form::Pass => quote!(Pass),
    }
}

fn check_variant(check: &Check) -> TokenStream {
    match check {
        Check::Rule => quote!(Rule),
        Check::Premise => quote!(Premise),
        Check::Call => quote!(Call),
        Check::Builtin(subject) => quote!(Builtin(#subject)),
        Check::Match(pattern) => quote!(Match(#pattern)),
        Check::Equal => quote!(Equal),
        Check::Not => quote!(Not),
        Check::Rewrite => quote!(Rewrite),
        Check::Test(words) => quote!(Test(#words)),
    }
}

impl Emitter<'_> {
    pub fn query_entry_point(&self) -> TokenStream {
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
