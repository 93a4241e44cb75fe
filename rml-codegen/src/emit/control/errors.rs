//! A raise is an early return, and every caller passes it on with `?`.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::BodyWriter;
use crate::ir::{Call, Expr};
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
        let fields = [("error", value), ("span", span)].map(|(name, value)| {
            let field = format_ident!("{name}");
            if value.to_string() == name { value } else { quote!(#field: #value) }
        });
        quote!(Err(#error::Raised { #(#fields),* }))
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
