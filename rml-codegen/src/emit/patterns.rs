//! Matches, and taking values apart.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::control::{BodyWriter, Fallthrough, Test};
use crate::ir::{Access, Arm, Binder, Block, End, Var};
use crate::program::Case;
use crate::program::types::Head;
use crate::syntax::Literal;

/// How a pattern binds the fields that are not `Copy`.
#[derive(Clone, Copy, PartialEq)]
enum Binding {
    /// By the default mode: moved out of a value, or borrowed through a reference.
    Plain,
    Ref,
}

/// An arm, with the tuples in its fields that its body starts by opening.
struct MergedArm<'a> {
    arm: &'a Arm,
    tuples: Vec<(Var, &'a [Binder])>,
    body: &'a Block,
}

impl<'a> MergedArm<'a> {
    fn new(arm: &'a Arm) -> Self {
        let mut merged = Self { arm, tuples: Vec::new(), body: &arm.body };
        while let End::Switch { subject, access: Access::Reference, arms, .. } = &merged.body.end
            && merged.body.stmts.is_empty()
            && arms[0].cases == [Case::Tuple]
            && merged.bound().any(|field| field == *subject)
            && !arms[0].body.live.vars.contains(subject)
        {
            merged.tuples.push((*subject, &arms[0].fields));
            merged.body = &arms[0].body;
        }
        merged
    }

    fn bound(&self) -> impl Iterator<Item = Var> {
        self.arm
            .fields
            .iter()
            .chain(self.tuples.iter().flat_map(|tuple| tuple.1))
            .flatten()
            .copied()
    }
}

