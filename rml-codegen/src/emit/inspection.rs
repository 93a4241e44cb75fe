//! The table of an inspected program.

use std::collections::BTreeMap;

use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;

use super::ident;
use super::scope::Scope;
use crate::program::{self, Check, Form, Inspection};

/// No name of the user's becomes this: functions and vals are in lower case, and types have no underscore.
const TABLE: &str = "RML_TABLE";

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
        let (paths, name) = (paths.iter().map(|(file, path)| quote!((#file, #path))), ident(TABLE));
        quote! {
            static #name: #table = #table::new(&[#(#subjects),*], &[#(#sources),*], &[#(#sites),*], &[#(#paths),*]);
        }
    }
}

fn form_variant(form: Form) -> TokenStream {
    match form {
        Form::Relation => quote!(Relation),
        Form::Sequent(separator) => quote!(Sequent(#separator)),
        Form::Step(arrow) => quote!(Step(#arrow)),
        Form::Relating(symbol, separator) => {
            let symbol = symbol.to_string();
            quote!(Relating(#symbol, #separator))
        }
        Form::Part => quote!(Part),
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
        Check::Lengths([one, other]) => quote!(Lengths(#one, #other)),
        Check::Not => quote!(Not),
        Check::Rewrite => quote!(Rewrite),
        Check::Test(words) => quote!(Test(#words)),
    }
}
