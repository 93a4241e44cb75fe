//! The struct of all entities, and the functions that take one.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::docs;
use super::functions::PlainSignature;
use super::scope::{Scope, angled, turbofish};
use crate::ir::Passing;
use crate::program::types::Ability;
use crate::program::{DefId, EntityForm, Need};
use crate::syntax::Flow;

impl Scope<'_> {
    pub fn entities_type(&self) -> TokenStream {
        self.path(self.emitter.root, &self.emitter.names.entities)
    }

    pub fn entities_struct(&self) -> TokenStream {
        let (program, names) = (&self.emitter.compiled.program, &self.emitter.names);
        let (name, vals) =
            (&names.entities, program.entities.map(|entity| &program.definitions[entity.initial]));
        let fields = vals.iter().map(|(id, val)| {
            let (docs, name, ty) =
                (docs(&val.docs), &names.entity_fields[id], self.ty(&val.scheme.ty, &[]));
            quote!(#docs pub #name: #ty)
        });
        let initial = program.entities.iter().map(|(id, entity)| {
            let (name, value) =
                (&names.entity_fields[id], self.function_path(entity.initial.into()));
            quote!(#name: #value())
        });
        let can = |ability| {
            vals.values().all(|val| self.emitter.abilities.in_rust(ability, &val.scheme.ty))
        };
        let (equality, default, texts) = (
            (self.emitter.serves_rust() && can(Ability::Equality)).then(|| quote!(, PartialEq)),
            self.prelude("default", "Default"),
            self.entity_texts(),
        );
        let (text, marker) = (name.to_string(), &names.entities_marker);
        quote! {
            /// The value of each entity. `Default` gives the declared ones.
            #[derive(Clone #equality)]
            pub struct #name {
                #(#fields,)*
                /// Write `..Default::default()`, so that a further entity breaks nothing.
                #[doc(hidden)]
                pub #marker: (),
            }
            impl #default for #name {
                fn default() -> Self { Self { #(#initial,)* #marker: () } }
            }
            impl ::core::fmt::Debug for #name {
                fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                    let (entities, mut out) = (self, f.debug_struct(#text));
                    let texts = #texts;
                    for (name, text) in texts {
                        out.field(name, &::core::format_args!("{text}"));
                    }
                    out.finish()
                }
            }
        }
    }

    /// An array of the name and the text of each field of `entities`.
    pub fn entity_texts(&self) -> TokenStream {
        let program = &self.emitter.compiled.program;
        let each = program.entities.iter().map(|(id, entity)| {
            let (val, field) =
                (&program.definitions[entity.initial], &self.emitter.names.entity_fields[id]);
            let is_shown = self.emitter.abilities.in_rust(Ability::Show, &val.scheme.ty);
            let (name, value) = (
                &*val.name.text,
                if is_shown { quote!(entities.#field) } else { self.support("Opaque") },
            );
            quote!((#name, ::rml_runtime::show(&#value)))
        });
        quote!([#(#each),*])
    }

    /// The field of `entities` for each of `needs` that Rust gives.
    pub fn given_entities<'n>(
        &'n self,
        needs: &'n [Need],
    ) -> impl Iterator<Item = (&'n Need, &'n Ident)> {
        needs
            .iter()
            .filter(|need| need.is_given())
            .filter_map(|need| Some((need, &self.emitter.names.entity_fields[need.entity()?])))
    }

    /// Names for the results that are entities, and the statements that put them into `entities`.
    pub fn changed_entities(&self, needs: &[Need]) -> (Vec<TokenStream>, TokenStream) {
        let changed = needs
            .iter()
            .filter(|need| need.is_changed)
            .filter_map(|need| Some((need.flow, need.entity()?)));
        let each = changed.map(|(flow, entity)| {
            let (value, field, emit) = (
                format_ident!("entity_{}", entity.0),
                &self.emitter.names.entity_fields[entity],
                || self.support("Emitted"),
            );
            let update = if flow == Flow::Emitted {
                let emitted = emit();
                quote!(#emitted::join(&mut entities.#field, #value);)
            } else {
                quote!(entities.#field = #value;)
            };
            (quote!(#value), update)
        });
        each.unzip()
    }

    pub fn entity_form(&self, id: DefId, form: &EntityForm) -> TokenStream {
        let (program, names) = (&self.emitter.compiled.program, &self.emitter.names);
        let plain = &program.definitions[form.plain];
        let scheme = &plain.export.as_ref().expect("only an export has such a form").scheme;
        let PlainSignature { generics, implicit, mut params, results, .. } =
            self.plain_signature(form.plain.into(), scheme);
        let (inputs, outputs) = plain.inputs_and_outputs(&scheme.ty);
        for (index, param) in params.iter_mut().enumerate() {
            *param = format_ident!("{}_{index}", param.to_string().trim_end_matches('_'));
        }
        let typed = params
            .iter()
            .zip(inputs)
            .map(|(param, ty)| self.param(param, ty, Passing::in_public(ty), &generics));
        let (name, ty, bounded) = (
            &names.entity_forms[&id],
            self.entities_type(),
            angled(self.bounded(&scheme.params, &generics)),
        );
        let (callee, type_args) = (
            &names.public[&form.relation.unwrap_or(form.plain)],
            turbofish(generics.iter().flatten()),
        );
        let given = self.given_entities(program.needs(id)).map(|(need, field)| {
            if need.ty().is_scalar() { quote!(entities.#field) } else { quote!(&entities.#field) }
        });
        let (states, declared) = (implicit.states().map(|it| it.1), implicit.declared(self, false));
        let call = quote!(self::#callee #type_args(#(#states,)* #(#params,)* #(#given),*));
        let (changed, updates) = self.changed_entities(program.needs(id));
        let own: Vec<_> = (0..outputs.len())
            .map(|index| format_ident!("result_{index}_"))
            .map(|name| quote!(#name))
            .collect();
        let body = if changed.is_empty() {
            call
        } else {
            let (all, own) = (self.tuple([own.clone(), changed].concat()), self.tuple(own));
            quote!(let #all = #call?; #updates Ok(#own))
        };
        let (returned, docs) = (
            self.outcome_type(results, scheme.raises.as_ref(), &generics),
            format!(
                " `{}`, with these entities. If it succeeds, they are as it leaves them.",
                plain.name
            ),
        );
        quote!(#[doc = #docs] pub fn #name #bounded(#(#declared,)* #(#typed,)* entities: &mut #ty) -> #returned { #body })
    }
}