impl BodyWriter<'_> {
    pub fn switch(
        &mut self,
        subject: Var,
        access: Access,
        arms: &[Arm],
        default: Option<&Block>,
        fallthrough: Fallthrough,
    ) -> TokenStream {
        let name = self.names[&subject].clone();
        let is_located =
            self.scope.emitter.compiled.program.is_located(&self.function.vars[subject].ty);
        // `bare` gives a reference, and Rust does not know that it is never the variant for a span.
        let (access, impossible) =
            (if is_located { Access::Reference } else { access }, Block::from(End::Unreachable));
        let default = default.or(is_located.then_some(&impossible));
        let scrutinee = match self.function.vars[subject].ty.head() {
            _ if is_located => quote!(#name.bare()),
            Head::List => quote!(#name.split()),
            Head::BYTE => quote!(#name.0),
            Head::String => quote!(#name.as_bytes()),
            _ => quote!(#name),
        };
        if let [arm] = arms {
            let merged = MergedArm::new(arm);
            let binds =
                arm.moves && self.is_boxed(&arm.cases[0]) || merged.bound().next().is_some();
            let (pattern, bindings) = self.arm_pattern(subject, access, &merged);
            let Some(default) = default else {
                let (destructure, body) = (
                    binds.then(|| quote!(let #pattern = #scrutinee; #bindings)),
                    self.block(merged.body, fallthrough),
                );
                return quote!(#destructure #body);
            };
            let either = |holds: TokenStream| Test::Condition { fails: quote!(!#holds), holds };
            let test = match arm.cases[0] {
                _ if binds => Test::Pattern { pattern, subject: scrutinee, bindings },
                Case::Nil => either(quote!(#name.is_empty())),
                Case::Cons => Test::Condition {
                    holds: quote!(!#name.is_empty()),
                    fails: quote!(#name.is_empty()),
                },
                Case::None => Test::Condition {
                    holds: quote!(#name.is_none()),
                    fails: quote!(#name.is_some()),
                },
                Case::Some => Test::Condition {
                    holds: quote!(#name.is_some()),
                    fails: quote!(#name.is_none()),
                },
                _ => either(quote!(::core::matches!(#scrutinee, #pattern))),
            };
            return self.branch(test, merged.body, default, fallthrough);
        }
        let mut code = TokenStream::new();
        for merged in arms.iter().map(MergedArm::new) {
            code.extend(self.scoped(|writer| {
                let ((pattern, bindings), body) = (
                    writer.arm_pattern(subject, access, &merged),
                    writer.nested(merged.body, fallthrough),
                );
                quote!(#pattern => { #bindings #body })
            }));
        }
        let default = default.map(|default| self.nested(default, fallthrough)).into_iter();
        quote!(match #scrutinee { #code #(_ => { #default })* })
    }

    fn is_boxed(&self, case: &Case) -> bool {
        *case != Case::Cons && self.scope.emitter.compiled.layouts.is_boxed(case)
    }

    fn is_copy(&self, var: Var) -> bool {
        self.scope.emitter.compiled.layouts.is_copy(&self.function.vars[var].ty)
    }

    /// The pattern, and the statement that binds the fields in its cell.
    fn arm_pattern(
        &mut self,
        subject: Var,
        access: Access,
        merged: &MergedArm<'_>,
    ) -> (TokenStream, TokenStream) {
        let arm = merged.arm;
        let ([case], false) = (&arm.cases[..], arm.fields.is_empty()) else {
            let cases = arm.cases.iter().map(|case| self.case_pattern(case, None));
            return (quote!(#(#cases)|*), quote!());
        };
        // Behind a reference, a field is copied out only if the pattern spells the reference.
        let copies = merged.bound().any(|field| self.is_copy(field));
        let behind_reference = if copies { Binding::Ref } else { Binding::Plain };
        if !self.is_boxed(case) {
            let is_borrowed = access == Access::Reference || *case == Case::Cons;
            let in_place = if arm.moves { Binding::Plain } else { Binding::Ref };
            let fields = self.field_patterns(
                &arm.fields,
                &merged.tuples,
                if is_borrowed { behind_reference } else { in_place },
            );
            let reference = (is_borrowed && copies).then(|| quote!(&));
            if *case == Case::Cons {
                return (quote!(Some(#reference(#(#fields),*))), quote!());
            }
            let pattern = self.case_pattern(case, Some(fields));
            return (quote!(#reference #pattern), quote!());
        }
        let binds = merged.bound().next().is_some();
        let is_taken_later = arm.moves && arm.body.live.vars.contains(&subject);
        if !binds && !is_taken_later {
            return (
                self.case_pattern(
                    case,
                    Some(vec![if arm.moves { quote!(_node) } else { quote!(_) }]),
                ),
                quote!(),
            );
        }
        let cell = self.locals.fresh("node");
        let by_ref = (access == Access::Value && !arm.moves).then(|| quote!(ref));
        let payload = if arm.moves { quote!(*#cell) } else { quote!(**#cell) };
        let (reference, fields) = (
            (!copies).then(|| quote!(&)),
            self.field_patterns(&arm.fields, &merged.tuples, behind_reference),
        );
        let fields = self.scope.tuple(fields);
        let bindings = binds.then(|| quote!(let #fields = #reference #payload;));
        let pattern = self.case_pattern(case, Some(vec![quote!(#by_ref #cell)]));
        self.cells.insert(subject, cell);
        (pattern, quote!(#bindings))
    }

    fn field_patterns(
        &mut self,
        fields: &[Binder],
        tuples: &[(Var, &[Binder])],
        binding: Binding,
    ) -> Vec<TokenStream> {
        let field = |&field: &Binder| {
            if let Some((_, parts)) = tuples.iter().find(|tuple| Some(tuple.0) == field) {
                let parts = self.field_patterns(parts, tuples, binding);
                return self.scope.tuple(parts);
            }
            let is_borrowed =
                binding == Binding::Ref && field.is_some_and(|field| !self.is_copy(field));
            let (by_ref, name) = (is_borrowed.then(|| quote!(ref)), self.binder(field));
            quote!(#by_ref #name)
        };
        fields.iter().map(field).collect()
    }

    /// Without `fields`, it ignores them.
    fn case_pattern(&self, case: &Case, fields: Option<Vec<TokenStream>>) -> TokenStream {
        let listed = fields.as_ref().map_or(quote!(..), |fields| quote!(#(#fields),*));
        match case {
            Case::Literal(Literal::String(bytes)) => {
                let bytes = proc_macro2::Literal::byte_string(bytes);
                quote!(#bytes)
            }
            Case::Literal(literal) => self.literal(literal),
            Case::Nil | Case::None => quote!(None),
            Case::Cons | Case::Some => quote!(Some(#listed)),
            Case::Tuple => self.scope.tuple(fields.unwrap_or_default()),
            Case::Variant(data, index) => {
                let (ty, variant) = (
                    self.scope.datatype_path(*data),
                    &self.scope.emitter.names.constructors[*data][*index].0,
                );
                let has_fields = !self.scope.emitter.compiled.program.datatypes[*data].constructors
                    [*index]
                    .fields
                    .is_empty();
                if has_fields { quote!(#ty::#variant(#listed)) } else { quote!(#ty::#variant) }
            }
        }
    }

    pub fn take(
        &mut self,
        subject: Var,
        case: &Case,
        fields: &[Binder],
        from_cell: bool,
    ) -> TokenStream {
        let (name, fields) =
            (self.names[&subject].clone(), self.field_patterns(fields, &[], Binding::Plain));
        let (compiled, mut name) = (self.scope.emitter.compiled, quote!(#name));
        if compiled.layouts.is_located(case) {
            let without_span = self.scope.support("without_span");
            name = quote!(#without_span(#name));
        }
        let is_refutable =
            compiled.layouts.is_located(case) || compiled.program.sibling_count(case) != Some(1);
        let otherwise = is_refutable.then(|| quote!(else { ::core::unreachable!() }));
        if *case == Case::Cons {
            return quote!(let Some((#(#fields),*)) = #name.into_split() #otherwise;);
        }
        if !self.is_boxed(case) {
            let pattern = self.case_pattern(case, Some(fields));
            return quote!(let #pattern = #name #otherwise;);
        }
        let cell: Ident =
            if from_cell { self.cells[&subject].clone() } else { self.locals.fresh("node") };
        let pattern = self.case_pattern(case, Some(vec![quote!(#cell)]));
        let open = (!from_cell).then(|| quote!(let #pattern = #name #otherwise;));
        let (fields, rc) = (self.scope.tuple(fields), self.scope.runtime("Rc"));
        quote!(#open let #fields = #rc::unwrap_or_clone(#cell);)
    }
}
