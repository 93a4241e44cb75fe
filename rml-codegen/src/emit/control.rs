//! The body of a function: statements and branches.
//!
//! `chains` gathers the tests that share a fallback, `steps` and `patterns` write them, and `layout`
//! decides where their two outcomes go.

mod branches;
mod cells;
mod chains;
mod conditions;
mod errors;
mod fragments;
mod frame;
mod layout;
mod patterns;
mod places;
mod steps;
mod temporaries;

use std::collections::{BTreeMap, BTreeSet};

use indexmap::IndexMap;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote};
use syn::Lifetime;

use self::places::Subject;
use self::temporaries::Temporaries;
use super::implicit::{ImplicitParams, catches};
use super::locals::Locals;
use super::scope::{Scope, plain_tuple};
use crate::ir::liveness::Live;
use crate::ir::{
    Argument, Binder, Block, Call, End, Expr, FnId, Function, Label, Source, Stmt, Var,
};
use crate::program::types::Ty;

pub struct BodyWriter<'a> {
    pub scope: &'a Scope<'a>,
    id: FnId,
    pub function: &'a Function,
    pub generics: Vec<Option<Ident>>,
    pub locals: Locals<'a>,
    pub implicit: ImplicitParams,
    /// The type of the errors that its body returns early with.
    error: Option<Ty>,
    /// What gives errors their span.
    subject: Option<Subject>,
    /// In a function with a `locate`, the variable for a subject's span, and whether it is used.
    span: Option<Ident>,
    copies_span: bool,
    /// The variables in scope.
    pub names: IndexMap<Var, Ident>,
    /// Those that are used after the binding being written, and so cannot give up their names.
    needed: BTreeSet<Var>,
    /// Likewise those that are assigned, bound again, or used after an enclosing label.
    pinned: BTreeSet<Var>,
    temporaries: Temporaries<'a>,
    /// The subjects that are put together again, and whether by an assignment.
    restored: BTreeMap<Var, bool>,
    /// The labels behind which that happens.
    restoring_labels: BTreeSet<Label>,
    /// For each subject, the last cell that a pattern has moved out of it.
    cells: BTreeMap<Var, Ident>,
    /// The enclosing labels, and whether each has been broken out of.
    labels: IndexMap<Label, (Lifetime, bool)>,
    /// For a borrowed parameter of a loop, the variable that owns its value.
    slots: BTreeMap<usize, Ident>,
    /// Collects the elements of `Stmt::Push`.
    list_builder: Option<Ident>,
    names_its_loop: bool,
    nesting: usize,
}

/// What it means for control to reach the end of the code being written.
#[derive(Clone, Copy, PartialEq)]
pub enum Fallthrough {
    Return,
    Repeat,
    Jump(Label),
    Forbidden,
}

impl Scope<'_> {
    pub fn stack_check(&self, function: &Function, call: &TokenStream) -> Option<TokenStream> {
        function.checks_stack.then(|| {
            let (is_low, grow, name) = (
                self.support("stack_is_low"),
                self.support("grow_stack"),
                self.display_name(function),
            );
            quote!(if #is_low() { return #grow(#name, move || #call); })
        })
    }
}

impl<'a> BodyWriter<'a> {
    pub fn new(scope: &'a Scope<'a>, id: FnId) -> Self {
        let function = &scope.emitter.compiled.functions[id];
        let generics = scope.generics(
            &function.type_params,
            &scope.emitter.kept_params(&function.type_params, &function.ty()),
        );
        let (names, cells, labels, slots) = Default::default();
        let (needed, pinned, temporaries, restored) = Default::default();
        let mut locals = Locals::in_body(scope, id);
        let caught = || function.outputs[0].args()[1].clone();
        let error = catches(scope.emitter.compiled, id)
            .then(caught)
            .or(scope.emitter.implicit[id].error.clone());
        Self {
            implicit: ImplicitParams::inner(scope, &mut locals, id),
            error,
            subject: None,
            span: None,
            copies_span: false,
            scope,
            id,
            function,
            generics,
            locals,
            names,
            needed,
            pinned,
            temporaries,
            restored,
            restoring_labels: BTreeSet::new(),
            cells,
            labels,
            slots,
            list_builder: None,
            names_its_loop: false,
            nesting: 0,
        }
    }

    pub fn bind(&mut self, var: Var) -> Ident {
        self.needed.insert(var);
        if let Some(name) = self.names.get(&var) {
            return name.clone();
        }
        let is_spent = |other| !self.needed.contains(&other) && !self.pinned.contains(&other);
        let wishes = self.scope.emitter.local_names(self.id, var);
        let name = self.locals.first_free(&wishes, Some(var), &is_spent);
        self.names.insert(var, name.clone());
        name
    }

    pub fn binder(&mut self, binder: Binder) -> TokenStream {
        binder.map_or(quote!(_), |var| self.bind(var).into_token_stream())
    }

