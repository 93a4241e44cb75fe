//! A raise is an early return, and every caller passes it on with `?`.
//!
//! An error without a span gets one on its way out, so a call that succeeds does not read any. A loop
//! has no callers to do that, and keeps the last span of its earlier rounds in a variable.

use proc_macro2::TokenStream;
use quote::quote;

use super::BodyWriter;
use crate::ir::{Block, Call, End, Expr, Passing, Stmt};
use crate::program::Case;
use crate::program::types::Head;

impl BodyWriter<'_> {
    /// Whether the body gives a `Result`.
    pub(super) fn gives_result(&self) -> bool {
        self.function.can_fail || self.error.is_some()
    }

    /// Whether the body can return what `call` does as it is.
    pub(super) fn returns_like(&self, call: &Call) -> bool {
        match self.error {
            Some(_) => self.scope.can_raise(call),
            None => self.can_fail(call) == self.function.can_fail,
        }
    }

    pub(super) fn failure(&self) -> TokenStream {
        if self.error.is_none() {
            return self.scope.runtime("Fail");
        }
        let error = self.scope.runtime("Error");
        quote!(#error::Failed)
    }

    /// A call whose failure has an alternative.
    pub(super) fn attempted(&self, call: &Call) -> TokenStream {
        let code = self.call(call);
        if !self.scope.can_raise(call) {
            return code;
        }
        let (unless_raised, placed) = (self.scope.support("unless_raised"), self.placing());
        quote!(#unless_raised(#code) #placed?)
    }

    pub(super) fn raised(&self, raise: &Call) -> TokenStream {
        let (error, [value, span]) =
            (self.scope.runtime("Error"), [0, 1].map(|it| self.value(&raise.args[it])));
        let place = self.place();
        let span = match &raise.args[1] {
            Expr::Construct(Case::None, ..) => place,
            _ if self.has_place() => quote!(#span.or(#place)),
            _ => span,
        };
        quote!(Err(#error::Raised { error: #value, span: #span }))
    }

    /// Only a borrowed parameter is sure to outlive the calls that follow. Of all else the span is copied.
    pub(super) fn locate(&mut self, call: &Call) -> TokenStream {
        let (function, node) = (self.function, self.reference(&call.args[0]));
        let mut params = function.params.iter().zip(&function.passing);
        // After inlining, a rule's subject follows its caller's.
        let earlier = self.subject.is_some().then(|| self.place()).into_iter();
        if self.subject.is_none()
            && params.any(|(&var, &passing)| {
                call.args[0].as_var() == Some(var) && passing == Passing::Reference
            })
        {
            self.subject = Some(node);
            return quote!();
        }
        let span = self.locals.fresh("span");
        self.subject = Some(quote!(&#span));
        let place = self.scope.support("place");
        quote!(let #span = #place(#node) #(.or(#earlier))*;)
    }

    fn has_place(&self) -> bool {
        self.subject.is_some() || self.implicit.place.is_some()
    }

    /// The span of an error that arises here, as an option.
    pub fn place(&self) -> TokenStream {
        let (Some(subject), outer) = (&self.subject, self.implicit.place.iter()) else {
            return self.implicit.place();
        };
        let place = self.scope.support("place");
        quote!(#place(#subject) #(.or(#outer))*)
    }

    /// What follows a call that can raise.
    pub fn placing(&self) -> TokenStream {
        let (at, outer) = (self.scope.support("at"), self.implicit.place());
        match &self.subject {
            Some(subject) => quote!(.map_err(#at(#subject, #outer))),
            None if self.has_place() => quote!(.map_err(#at(&#outer, None))),
            None => quote!(),
        }
    }

    /// The variable of a loop that is given no place, if it needs one.
    pub(super) fn first_place(&mut self, body: &Block) -> TokenStream {
        if self.implicit.place.is_some() || !self.repeats_with_subject(body, false) {
            return quote!();
        }
        let (name, span) = (self.locals.fresh("place"), self.scope.runtime("Span"));
        let declaration = quote!(let mut #name = None::<#span>;);
        self.implicit.place = Some(name);
        declaration
    }

    /// Whether a round of the loop can end after a `locate`, and so changes the place.
    pub(super) fn repeats_with_subject(&self, block: &Block, mut has_subject: bool) -> bool {
        for stmt in &block.stmts {
            match stmt {
                Stmt::Call(_, call) => has_subject |= self.scope.calls_builtin(call, "locate"),
                Stmt::Labelled { body, .. } if self.repeats_with_subject(body, has_subject) => {
                    return true;
                }
                _ => {}
            }
        }
        has_subject && matches!(block.end, End::Repeat(_))
            || block.end.children().iter().any(|it| self.repeats_with_subject(it, has_subject))
    }

    pub(super) fn place_for_next_round(&self) -> Option<TokenStream> {
        let (variable, place) = (self.implicit.place(), self.place());
        self.subject.is_some().then(|| quote!(#variable = #place;))
    }

    pub(super) fn mentions(&self, builtin: &str) -> bool {
        let mut found = false;
        self.function.for_each_call(&mut |call| found |= self.scope.calls_builtin(call, builtin));
        found
    }

    /// The body of a `try`, around that of its call.
    pub(super) fn catching(&self, code: TokenStream) -> TokenStream {
        let (scope, function) = (self.scope, self.function);
        let Head::Data(data) = function.outputs[0].head() else {
            unreachable!("an outcome is a datatype")
        };
        let mut caught = self.construct(&Case::Variant(data, 1), vec![quote!(error), quote!(span)]);
        let (catch, mut mark) = (scope.support("catch"), None);
        if scope.emitter.compiled.effects.of_definition(function.origin).binds {
            let [take, undo] = ["mark", "undo"].map(|name| scope.support(name));
            (mark, caught) =
                (Some(quote!(let __mark = #take();)), quote!({ #undo(__mark); #caught }));
        }
        quote!(#mark #catch(|| { #code }, |error, span| #caught))
    }
}
