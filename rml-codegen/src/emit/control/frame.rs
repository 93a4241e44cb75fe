//! What stands around a function's body: its signature, its stack check and its loop.

use std::collections::BTreeSet;

use proc_macro2::TokenStream;
use quote::quote;

use super::{BodyWriter, Fallthrough};
use crate::emit::implicit::catches;
use crate::emit::scope::{angled, turbofish};
use crate::ir::{Access, Argument, Block, End, Expr, Passing, Source, Stmt};
use crate::program::types::Ty;

impl BodyWriter<'_> {
    /// All that follows the function's name.
    pub fn function(mut self) -> TokenStream {
        let (scope, function) = (self.scope, self.function);
        let body = function.body.as_ref().expect("only functions with bodies are written");
        self.find_pinned();
        for &param in &function.params {
            let name = self.bind(param);
            if !body.live.vars.contains(&param) && !function.checks_stack {
                self.names[&param] = quote::format_ident!("_{name}");
            }
        }
        self.span = self.mentions("locate").then(|| self.locals.fresh("span"));
        self.temporaries = self.find_temporaries(body);
        let (changing, rebound) = self.changing_params();
        let params = function.params.iter().zip(&function.passing).enumerate().map(
            |(index, (param, &passing))| {
                let (name, ty) = (&self.names[param], &function.vars[*param].ty);
                let is_mutable = (changing.contains(&index) && !rebound.contains(&index)
                    || self.restored.get(param) == Some(&true))
                .then(|| quote!(mut));
                if function.borrows_from == Some(index) && self.names_a_lifetime() {
                    let ty = scope.ty(ty, &self.generics);
                    return quote!(#is_mutable #name: &'a #ty);
                }
                let param = scope.param(name, ty, passing, &self.generics);
                quote!(#is_mutable #param)
            },
        );
        let implicit = self.implicit.declared(scope, self.moves_place(body));
        let (params, outputs): (Vec<_>, _) =
            (implicit.into_iter().chain(params).collect(), self.return_type());
        let lifetime = self.names_a_lifetime().then(|| quote!('a));
        let bounded = angled(
            lifetime.into_iter().chain(scope.bounded(&function.type_params, &self.generics)),
        );
        let (name, type_args, args) = (
            scope.function_path(self.id),
            turbofish(self.generics.iter().flatten()),
            self.implicit
                .passed(scope, self.id)
                .into_iter()
                .chain(self.names.values().map(|name| quote!(#name))),
        );
        let check = scope.stack_check(function, &quote!(#name #type_args(#(#args),*)));
        let mut code = if function.is_loop() {
            self.looped(body, &rebound)
        } else {
            self.block(body, Fallthrough::Return)
        };
        if let Some(span) = self.span.as_ref().filter(|_| self.copies_span) {
            code = quote!(let mut #span = None; #code);
        }
        if catches(scope.emitter.compiled, self.id) {
            code = self.catching(code);
        }
        if self.mentions("framed") {
            let open_call = scope.support("OpenCall");
            code = quote!(let __call = #open_call::begin(); #code);
        }
        if self.is_built_once() {
            code = self.built_once(code, None);
        }
        quote!(#bounded(#(#params),*) #outputs { #check #code })
    }

    fn find_pinned(&mut self) {
        let function = self.function;
        if function.is_loop() || self.mentions("locate") {
            self.pinned.extend(&function.params);
        }
        function.for_each_block(&mut |block| {
            if let [.., Stmt::Labelled { label, .. }, Stmt::Restore { .. }] = block.stmts[..] {
                self.restoring_labels.insert(label);
            }
            for stmt in &block.stmts {
                match stmt {
                    Stmt::Take { fields, .. } => self.pinned.extend(fields.iter().flatten()),
                    Stmt::Let(var, value) if value.as_var() == Some(*var) => {
                        self.pinned.extend([*var])
                    }
                    Stmt::Restore { subject, assigns, .. } => {
                        self.pinned.insert(*subject);
                        *self.restored.entry(*subject).or_default() |= assigns;
                    }
                    _ => {}
                }
            }
        });
    }

    fn names_a_lifetime(&self) -> bool {
        self.function.borrows_from.is_some()
            && self
                .function
                .passing
                .iter()
                .filter(|&&passing| passing == Passing::Reference)
                .count()
                + self.implicit.states().count()
                > 1
    }

    fn return_type(&self) -> Option<TokenStream> {
        let function = self.function;
        let lifetime = self.names_a_lifetime().then(|| quote!('a));
        let (reference, outputs) = (
            function.borrows_from.map(|_| quote!(&#lifetime)),
            self.scope.types(&function.outputs, &self.generics),
        );
        let outputs = if self.gives_result() {
            let error = self.scope.emitter.implicit[self.id].error.as_ref();
            self.scope.outcome_type(quote!(#reference #outputs), error, &self.generics)
        } else {
            quote!(#reference #outputs)
        };
        (!self.returns_nothing()).then(|| quote!(-> #outputs))
    }

    pub fn returns_nothing(&self) -> bool {
        !self.gives_result()
            && (self.function.outputs.is_empty() || self.function.outputs == [Ty::unit()])
    }

    fn is_built_once(&self) -> bool {
        let compiled = self.scope.emitter.compiled;
        let mut allocates = self.function.size() > 1;
        self.function.for_each_expr(&mut |expr| {
            allocates |= matches!(expr, Expr::List(..))
                || matches!(expr, Expr::Construct(case, ..) if compiled.layouts.is_boxed(case));
        });
        let is_val = compiled.program.definitions[self.function.origin].is_val
            && self.function.suffix.is_empty();
        is_val
            && self.generics.iter().all(Option::is_none)
            && (allocates || self.function.body.iter().any(|body| !body.calls().is_empty()))
    }

    fn for_each_repeat(&self, mut visit: impl FnMut(&[Argument])) {
        self.function.for_each_block(&mut |block| {
            if let End::Repeat(args) = &block.end {
                visit(args);
            }
        });
    }

    pub(super) fn is_unchanged(&self, index: usize, arg: &Argument) -> bool {
        arg.source != Source::Slot
            && matches!(arg.value, Expr::Var(var, access) if var == self.function.params[index] && access != Access::Clone)
    }

    /// The parameters that the loop assigns, and those of them that need a lifetime of their own.
    fn changing_params(&mut self) -> (BTreeSet<usize>, BTreeSet<usize>) {
        let (mut changing, mut rebound, mut slots) =
            (BTreeSet::new(), BTreeSet::new(), BTreeSet::new());
        self.for_each_repeat(|args| {
            for (index, arg) in
                args.iter().enumerate().filter(|(index, arg)| !self.is_unchanged(*index, arg))
            {
                changing.insert(index);
                if arg.source != Source::Plain {
                    rebound.insert(index);
                }
                if arg.source == Source::Slot {
                    slots.insert(index);
                }
            }
        });
        for index in slots {
            let slot =
                self.locals.fresh(&format!("{}_slot", self.names[&self.function.params[index]]));
            self.slots.insert(index, slot);
        }
        (changing, rebound)
    }

    fn looped(&mut self, body: &Block, rebound: &BTreeSet<usize>) -> TokenStream {
        self.list_builder = self.function.builds_list.then(|| self.locals.fresh("front"));
        let place = self.first_place(body);
        let code = self.block(body, Fallthrough::Repeat);
        let list_builder = self.list_builder.iter().map(|list_builder| {
            let builder = self.scope.support("ListBuilder");
            let element = self.scope.ty(&self.function.outputs[0].args()[0], &self.generics);
            quote!(let mut #list_builder = #builder::<#element>::new();)
        });
        let (slots, rebound) = (
            self.slots.values(),
            rebound.iter().map(|&index| &self.names[&self.function.params[index]]),
        );
        let label = self.names_its_loop.then(|| quote!('repeat:));
        quote!(#place #(let mut #slots;)* #(let mut #rebound = #rebound;)* #(#list_builder)* #label loop { #code })
    }
}