    pub fn binders(&mut self, binders: &[Binder]) -> TokenStream {
        self.scope.tuple(binders.iter().map(|&binder| self.binder(binder)).collect())
    }

    /// Runs `write`, and frees the names that it has chosen.
    pub fn scoped<T>(&mut self, write: impl FnOnce(&mut Self) -> T) -> T {
        let (locals, names) = (self.locals.depth(), self.names.len());
        let subject = self.subject;
        let written = write(self);
        self.subject = subject;
        self.locals.leave(locals);
        self.names.truncate(names);
        written
    }

    pub fn nested(&mut self, block: &Block, fallthrough: Fallthrough) -> TokenStream {
        self.nesting += 1;
        let code = self.scoped(|writer| writer.block(block, fallthrough));
        self.nesting -= 1;
        code
    }

    pub fn block(&mut self, block: &Block, fallthrough: Fallthrough) -> TokenStream {
        let (raise, stmts) = match (block.stmts.split_last(), &block.end) {
            (Some((Stmt::Call(_, call), stmts)), End::Unreachable)
                if self.scope.calls_builtin(call, "raise") =>
            {
                (Some(call), stmts)
            }
            (
                Some((Stmt::Restore { subject, case, fields, assigns: false }, [])),
                End::Return(results),
            ) if results[..] == [Expr::from(*subject)] => {
                return leave(self.success(self.whole_again(*subject, case, fields)), fallthrough);
            }
            _ => (None, &block.stmts[..]),
        };
        let (mut live, mut needed_after) = (Live::before(&block.end), Vec::new());
        for stmt in block.stmts.iter().rev() {
            needed_after.push(live.vars.clone());
            live.add_uses(stmt);
        }
        let mut code = TokenStream::new();
        for (stmt, needed) in stmts.iter().zip(needed_after.into_iter().rev()) {
            if !self.is_temporary(stmt) {
                self.needed = needed;
                code.extend(self.stmt(stmt));
            }
        }
        code.extend(match raise {
            Some(call) => leave(self.raised(call), fallthrough),
            None => self.end(&block.end, fallthrough),
        });
        code
    }

