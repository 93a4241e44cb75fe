//! What random testing can generate, and the strategies for dynamics.
//!
//! All of it is said in macros of the runtime, which are empty without the feature `proptest`.

use indexmap::IndexSet;
use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::locals::Locals;
use super::scope::Scope;
use super::{Emitter, ident};
use crate::base::graph;
use crate::base::ids::{Id, Table};
use crate::ir::{Passing, Target};
use crate::program::types::{Ability, Head, Ty};
use crate::program::{Case, Constructor, DataId, DefId, Skeleton, Visibility};
use crate::syntax::Literal;

/// The runtime knows functions of so many arguments.
const MOST_FIELDS: usize = 12;

impl Emitter<'_> {
    /// Whether the runtime is told of its constructors. A context has rules that its enum does not show.
    pub(super) fn is_described(&self, data: DataId) -> bool {
        let datatype = &self.compiled.program.datatypes[data];
        self.is_public_type[data]
            && datatype.external.is_none()
            && datatype.context.is_none()
            && !matches!(datatype.visibility, Visibility::Internal | Visibility::Derived)
    }

    /// The written constructors that are generated, with their numbers.
    pub(super) fn generated_constructors(
        &self,
        data: DataId,
    ) -> impl Iterator<Item = (usize, &Constructor)> {
        let is_boxed = &self.compiled.layouts.of(data).is_boxed;
        self.compiled.program.datatypes[data].written().iter().enumerate().filter(|(index, it)| {
            (is_boxed[*index] || it.fields.len() <= MOST_FIELDS)
                && it.fields.iter().all(|field| self.can_describe(field))
        })
    }

    fn can_describe(&self, ty: &Ty) -> bool {
        let is_opaque = &mut |head| match head {
            Head::Relation { .. } | Head::Array | Head::Lvar | Head::Span => true,
            Head::Data(data) => !self.is_described(data),
            _ => false,
        };
        // Generating asks of keys and of binders what reading does.
        !ty.contains(is_opaque) && self.abilities.in_rust(Ability::Read, ty)
    }

    /// The datatypes that have a finite value. It presumes one of type arguments and abstractions.
    pub(super) fn finite_datatypes(&self) -> Table<DataId, bool> {
        let datatypes = &self.compiled.program.datatypes;
        let mut is_finite = datatypes.map(|_| false);
        let mut waiting: Vec<_> = datatypes.ids().filter(|&it| self.is_described(it)).collect();
        let users = graph::reversed(&self.compiled.program.datatype_graph());
        while let Some(data) = waiting.pop() {
            let has_value = |(_, it): (usize, &Constructor)| {
                it.fields.iter().all(|field| has_finite_value(field, &is_finite))
            };
            if !is_finite[data] && self.generated_constructors(data).any(has_value) {
                is_finite[data] = true;
                waiting.extend(users[data].iter().filter(|&&it| self.is_described(it)));
            }
        }
        is_finite
    }

    /// The exported dynamics that get a strategy.
    pub(super) fn generated_dynamics(&self) -> impl Iterator<Item = DefId> {
        self.compiled.program.exported_dynamics.iter().copied().filter(|&id| {
            let function = &self.compiled.functions[id.into()];
            let inputs: Vec<_> = function.inputs().collect();
            let implicit = &self.implicit[id.into()];
            implicit.states.is_empty() && implicit.error.is_none() && function.outputs.is_empty() && matches!(inputs[..], [ty] if self.can_describe(ty) && has_finite_value(ty, &self.is_finite))
        })
    }
}

fn has_finite_value(ty: &Ty, is_finite: &Table<DataId, bool>) -> bool {
    match ty.head() {
        Head::Data(data) => is_finite[data],
        Head::Tuple => ty.args().iter().all(|part| has_finite_value(part, is_finite)),
        _ => true,
    }
}

impl Scope<'_> {
    pub fn members_strategy(&self, id: DefId) -> TokenStream {
        let (emitter, compiled) = (self.emitter, self.emitter.compiled);
        let function = &compiled.functions[id.into()];
        let kept = emitter.kept_params(&function.type_params, &function.ty());
        let generics = self.generics(&function.type_params, &kept);
        let bounded = self.bounded(&function.type_params, &generics);
        let params = (!bounded.is_empty()).then(|| quote!([#(#bounded),*]));
        let input = &function.vars[function.params[0]].ty;
        let (ty, term) =
            (self.ty(input, &generics), Locals::new(self).fresh_for(Some("term"), input));
        let target = Target { function: id.into(), type_args: function.own_type_args() };
        let call = self.adapted_call(
            &target,
            &Default::default(),
            std::slice::from_ref(&term),
            |_| Passing::Reference,
            &generics,
        );
        let members = self.support("members");
        let (name, dynamics) = (&emitter.names.strategies[&id], self.dynamics_from(id));
        quote!(#members!(#name #params: #ty, |#term| { #call }, #(#dynamics),*);)
    }

    /// The alternatives of `id`, and of every dynamic that they lead to.
    fn dynamics_from(&self, id: DefId) -> Vec<TokenStream> {
        let (mut reached, mut written) = (IndexSet::from([id]), Vec::new());
        while let Some(&next) = reached.get_index(written.len()) {
            let skeletons = &self.emitter.compiled.program.skeletons[&next];
            for it in skeletons {
                it.for_each_dynamic(&mut |id| {
                    reached.insert(id);
                });
            }
            let (name, skeletons) =
                (self.dynamic_name(next), skeletons.iter().map(|it| self.skeleton(it)));
            written.push(quote!(#name = #(#skeletons)|*));
        }
        written
    }

    fn dynamic_name(&self, id: DefId) -> String {
        let program = &self.emitter.compiled.program;
        let dynamic = &program.definitions[id];
        let name = program.qualified(&dynamic.name, dynamic.module, self.emitter.root);
        if dynamic.copy_of.is_some() { format!("{name} {}", id.index()) } else { name }
    }

    fn skeleton(&self, skeleton: &Skeleton) -> TokenStream {
        let (name, fields): (Ident, &[Skeleton]) = match skeleton {
            Skeleton::Any => return quote!(_),
            Skeleton::Dynamic(id) => {
                let name = self.dynamic_name(*id);
                return quote!(#name);
            }
            Skeleton::Abstraction(body) => (ident("Abs"), std::slice::from_ref(body)),
            Skeleton::Case(case, fields) => match case {
                Case::Literal(literal) => return self.typed_literal(literal),
                Case::Nil => (ident("Nil"), fields),
                Case::Cons => (ident("Cons"), fields),
                Case::None => (ident("None"), fields),
                Case::Some => (ident("Some"), fields),
                Case::Tuple => (ident("Tuple"), fields),
                Case::Variant(data, index) => {
                    (self.emitter.names.constructors[*data][*index].0.clone(), fields)
                }
            },
        };
        let fields = fields.iter().map(|field| self.skeleton(field));
        quote!((#name #(#fields)*))
    }

    fn typed_literal(&self, literal: &Literal) -> TokenStream {
        match literal {
            Literal::Bool(truth) => quote!([#truth]),
            Literal::Int(int) => {
                let int = *int as i64;
                quote!([#int])
            }
            Literal::Char(byte) => quote!([#byte]),
            Literal::Real(bits) => {
                let real = f64::from_bits(*bits);
                quote!([#real])
            }
            Literal::String(bytes) => {
                let (string, bytes) =
                    (self.support("Str"), proc_macro2::Literal::byte_string(bytes));
                quote!([#string::from(&#bytes[..])])
            }
        }
    }
}
