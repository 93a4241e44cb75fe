//! Functions: the optimised one, the public one around it, and the relation as a value.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::control::BodyWriter;
use super::docs;
use super::implicit::ImplicitParams;
use super::locals::Locals;
use super::scope::{Generics, Scope, angled, turbofish};
use super::usage::resolves_results;
use crate::ir::{FnId, Function, Inlining, Passing, Target};
use crate::program::types::{Scheme, Ty};
use crate::program::{Body, Definition, LIBRARY, Role};

/// A signature that follows from a type alone.
pub struct PlainSignature {
    pub generics: Vec<Option<Ident>>,
    pub implicit: ImplicitParams,
    pub params: Vec<Ident>,
    pub results: TokenStream,
    /// From the generic parameters to the return type.
    pub tokens: TokenStream,
}

impl Scope<'_> {
    pub fn function_items(&self, id: FnId) -> TokenStream {
        let (compiled, names) = (self.emitter.compiled, &self.emitter.names);
        let function = &compiled.functions[id];
        let definition = &compiled.program.definitions[function.origin];
        let value = self.emitter.values.contains(&id).then(|| self.value_function(id));
        if definition.module == LIBRARY {
            return quote!(#value);
        }
        let public = names.public.get(&function.origin).filter(|_| function.suffix.is_empty());
        let (wrapper, head) = match public {
            Some(public) if *public == names.functions[&id] => (None, self.public_head(definition)),
            _ => (public.map(|public| self.wrapper(id, public)), self.internal()),
        };
        let name = &names.functions[&id];
        let rest = match definition.body {
            Body::Extern(_) => self.extern_function(function.origin),
            Body::Update(ref update) => self.update_function(id, update),
            _ => BodyWriter::new(self, id).function(),
        };
        let inlining = match self.inlining(id) {
            Inlining::Free => self.on_demand(id),
            Inlining::Wanted => Some(quote!(#[inline])),
            Inlining::Always => Some(quote!(#[cfg_attr(not(debug_assertions), inline(always))])),
            Inlining::Never => Some(quote!(#[inline(never)])),
        };
        quote!(#wrapper #inlining #head fn #name #rest #value)
    }

    fn on_demand(&self, id: FnId) -> Option<TokenStream> {
        self.emitter.on_demand.contains(&id).then(|| quote!(#[inline]))
    }

    /// The code that builds an error deters LLVM from inlining, although it never runs on correct input.
    fn inlining(&self, id: FnId) -> Inlining {
        const LARGEST_GUARD: usize = 24;
        let function = &self.emitter.compiled.functions[id];
        let is_guard = self.emitter.compiled.program.definitions[function.origin].role
            == Role::Outlined
            && function.size() <= LARGEST_GUARD
            && !function.checks_stack;
        if let Body::Update(_) = self.emitter.compiled.program.definitions[function.origin].body {
            return Inlining::Wanted;
        }
        match function.inlining {
            inlining if self.emitter.implicit[id].error.is_none() => inlining,
            Inlining::Wanted => Inlining::Always,
            Inlining::Free if is_guard => Inlining::Always,
            inlining => inlining,
        }
    }

    fn public_head(&self, definition: &Definition) -> TokenStream {
        let docs = docs(&definition.docs);
        if definition.role == Role::EntityForm { quote!() } else { quote!(#docs pub) }
    }

    /// The signature that Rust code sees: scalars by value, all else by reference.
    pub fn plain_signature(&self, id: FnId, scheme: &Scheme) -> PlainSignature {
        let mut locals = Locals::new(self);
        let implicit = ImplicitParams::public(self, &mut locals, id);
        self.signature_with(id, scheme, implicit, locals)
    }

    pub fn signature_with(
        &self,
        id: FnId,
        scheme: &Scheme,
        implicit: ImplicitParams,
        locals: Locals<'_>,
    ) -> PlainSignature {
        let function = &self.emitter.compiled.functions[id];
        let definition = &self.emitter.compiled.program.definitions[function.origin];
        let generics =
            self.generics(&scheme.params, &self.emitter.kept_params(&scheme.params, &scheme.ty));
        let (inputs, outputs) = definition.inputs_and_outputs(&scheme.ty);
        let params = self.param_names(id, inputs.len(), locals);
        let typed = params
            .iter()
            .zip(inputs)
            .map(|(param, ty)| self.param(param, ty, Passing::in_public(ty), &generics));
        let results = self.types(outputs, &generics);
        let outputs = if definition.is_val {
            results.clone()
        } else {
            self.outcome_type(results.clone(), scheme.raises.as_ref(), &generics)
        };
        let typed = implicit.declared(self, false).into_iter().chain(typed);
        let bounded = angled(self.bounded(&scheme.params, &generics));
        PlainSignature {
            tokens: quote!(#bounded(#(#typed),*) -> #outputs),
            generics,
            implicit,
            params,
            results,
        }
    }

    fn param_names(&self, id: FnId, count: usize, mut locals: Locals<'_>) -> Vec<Ident> {
        let params = self.emitter.compiled.functions[id].params.iter().take(count);
        params
            .map(|&param| locals.first_free(&self.emitter.local_names(id, param), None, &|_| false))
            .collect()
    }

    pub fn param(
        &self,
        name: &Ident,
        ty: &Ty,
        passing: Passing,
        generics: &Generics,
    ) -> TokenStream {
        let (reference, ty) =
            ((passing == Passing::Reference).then(|| quote!(&)), self.ty(ty, generics));
        quote!(#name: #reference #ty)
    }

    fn wrapper(&self, id: FnId, name: &Ident) -> TokenStream {
        let compiled = self.emitter.compiled;
        let definition = &compiled.program.definitions[compiled.functions[id].origin];
        let export = definition.export.as_ref().expect("only an export has a public name");
        let PlainSignature { generics, implicit, params, tokens, .. } =
            self.plain_signature(id, &export.scheme);
        let target = Target { function: id, type_args: export.type_args.clone() };
        let head = self.public_head(definition);
        let mut body =
            self.adapted_call(&target, &implicit, &params, Passing::in_public, &generics);
        if resolves_results(&self.emitter.abilities, definition) {
            let resolve = self.support("resolve");
            body = quote!(#body.map(|results| #resolve(&results)));
        }
        let on_demand = self.on_demand(id);
        quote!(#on_demand #head fn #name #tokens { #body })
    }

    fn value_function(&self, id: FnId) -> TokenStream {
        let compiled = self.emitter.compiled;
        let function = &compiled.functions[id];
        let ty = function.ty();
        let generics = self
            .generics(&function.type_params, &self.emitter.kept_params(&function.type_params, &ty));
        let params = self.param_names(id, function.params.len(), Locals::new(self));
        let target = Target { function: id, type_args: function.own_type_args() };
        let call = self.adapted_call(
            &target,
            &ImplicitParams::default(),
            &params,
            |_| Passing::Reference,
            &generics,
        );
        let (visibility, name, bounded) = (
            self.internal(),
            &self.emitter.names.values[&id],
            angled(self.bounded(&function.type_params, &generics)),
        );
        let (ty, relation, text) =
            (self.ty(&ty, &generics), self.runtime("Relation"), self.display_name(function));
        quote! {
            #visibility fn #name #bounded() -> #ty {
                static NAME: &str = #text;
                #relation::named(&NAME, |#(#params),*| { #call })
            }
        }
    }

    /// What messages at run time call the relation.
    pub fn display_name(&self, function: &Function) -> String {
        let program = &self.emitter.compiled.program;
        let mut definition = &program.definitions[function.origin];
        definition =
            definition.copy_of.map_or(definition, |original| &program.definitions[original]);
        program.qualified(&definition.name, definition.module, self.emitter.root)
    }

    /// Calls `target` for a caller from outside, whose arguments come as `given` says.
    pub fn adapted_call(
        &self,
        target: &Target,
        implicit: &ImplicitParams,
        args: &[Ident],
        given: fn(&Ty) -> Passing,
        generics: &Generics,
    ) -> TokenStream {
        let compiled = self.emitter.compiled;
        let function = &compiled.functions[target.function];
        let args = args.iter().zip(function.inputs()).zip(&function.passing).map(
            |((arg, ty), &wanted)| {
                let ty = ty.substitute(&target.type_args);
                match (given(&ty), wanted) {
                    (Passing::Value, Passing::Reference) => quote!(&#arg),
                    (Passing::Reference, Passing::Value) if compiled.layouts.is_copy(&ty) => {
                        quote!(*#arg)
                    }
                    (Passing::Reference, Passing::Value) => quote!(#arg.clone()),
                    _ => quote!(#arg),
                }
            },
        );
        let mut shown = vec![false; function.type_params.len()];
        for ty in function.inputs().chain(&function.outputs) {
            compiled.layouts.mark_params(ty, &mut shown);
        }
        let (path, type_args) =
            (self.function_path(target.function), self.type_args(target, &shown, generics));
        let args = implicit.passed(self, target.function).into_iter().chain(args);
        let mut call = quote!(#path #type_args(#(#args),*));
        let raises = self.emitter.implicit[target.function].error.is_some();
        if function.borrows_from.is_some() {
            call = self.copied(call, target);
        }
        if !function.can_fail && !raises && !compiled.program.definitions[function.origin].is_val {
            call = succeed(call, function.outputs.is_empty());
        }
        if compiled.effects.of_definition(function.origin).binds {
            let transaction =
                self.support(if raises { "raising_transaction" } else { "transaction" });
            return quote!(#transaction(|| { #call }));
        }
        call
    }

    pub fn function_path(&self, id: FnId) -> TokenStream {
        let (module, name) =
            (self.emitter.compiled.functions[id].module, &self.emitter.names.functions[&id]);
        match self.emitter.compiled.program.definitions[self.emitter.compiled.functions[id].origin]
            .body
        {
            Body::Builtin(builtin) if builtin.is_mark() => self.mark_path(name),
            _ if module == LIBRARY => self.support(&name.to_string()),
            _ => self.path(module, name),
        }
    }

    /// The type arguments of `target`, unless Rust can infer all of them.
    pub fn type_args(
        &self,
        target: &Target,
        is_inferred: &[bool],
        generics: &Generics,
    ) -> Option<TokenStream> {
        if is_inferred.iter().all(|&is_inferred| is_inferred) {
            return None;
        }
        let function = &self.emitter.compiled.functions[target.function];
        let kept = self.emitter.kept_params(&function.type_params, &function.ty());
        let is_needed =
            kept.iter().zip(is_inferred).any(|(&is_kept, &is_inferred)| is_kept && !is_inferred);
        let args = target.type_args.iter().zip(kept).filter(|(_, is_kept)| *is_kept && is_needed);
        turbofish(args.map(|(ty, _)| self.ty(ty, generics)))
    }

    /// Makes a value of the reference that `call` of `target` returns.
    pub fn copied(&self, call: TokenStream, target: &Target) -> TokenStream {
        let function = &self.emitter.compiled.functions[target.function];
        match (
            function.can_fail || self.emitter.implicit[target.function].error.is_some(),
            self.emitter
                .compiled
                .layouts
                .is_copy(&function.outputs[0].substitute(&target.type_args)),
        ) {
            (true, true) => quote!(#call.copied()),
            (true, false) => quote!(#call.cloned()),
            (false, true) => quote!(*#call),
            (false, false) => quote!(#call.clone()),
        }
    }
}

/// The contents of a block that makes `call`, which cannot fail, and gives `Ok`.
pub fn succeed(call: TokenStream, gives_nothing: bool) -> TokenStream {
    if gives_nothing { quote!(#call; Ok(())) } else { quote!(Ok(#call)) }
}