    fn stmt(&mut self, stmt: &Stmt) -> TokenStream {
        match stmt {
            Stmt::Let(var, expr) => {
                let ty = (!self.shows_its_type(expr))
                    .then(|| self.scope.ty(&self.function.vars[*var].ty, &self.generics))
                    .into_iter();
                let (value, name) = (self.value(expr), self.bind(*var));
                quote!(let #name #(: #ty)* = #value;)
            }
            Stmt::Call(_, call) if self.scope.calls_builtin(call, "locate") => self.locate(call),
            Stmt::Call(_, call) if self.scope.calls_builtin(call, "framed") => quote!(),
            Stmt::Call(results, call) => {
                let call = self.propagated(call);
                let binders =
                    results.iter().any(Option::is_some).then(|| self.binders(results)).into_iter();
                quote!(#(let #binders =)* #call;)
            }
            Stmt::Labelled { label, params, body } => {
                let code = self.labelled(*label, params, body);
                self.subject = self.subject_after(stmt, self.subject, &mut |_, _| {});
                code
            }
            Stmt::Mark(var) => {
                let (name, mark) = (self.bind(*var), self.scope.support("mark"));
                quote!(let #name = #mark();)
            }
            Stmt::Undo(var) | Stmt::Discard(var) => {
                let (name, function) = (
                    &self.names[var],
                    self.scope.support(if matches!(stmt, Stmt::Undo(_)) {
                        "undo"
                    } else {
                        "discard"
                    }),
                );
                quote!(#function(#name);)
            }
            Stmt::Push(element) => {
                let (list_builder, element) = (&self.list_builder, self.value(element));
                quote!(#list_builder.push(#element);)
            }
            Stmt::Take { subject, case, fields, from_cell } => {
                self.take(*subject, case, fields, *from_cell)
            }
            Stmt::Restore { subject, case, fields, assigns } => {
                let (name, whole) =
                    (&self.names[subject], self.whole_again(*subject, case, fields));
                if *assigns { quote!(#name = #whole;) } else { quote!(let #name = #whole;) }
            }
        }
    }

    fn labelled(&mut self, label: Label, params: &[Var], body: &Block) -> TokenStream {
        let base = match self.restoring_labels.contains(&label) {
            true => "'opened".to_owned(),
            false => format!("'to_rule_{}", self.function.labels[label] + 1),
        };
        let mut names =
            (1..).map(|number| if number == 1 { base.clone() } else { format!("{base}_{number}") });
        let name = names
            .find(|name| self.labels.values().all(|(other, _)| other.to_string() != *name))
            .unwrap_or(base.clone());
        self.labels.insert(label, (Lifetime::new(&name, Span::call_site()), false));
        let (needed, pinned) = (self.needed.clone(), self.pinned.clone());
        self.pinned.extend(&needed);
        let code = self.scoped(|writer| writer.block(body, Fallthrough::Jump(label)));
        (self.needed, self.pinned) = (needed, pinned);
        let name = self
            .labels
            .pop()
            .map(|(_, name)| name)
            .filter(|(_, is_used)| *is_used)
            .map(|(name, _)| quote!(#name:));
        if params.is_empty() {
            return if name.is_some() { quote!(#name { #code }) } else { code };
        }
        let types = self.label_types(label, params, body).into_iter();
        let params = plain_tuple(params.iter().map(|&param| self.binder(Some(param))).collect());
        let params = quote!(#params #(: #types)*);
        if name.is_none() && fragments::is_one_if(&code) {
            return quote!(let #params = #code;);
        }
        quote!(let #params = #name { #code };)
    }

    /// The types of a label's parameters, if Rust could not tell one of them from the jumps.
    fn label_types(&self, label: Label, params: &[Var], body: &Block) -> Option<TokenStream> {
        let mut is_shown = vec![false; params.len()];
        body.walk(&mut |block| {
            if let End::Jump(target, args) = &block.end
                && *target == label
            {
                for (is_shown, arg) in is_shown.iter_mut().zip(args) {
                    *is_shown |= self.shows_its_type(arg);
                }
            }
        });
        let ty = |(&param, &is_shown): (&Var, &bool)| {
            if is_shown {
                quote!(_)
            } else {
                self.scope.ty(&self.function.vars[param].ty, &self.generics)
            }
        };
        is_shown
            .contains(&false)
            .then(|| plain_tuple(params.iter().zip(&is_shown).map(ty).collect()))
    }

    fn end(&mut self, end: &End, fallthrough: Fallthrough) -> TokenStream {
        match end {
            End::Return(results) if results.is_empty() && self.returns_nothing() => {
                leave(quote!(), fallthrough)
            }
            End::Return(results) => {
                let results =
                    self.scope.tuple(results.iter().map(|result| self.value(result)).collect());
                leave(self.success(results), fallthrough)
            }
            End::Fail => {
                let fail = self.failure();
                leave(quote!(Err(#fail)), fallthrough)
            }
            End::Unreachable => quote!(::core::unreachable!()),
            End::TailCall(call) => self.tail_call(call, fallthrough),
            End::Repeat(args) => self.repeat(args, fallthrough),
            End::Jump(label, args) => {
                let args = (!args.is_empty())
                    .then(|| plain_tuple(args.iter().map(|arg| self.value(arg)).collect()));
                if fallthrough == Fallthrough::Jump(*label) {
                    return quote!(#args);
                }
                let (name, is_used) = &mut self.labels[label];
                *is_used = true;
                quote!(break #name #args;)
            }
            End::If(..) | End::Try(..) | End::Switch { .. } => self.branches(end, fallthrough),
        }
    }

    fn success(&self, results: TokenStream) -> TokenStream {
        let results = self
            .list_builder
            .as_ref()
            .map_or(results.clone(), |list_builder| quote!(#list_builder.finish(#results)));
        if self.gives_result() { quote!(Ok(#results)) } else { results }
    }

    fn tail_call(&mut self, call: &Call, fallthrough: Fallthrough) -> TokenStream {
        if self.list_builder.is_none() && self.returns_like(call) {
            let (code, placed) =
                (self.call(call), self.scope.can_raise(call).then(|| self.placing()));
            return leave(quote!(#code #placed), fallthrough);
        }
        let call = self.propagated(call);
        if !self.function.outputs.is_empty() {
            return leave(self.success(call), fallthrough);
        }
        let end = leave(self.success(quote!(())), fallthrough);
        quote!(#call; #end)
    }

    fn repeat(&mut self, args: &[Argument], fallthrough: Fallthrough) -> TokenStream {
        let (mut places, mut values, mut borrows) = (Vec::new(), Vec::new(), TokenStream::new());
        for (index, arg) in
            args.iter().enumerate().filter(|(index, arg)| !self.is_unchanged(*index, arg))
        {
            let mut place = &self.names[&self.function.params[index]];
            if arg.source == Source::Slot {
                let slot = &self.slots[&index];
                borrows.extend(quote!(#place = &#slot;));
                place = slot;
            }
            places.push(quote!(#place));
            values.push(self.value(&arg.value));
        }
        let assignment = (!places.is_empty()).then(|| {
            let (places, values) = (plain_tuple(places), plain_tuple(values));
            quote!(#places = #values;)
        });
        self.names_its_loop |= !self.labels.is_empty();
        let label = (!self.labels.is_empty()).then(|| quote!('repeat));
        let again = (fallthrough != Fallthrough::Repeat).then(|| quote!(continue #label;));
        let place = self.place_for_next_round();
        quote!(#place #assignment #borrows #again)
    }
}

fn leave(value: TokenStream, fallthrough: Fallthrough) -> TokenStream {
    if fallthrough == Fallthrough::Return { value } else { quote!(return #value;) }
}
