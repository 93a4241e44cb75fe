//! An error without a span gets one on its way out, so a call that succeeds does not read any.
//!
//! A loop has no callers to do that, and keeps the last span of its earlier rounds in a variable.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

use super::BodyWriter;
use crate::ir::{Block, Call, End, Passing, Stmt, Var};

/// Where the span is that the last `locate` has named.
#[derive(Clone, Copy, PartialEq)]
pub enum Subject {
    /// Only a borrowed parameter is sure to outlive the calls that follow.
    Param(Var),
    /// It is in the function's variable for that.
    Copied,
}

impl BodyWriter<'_> {
    pub(super) fn locate(&mut self, call: &Call) -> TokenStream {
        // After inlining, a rule's subject follows its caller's.
        let earlier = self.subject.map(|_| self.place()).into_iter();
        self.subject = Some(self.located(call, self.subject));
        if self.subject != Some(Subject::Copied) {
            return quote!();
        }
        self.copies_span = true;
        let (span, place) = (&self.span, self.scope.support("place"));
        let node = self.reference(&call.args[0]);
        quote!(#span = #place(#node) #(.or(#earlier))*;)
    }

    fn located(&self, locate: &Call, earlier: Option<Subject>) -> Subject {
        let mut params = self.function.params.iter().zip(&self.function.passing);
        let param = params.find(|(var, _)| locate.args[0].as_var() == Some(**var));
        match param.filter(|it| *it.1 == Passing::Reference).map(|it| Subject::Param(*it.0)) {
            Some(param) if earlier.is_none_or(|earlier| earlier == param) => param,
            _ => Subject::Copied,
        }
    }

    /// The subject after `stmt`. `visit` sees each end within it, with the subject there.
    pub(super) fn subject_after(
        &self,
        stmt: &Stmt,
        subject: Option<Subject>,
        visit: &mut dyn FnMut(&End, Option<Subject>),
    ) -> Option<Subject> {
        match stmt {
            _ if self.span.is_none() => None,
            Stmt::Call(_, call) if self.scope.calls_builtin(call, "locate") => {
                Some(self.located(call, subject))
            }
            // A `locate` that all ways to a label have passed is not repeated behind it.
            Stmt::Labelled { label, body, .. } => {
                let mut arrivals = Vec::new();
                self.for_each_end(body, subject, &mut |end, subject| match end {
                    End::Jump(target, _) if target == label => arrivals.push(subject),
                    _ => visit(end, subject),
                });
                arrivals.dedup();
                if let [common] = arrivals[..] { common } else { subject }
            }
            _ => subject,
        }
    }

    fn for_each_end(
        &self,
        block: &Block,
        subject: Option<Subject>,
        visit: &mut dyn FnMut(&End, Option<Subject>),
    ) {
        let subject =
            block.stmts.iter().fold(subject, |it, stmt| self.subject_after(stmt, it, visit));
        visit(&block.end, subject);
        for child in block.end.children() {
            self.for_each_end(child, subject, visit);
        }
    }

    fn subject_reference(&self) -> Option<TokenStream> {
        let (names, span) = (&self.names, &self.span);
        self.subject.map(|subject| match subject {
            Subject::Param(var) => names[&var].to_token_stream(),
            Subject::Copied => quote!(&#span),
        })
    }

    pub(super) fn has_place(&self) -> bool {
        self.subject.is_some() || self.implicit.place.is_some()
    }

    /// The span of an error that arises here, as an option.
    pub fn place(&self) -> TokenStream {
        let (Some(subject), outer) = (self.subject_reference(), self.implicit.place.iter()) else {
            return self.implicit.place();
        };
        let place = self.scope.support("place");
        quote!(#place(#subject) #(.or(#outer))*)
    }

    /// What follows a call that can raise.
    pub fn placing(&self) -> Option<TokenStream> {
        let (at, outer) =
            (self.has_place().then(|| self.scope.support("at"))?, self.implicit.place());
        Some(match self.subject_reference() {
            Some(subject) => quote!(.map_err(#at(#subject, #outer))),
            None => quote!(.map_err(#at(&#outer, None))),
        })
    }

    /// Whether a round of the loop can end with a subject, and so changes the place.
    pub(super) fn moves_place(&self, body: &Block) -> bool {
        let mut found = false;
        self.for_each_end(body, None, &mut |end, subject| {
            found |= subject.is_some() && matches!(end, End::Repeat(_));
        });
        found
    }

    /// The variable of a loop that is given no place, if it needs one.
    pub(super) fn first_place(&mut self, body: &Block) -> TokenStream {
        if self.implicit.place.is_some() || !self.moves_place(body) {
            return quote!();
        }
        let (name, span) = (self.locals.fresh("place"), self.scope.runtime("Span"));
        let declaration = quote!(let mut #name = None::<#span>;);
        self.implicit.place = Some(name);
        declaration
    }

    pub(super) fn place_for_next_round(&self) -> Option<TokenStream> {
        let variable = self.implicit.place();
        self.subject.map(|_| self.place()).map(|place| quote!(#variable = #place;))
    }
}
