//! The body of a function: statements and branches.

mod errors;
mod frame;
mod places;

use std::collections::BTreeMap;

use indexmap::IndexMap;
use proc_macro2::{Delimiter, Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::Lifetime;

use self::places::Subject;
use super::implicit::{ImplicitParams, catches};
use super::locals::Locals;
use super::scope::{Scope, plain_tuple};
use crate::ir::{
    Argument, Binder, Block, Call, End, Expr, FnId, Function, Label, Source, Stmt, Var,
};
use crate::program::types::Ty;

/// Beyond this, one branch leaves early, and the other goes on unindented.
const DEEPEST_NESTING: usize = 7;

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
    /// For each subject, the last cell that a pattern has moved out of it.
    pub cells: BTreeMap<Var, Ident>,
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

/// A question with two answers.
pub enum Test {
    Condition {
        holds: TokenStream,
        fails: TokenStream,
    },
    /// With the statements that bind the rest of the pattern.
    Pattern {
        pattern: TokenStream,
        subject: TokenStream,
        bindings: TokenStream,
    },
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
        let mut locals = Locals::new(scope);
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
            cells,
            labels,
            slots,
            list_builder: None,
            names_its_loop: false,
            nesting: 0,
        }
    }

    pub fn bind(&mut self, var: Var) -> Ident {
        let variable = &self.function.vars[var];
        self.names
            .entry(var)
            .or_insert_with(|| self.locals.fresh_for(variable.name.as_deref(), &variable.ty))
            .clone()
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
        if let (Some((Stmt::Call(_, call), stmts)), End::Unreachable) =
            (block.stmts.split_last(), &block.end)
            && self.scope.calls_builtin(call, "raise")
        {
            let code: TokenStream = stmts.iter().map(|stmt| self.stmt(stmt)).collect();
            let raise = leave(self.raised(call), fallthrough);
            return quote!(#code #raise);
        }
        let tested = tested_call(block);
        let stmts = &block.stmts[..block.stmts.len() - usize::from(tested.is_some())];
        let mut code: TokenStream = stmts.iter().map(|stmt| self.stmt(stmt)).collect();
        code.extend(match tested {
            Some((call, [yes, no])) => {
                let holds = self.propagated(call);
                self.branch(Test::Condition { fails: quote!(!#holds), holds }, yes, no, fallthrough)
            }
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
        }
    }

    fn labelled(&mut self, label: Label, params: &[Var], body: &Block) -> TokenStream {
        let base = format!("'to_rule_{}", self.function.labels[label] + 1);
        let mut names =
            (1..).map(|number| if number == 1 { base.clone() } else { format!("{base}_{number}") });
        let name = names
            .find(|name| self.labels.values().all(|(other, _)| other.to_string() != *name))
            .unwrap_or(base.clone());
        self.labels.insert(label, (Lifetime::new(&name, Span::call_site()), false));
        let code = self.scoped(|writer| writer.block(body, Fallthrough::Jump(label)));
        let name = self
            .labels
            .pop()
            .map(|(_, name)| name)
            .filter(|(_, is_used)| *is_used)
            .map(|(name, _)| quote!(#name:));
        if params.is_empty() {
            return if name.is_some() { quote!(#name { #code }) } else { code };
        }
        let params = plain_tuple(params.iter().map(|&param| self.binder(Some(param))).collect());
        quote!(let #params = #name { #code };)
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
            End::If(condition, branches) => {
                let (holds, fails) =
                    (self.condition(condition, true), self.condition(condition, false));
                self.branch(
                    Test::Condition { holds, fails },
                    &branches[0],
                    &branches[1],
                    fallthrough,
                )
            }
            End::Try(results, call, branches) => {
                let subject = self.attempted(call);
                let test = if results.iter().any(Option::is_some) {
                    let results = self.binders(results);
                    Test::Pattern { pattern: quote!(Ok(#results)), subject, bindings: quote!() }
                } else {
                    Test::Condition {
                        holds: quote!(#subject.is_ok()),
                        fails: quote!(#subject.is_err()),
                    }
                };
                self.branch(test, &branches[0], &branches[1], fallthrough)
            }
            End::Switch { subject, access, arms, default } => {
                self.switch(*subject, *access, arms, default.as_deref(), fallthrough)
            }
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

    /// Chooses among `if`, `if else`, `let else` and an early exit, as a person would.
    pub fn branch(
        &mut self,
        test: Test,
        yes: &Block,
        no: &Block,
        fallthrough: Fallthrough,
    ) -> TokenStream {
        let may_nest = self.nesting < DEEPEST_NESTING;
        let (head, bindings, negated) = match &test {
            Test::Condition { holds, fails } => {
                (quote!(if #holds), quote!(), Some(quote!(if #fails)))
            }
            Test::Pattern { pattern, subject, bindings } => {
                (quote!(if let #pattern = #subject), bindings.clone(), None)
            }
        };
        if let Test::Condition { holds, .. } = &test
            && self.is_empty(yes, fallthrough)
            && self.is_empty(no, fallthrough)
        {
            return quote!(let _ = #holds;);
        }
        if may_nest && self.is_empty(no, fallthrough) {
            let yes = self.nested(yes, fallthrough);
            return quote!(#head { #bindings #yes });
        }
        if let Some(head) = negated.as_ref().filter(|_| may_nest && self.is_empty(yes, fallthrough))
        {
            let no = self.nested(no, fallthrough);
            return quote!(#head { #no });
        }
        let no_leaves_early = match (is_exit(yes), is_exit(no) || self.is_empty(no, fallthrough)) {
            (false, false) if may_nest => {
                let (yes, no) = (self.nested(yes, fallthrough), self.nested(no, fallthrough));
                let no = (!no.is_empty())
                    .then(|| if is_one_if(&no) { quote!(else #no) } else { quote!(else { #no }) });
                return quote!(#head { #bindings #yes } #no);
            }
            (false, false) => no.size() < yes.size(),
            (_, no_is_exit) => no_is_exit,
        };
        if !no_leaves_early {
            let (yes, no) = (self.nested(yes, Fallthrough::Forbidden), self.block(no, fallthrough));
            return quote!(#head { #bindings #yes } #no);
        }
        let (no, yes) = (self.nested(no, Fallthrough::Forbidden), self.block(yes, fallthrough));
        match test {
            Test::Condition { .. } => quote!(#negated { #no } #yes),
            Test::Pattern { pattern, subject, .. } => {
                quote!(let #pattern = #subject else { #no }; #bindings #yes)
            }
        }
    }

    fn is_empty(&self, block: &Block, fallthrough: Fallthrough) -> bool {
        block.stmts.is_empty()
            && match &block.end {
                End::Jump(label, args) => {
                    args.is_empty() && fallthrough == Fallthrough::Jump(*label)
                }
                End::Return(results) => {
                    results.is_empty()
                        && self.returns_nothing()
                        && fallthrough == Fallthrough::Return
                }
                _ => false,
            }
    }
}

fn leave(value: TokenStream, fallthrough: Fallthrough) -> TokenStream {
    if fallthrough == Fallthrough::Return { value } else { quote!(return #value;) }
}

/// The block's last call, if its result serves only to choose between these branches.
fn tested_call(block: &Block) -> Option<(&Call, &[Block; 2])> {
    let (Stmt::Call(results, call), End::If(Expr::Var(flag, _), branches)) =
        (block.stmts.last()?, &block.end)
    else {
        return None;
    };
    (results[..] == [Some(*flag)] && !branches.iter().any(|branch| branch.live.vars.contains(flag)))
        .then_some((call, branches))
}

/// Whether the block only gives up on the present rule.
fn is_exit(block: &Block) -> bool {
    block.stmts.iter().all(|stmt| matches!(stmt, Stmt::Undo(_) | Stmt::Discard(_)))
        && matches!(block.end, End::Fail | End::Unreachable | End::Jump(..))
}

/// Whether `code` is one `if`, perhaps with `else` branches.
fn is_one_if(code: &TokenStream) -> bool {
    let tokens: Vec<_> = code.clone().into_iter().collect();
    let is_word =
        |token: &TokenTree, word: &str| matches!(token, TokenTree::Ident(ident) if ident == word);
    let is_block = |token: &TokenTree| matches!(token, TokenTree::Group(group) if group.delimiter() == Delimiter::Brace);
    tokens.first().is_some_and(|first| is_word(first, "if"))
        && tokens.windows(2).all(|pair| !is_block(&pair[0]) || is_word(&pair[1], "else"))
}
