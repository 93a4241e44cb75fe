//! Moving the fields out of a matched value, and putting it together again.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::BodyWriter;
use crate::emit::scope::LONGEST_TUPLE;
use crate::ir::{Binder, Var};
use crate::program::Case;
use crate::program::types::Head;

impl BodyWriter<'_> {
    /// Whether a pattern of `case` binds a cell in place of the fields.
    pub(super) fn is_boxed(&self, case: &Case) -> bool {
        *case != Case::Cons && self.scope.emitter.compiled.layouts.is_boxed(case)
    }

    pub(super) fn is_copy(&self, var: Var) -> bool {
        self.scope.emitter.compiled.layouts.is_copy(&self.function.vars[var].ty)
    }

    pub(super) fn is_list(&self, var: Var) -> bool {
        self.function.vars[var].ty.head() == Head::List
    }

    pub(super) fn is_located(&self, var: Var) -> bool {
        self.scope.emitter.compiled.program.is_located(&self.function.vars[var].ty)
    }

    pub(super) fn is_restored(&self, var: Var) -> bool {
        self.restored.contains_key(&var)
    }

    /// `node`, or if that is in use, a name that says which.
    pub(super) fn name_cell(&mut self, subject: Var, case: &Case, is_used: bool) -> Ident {
        let own = self.names.get(&subject).map(|name| format!("{name}_node"));
        let kind = match *case {
            Case::Variant(data, index) => {
                format!("{}_node", self.scope.emitter.names.constructors[data][index].0)
            }
            _ => "list_node".to_owned(),
        };
        let names = ["node".to_owned()].into_iter().chain(own).chain([kind]);
        let name = self.locals.first_free(&Vec::from_iter(names), None, &|_| false);
        if is_used { name } else { format_ident!("_{name}") }
    }

    /// The tuple of `fields`, with `..` for the longest run of wildcards if that is long.
    pub(super) fn cell_pattern(&self, fields: Vec<TokenStream>) -> TokenStream {
        const LONG_RUN: usize = 3;
        let is_wildcard: Vec<_> = fields.iter().map(|field| field.to_string() == "_").collect();
        let run = |start: usize| is_wildcard[start..].iter().take_while(|&&it| it).count();
        match (0..fields.len()).map(|start| (run(start), start)).max() {
            Some((length @ LONG_RUN.., start)) if fields.len() <= LONGEST_TUPLE => {
                let (before, after) = (&fields[..start], &fields[start + length..]);
                quote!((#(#before,)* .. #(, #after)*))
            }
            _ => self.scope.tuple(fields),
        }
    }

    pub(super) fn take(
        &mut self,
        subject: Var,
        case: &Case,
        fields: &[Binder],
        from_cell: bool,
    ) -> TokenStream {
        let (compiled, rc) = (self.scope.emitter.compiled, |it: &Self| it.scope.runtime("Rc"));
        let patterns =
            |it: &mut Self| fields.iter().map(|&field| it.binder(field)).collect::<Vec<_>>();
        if from_cell {
            let (cell, rc) = (self.cells[&subject].clone(), rc(self));
            let fields = patterns(self);
            let fields = self.cell_pattern(fields);
            return quote!(let #fields = #rc::unwrap_or_clone(#cell););
        }
        let mut whole = self.variable(subject);
        if compiled.layouts.is_located(case) {
            let without_span = self.scope.support("without_span");
            whole = quote!(#without_span(#whole));
        }
        let is_refutable =
            compiled.layouts.is_located(case) || compiled.program.sibling_count(case) != Some(1);
        let otherwise = is_refutable.then(|| quote!(else { ::core::unreachable!() }));
        if *case == Case::Cons {
            let fields = patterns(self);
            return quote!(let Some((#(#fields),*)) = #whole.into_split() #otherwise;);
        }
        if !self.is_boxed(case) {
            let fields = patterns(self);
            let pattern = self.case_pattern(case, Some(fields));
            return quote!(let #pattern = #whole #otherwise;);
        }
        let (cell, rc) = (self.name_cell(subject, case, true), rc(self));
        self.locals.release(&cell);
        let (pattern, fields) =
            (self.case_pattern(case, Some(vec![quote!(#cell)])), patterns(self));
        let fields = self.cell_pattern(fields);
        quote!(let #pattern = #whole #otherwise; let #fields = #rc::unwrap_or_clone(#cell);)
    }

    /// The value that the cell or the `fields` of `subject` were moved out of.
    pub(super) fn whole_again(&self, subject: Var, case: &Case, fields: &[Var]) -> TokenStream {
        if *case == Case::Cons {
            let (from_cell, cell) = (self.scope.support("from_cell"), &self.cells[&subject]);
            return quote!(#from_cell(#cell));
        }
        let parts = if self.is_boxed(case) {
            vec![&self.cells[&subject]]
        } else {
            fields.iter().map(|field| &self.names[field]).collect()
        };
        self.case_pattern(case, Some(parts.into_iter().map(|part| quote!(#part)).collect()))
    }
}
