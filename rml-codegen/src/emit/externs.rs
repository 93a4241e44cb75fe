//! The bridge to the user's Rust.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::Emitter;
use super::functions::PlainSignature;
use super::implicit::ImplicitParams;
use super::locals::Locals;
use super::scope::{Scope, Site, turbofish};
use super::spelling::Style;
use crate::base::source::Span;
use crate::program::types::{Head, Ty};
use crate::program::{Body, DefId, ModuleId, RustItem};
use crate::syntax::Name;

/// An item that mentions the user's Rust. What rustc finds wrong with it concerns the declaration.
pub struct Shim {
    pub tokens: TokenStream,
    pub declaration: Name,
    /// The path in the source, or else the name.
    pub span: Span,
}

impl Shim {
    pub(super) fn new(tokens: TokenStream, name: &Name, item: &RustItem) -> Self {
        let span = if let RustItem::At(path) = item { path.span } else { name.span };
        Self { tokens, declaration: name.clone(), span }
    }
}

impl Emitter<'_> {
    pub(super) fn shims(&self) -> Vec<Shim> {
        let program = &self.compiled.program;
        let scope = Scope::new(self, Site::Host);
        let types = program.datatypes.ids().filter_map(|data| self.type_shim(data, &scope));
        let functions = program.definitions.ids().filter_map(|id| self.function_shim(id, &scope));
        let states = program.states.ids().map(|state| self.state_shim(state));
        let mirrors = program.datatypes.ids().filter_map(|data| self.mirror(data));
        types.chain(states).chain(mirrors).chain(functions).collect()
    }

    fn function_shim(&self, id: DefId, scope: &Scope<'_>) -> Option<Shim> {
        let definition = &self.compiled.program.definitions[id];
        let Body::Extern(item) = &definition.body else { return None };
        let own = self.names.public.get(&id).or(self.names.functions.get(&id.into()))?;
        let PlainSignature { generics, implicit, params, mut results, tokens } =
            scope.extern_signature(id);
        let path = self.rust_path(item, definition.module, own);
        // The function takes its states in the order of its `with`.
        let states = definition
            .states
            .iter()
            .filter_map(|state| implicit.states().find(|it| it.0 == *state));
        let (inputs, outputs) = definition.inputs_and_outputs(&definition.scheme.ty);
        let outputs = match outputs {
            [only] => only.clone(),
            _ => Ty::new(Head::Tuple, outputs.to_vec()),
        };
        // A bound module is written against the signatures as they are.
        let converts = matches!(item, RustItem::At(_))
            && inputs
                .iter()
                .chain([&outputs])
                .chain(&definition.scheme.raises)
                .any(|ty| scope.is_converted(ty));
        let args = params.iter().zip(inputs).map(|(param, ty)| {
            if converts { scope.unwrapped_argument(param, ty) } else { quote!(#param) }
        });
        let args = states.map(|(_, name)| quote!(#name)).chain(args);
        if converts {
            results = scope.unwrapped_type(&outputs, &generics);
        }
        let mut call = quote!(#path(#(#args),*));
        if definition.scheme.raises.is_some() {
            let raised = scope.support("raised_by_extern");
            call = quote!(#raised::<#results, _>(#call));
        } else if !definition.is_val {
            let outcome = scope.support("Outcome");
            call = quote!(#outcome::<#results>::outcome(#call));
        }
        if let Some(wrap) = scope.wrapping(&outputs).filter(|_| converts) {
            call = quote!(#call.map(#wrap));
        }
        let error = definition.scheme.raises.as_ref().filter(|_| converts);
        if let Some(wrap) = error.and_then(|error| scope.wrapping(error)) {
            call = quote!(#call.map_err(|error| error.map(#wrap)));
        }
        let (wrapper, host, name) = (&self.names.wrapper, &self.names.host, self.shim_name(id));
        let mut lints = vec!["too_many_arguments", "type_complexity", "unit_arg"];
        lints.extend(converts.then_some("redundant_closure"));
        let allowed = self.allow(&[], &lints);
        Some(Shim::new(
            quote!(#allowed impl #wrapper::#host { fn #name #tokens { #call } }),
            &definition.name,
            item,
        ))
    }

    /// What the shims need inside the wrapper.
    pub(super) fn host_items(&self) -> Option<TokenStream> {
        let (program, host) = (&self.compiled.program, &self.names.host);
        let functions: Vec<_> = program
            .definitions
            .iter()
            .filter(|(id, definition)| {
                matches!(definition.body, Body::Extern(_))
                    && (self.names.public.contains_key(id)
                        || self.names.functions.contains_key(&(*id).into()))
            })
            .collect();
        let traits: Vec<_> = program
            .datatypes
            .ids()
            .filter_map(|data| self.type_trait(data))
            .chain(self.state_traits())
            .collect();
        // Without an `allow`, only a use tells rustc that the user's functions are not dead.
        let uses = functions.iter().filter(|_| self.is_in_macro).map(|(id, definition)| {
            let kept = self.kept_params(&definition.scheme.params, &definition.scheme.ty);
            let type_args = turbofish(kept.iter().filter(|&&is_kept| is_kept).map(|_| quote!(i64)));
            let shim = self.shim_name(*id);
            quote!(const _: () = { let _ = #host::#shim #type_args; };)
        });
        // A public function may name the type of a state through it.
        let visibility =
            if self.state_traits().next().is_some() { quote!(pub) } else { quote!(pub(super)) };
        (!functions.is_empty() || !traits.is_empty())
            .then(|| quote!(#visibility struct #host; #(#traits)* #(#uses)*))
    }

    fn shim_name(&self, id: DefId) -> Ident {
        let name =
            self.names.public.get(&id).unwrap_or(&self.names.functions[&id.into()]).to_string();
        format_ident!("m{}_{}", self.compiled.program.definitions[id].module.0, name)
    }

    /// The Rust module that provides an interface.
    pub(super) fn bound_module(&self, module: ModuleId) -> TokenStream {
        let module = &self.compiled.program.modules[module];
        let default =
            || format!("{}_impl", Style::Snake.spell(&module.name.text).trim_end_matches('_'));
        parse_path(&module.binding.as_ref().map_or_else(default, |path| path.text.clone()))
    }

    pub(super) fn rust_path(&self, item: &RustItem, module: ModuleId, name: &Ident) -> TokenStream {
        match item {
            RustItem::At(path) => parse_path(&path.text),
            RustItem::InBoundModule => {
                let module = self.bound_module(module);
                quote!(#module::#name)
            }
        }
    }
}

impl Scope<'_> {
    fn extern_signature(&self, id: DefId) -> PlainSignature {
        let mut locals = Locals::new(self);
        let implicit = ImplicitParams::inner(self, &mut locals, id.into());
        self.signature_with(
            id.into(),
            &self.emitter.compiled.program.definitions[id].scheme,
            implicit,
            locals,
        )
    }

    /// The signature and the body of an extern relation's function.
    pub fn extern_function(&self, id: DefId) -> TokenStream {
        let emitter = self.emitter;
        let PlainSignature { generics, implicit, params, tokens, .. } = self.extern_signature(id);
        let params =
            implicit.passed(self, id.into()).into_iter().chain(params.iter().map(|it| quote!(#it)));
        let (host, shim, type_args) = (
            self.path(emitter.root, &emitter.names.host),
            emitter.shim_name(id),
            turbofish(generics.iter().flatten()),
        );
        let call = quote!(#host::#shim #type_args(#(#params),*));
        let check = self.stack_check(&emitter.compiled.functions[id.into()], &call);
        quote!(#tokens { #check #call })
    }
}

pub(super) fn parse_path(path: &str) -> TokenStream {
    path.parse().expect("resolution has checked the path")
}
