//! The function behind `{s with path = v}`, which goes down the path by mutable references.

use quote::quote;

use proc_macro2::{Ident, TokenStream};

use super::ident;
use super::locals::Locals;
use super::scope::{Scope, angled};
use crate::ir::FnId;
use crate::program::types::{Head, Ty};
use crate::program::{Case, PathStep, Update};

impl Scope<'_> {
    /// All that follows the function's name.
    pub fn update_function(&self, id: FnId, update: &Update) -> TokenStream {
        let (program, function) =
            (&self.emitter.compiled.program, &self.emitter.compiled.functions[id]);
        let generics = self.generics(
            &function.type_params,
            &self.emitter.kept_params(&function.type_params, &function.ty()),
        );
        let mut locals = Locals::new(self);
        let [place, part] = ["place", "part"].map(|name| locals.fresh(name));
        let indices =
            update.path.iter().filter(|step| matches!(step, PathStep::Element(_))).count();
        let names = function.inputs().enumerate().map(|(position, ty)| {
            let role = match function.params.len() - position {
                1 => None,
                _ if position < indices => Some("index"),
                2 => Some("value"),
                _ => Some("at"),
            };
            locals.fresh_for(role, ty)
        });
        let names: Vec<_> = names.collect();
        let (whole, operands) = names.split_last().expect("an update takes what it changes");
        let (mut operands, in_place) = (operands.iter(), self.support("in_place"));
        let (mut ty, mut code) = (function.outputs[0].clone(), TokenStream::new());
        for step in &update.path {
            code.extend(match step {
                PathStep::Field(fields) => {
                    let descent = self.field_of(fields, &ty, [&place, &part]);
                    ty = program.field_types(&fields[0].0, &ty).swap_remove(fields[0].1);
                    descent
                }
                PathStep::Element(reader) => {
                    let (name, index) = (ident(&program.definitions[reader.definition].name.text), operands.next());
                    ty = ty.args()[ty.args().len() - 1].clone();
                    quote!(let Some(#place) = #in_place::#name(#place, #index) else { break 'path };)
                }
            });
        }
        code.extend(match &update.operation {
            Some(operation) => {
                let name = ident(&program.definitions[operation.definition].name.text);
                quote!(#in_place::#name(#place #(, #operands)*);)
            }
            None => quote!(*#place = #(#operands)*;),
        });
        if code.to_string().contains("'path") {
            code = quote!('path: { #code });
        }
        let params = names.iter().zip(function.inputs()).map(|(name, ty)| {
            let (is_changed, ty) = ((name == whole).then(|| quote!(mut)), self.ty(ty, &generics));
            quote!(#is_changed #name: #ty)
        });
        let (bounded, result) = (
            angled(self.bounded(&function.type_params, &generics)),
            self.ty(&function.outputs[0], &generics),
        );
        quote!(#bounded(#(#params),*) -> #result { let #place = &mut #whole; #code #whole })
    }

    /// The statements that take `place` from a value of type `ty` to one of its fields.
    fn field_of(
        &self,
        fields: &[(Case, usize)],
        ty: &Ty,
        [place, part]: [&Ident; 2],
    ) -> TokenStream {
        let (program, layouts) = (&self.emitter.compiled.program, &self.emitter.compiled.layouts);
        let Head::Data(data) = ty.head() else { unreachable!("only a datatype has fields") };
        let (path, in_place) = (self.datatype_path(data), self.support("in_place"));
        let arms = fields.iter().map(|(case, index)| {
            let Case::Variant(_, variant) = case else { unreachable!("only a variant has fields") };
            let name = &self.emitter.names.constructors[data][*variant].0;
            let mut parts = vec![quote!(_); program.field_types(case, ty).len()];
            parts[*index] = quote!(#place);
            if !layouts.is_boxed(case) {
                return (quote!(#path::#name(#(#parts),*)), None);
            }
            let parts = self.tuple(parts);
            (quote!(#path::#name(#part)), Some(quote!(let #parts = #in_place::cell(#part);)))
        });
        let arms: Vec<_> = arms.collect();
        let datatype = &program.datatypes[data];
        let follow = datatype.is_open.then(|| {
            let follow = self.support("follow");
            quote!(*#place = #follow(#place.clone());)
        });
        let bare = datatype.is_located.then(|| quote!(let #place = #in_place::bare(#place);));
        let has_others = datatype.is_located || fields.len() < datatype.constructors.len();
        if let [(pattern, opening)] = &arms[..] {
            let otherwise = has_others.then(|| quote!(else { break 'path }));
            return quote!(#follow #bare let #pattern = #place #otherwise; #opening);
        }
        let arms = arms.iter().zip(fields).map(|((pattern, opening), (case, _))| match opening {
            Some(_) if program.field_types(case, ty).len() == 1 => {
                quote!(#pattern => #in_place::cell(#part),)
            }
            _ => quote!(#pattern => { #opening #place }),
        });
        let others = has_others.then(|| quote!(_ => break 'path,));
        quote!(#follow #bare let #place = match #place { #(#arms)* #others };)
    }
}
