//! The patterns of a chain. One pattern holds all that is nested in it, up to a cell, whose fields
//! the next statement binds with a pattern of its own.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::BodyWriter;
use super::chains::{Chain, Match};
use crate::ir::{Access, Binder};
use crate::program::Case;
use crate::syntax::Literal;

/// How a pattern binds the fields that are not `Copy`.
#[derive(Clone, Copy, PartialEq)]
pub enum Binding {
    /// By the default mode: moved out of a value, or borrowed through a reference.
    Plain,
    Ref,
}

/// The cells that a pattern has bound, and that are yet to be opened.
pub type Cells<'c, 'b> = Vec<(Ident, &'c Match<'b>)>;

impl BodyWriter<'_> {
    pub(super) fn outermost<'c, 'b>(
        &mut self,
        chain: &'c Chain<'b>,
        it: &'c Match<'b>,
        cells: &mut Cells<'c, 'b>,
    ) -> TokenStream {
        let is_borrowed = it.access == Access::Reference
            || self.is_located(it.subject)
            || self.is_list(it.subject) && !it.moves;
        let (reference, binding) = match is_borrowed {
            true if !it.has_cell => self.behind_reference(chain, it.fields),
            false if !it.moves => (None, Binding::Ref),
            _ => (None, Binding::Plain),
        };
        if it.cases == [Case::Cons] && !it.has_cell {
            let fields = self.fields(chain, it.fields, binding, cells);
            return quote!(Some(#reference(#(#fields),*)));
        }
        let pattern = self.pattern(chain, it, binding, cells);
        quote!(#reference #pattern)
    }

    /// Behind a reference, a field is copied out only if the pattern spells the reference.
    pub(super) fn behind_reference(
        &self,
        chain: &Chain<'_>,
        fields: &[Binder],
    ) -> (Option<TokenStream>, Binding) {
        let copies = self.binds(chain, fields, &|var| var.is_some_and(|var| self.is_copy(var)));
        if copies { (Some(quote!(&)), Binding::Ref) } else { (None, Binding::Plain) }
    }

    /// Whether the pattern of `fields` binds such a variable. A cell is none.
    pub(super) fn binds(
        &self,
        chain: &Chain<'_>,
        fields: &[Binder],
        such: &dyn Fn(Binder) -> bool,
    ) -> bool {
        fields.iter().flatten().any(|&field| match chain.nested(Some(field)) {
            Some(it) if it.has_cell => {
                (it.moves || it.fields.iter().any(Option::is_some)) && such(None)
            }
            Some(it) => self.binds(chain, it.fields, such),
            None => such(Some(field)),
        })
    }

    fn pattern<'c, 'b>(
        &mut self,
        chain: &'c Chain<'b>,
        it: &'c Match<'b>,
        binding: Binding,
        cells: &mut Cells<'c, 'b>,
    ) -> TokenStream {
        let ([case], false) = (&it.cases[..], it.fields.is_empty()) else {
            let cases = it.cases.iter().map(|case| self.case_pattern(case, None));
            return quote!(#(#cases)|*);
        };
        if !it.has_cell {
            let fields = self.fields(chain, it.fields, binding, cells);
            return self.case_pattern(case, Some(fields));
        }
        let is_kept = it.moves && it.body.live.vars.contains(&it.subject);
        let binds = it.fields.iter().any(Option::is_some);
        let cell = if binds || it.moves {
            let cell = self.name_cell(it.subject, case, binds || is_kept);
            if is_kept {
                self.cells.insert(it.subject, cell.clone());
            }
            cells.push((cell.clone(), it));
            let by_ref = (binding == Binding::Ref).then(|| quote!(ref));
            quote!(#by_ref #cell)
        } else {
            quote!(_)
        };
        self.case_pattern(case, Some(vec![cell]))
    }

    pub(super) fn fields<'c, 'b>(
        &mut self,
        chain: &'c Chain<'b>,
        fields: &[Binder],
        binding: Binding,
        cells: &mut Cells<'c, 'b>,
    ) -> Vec<TokenStream> {
        fields.iter().map(|&field| self.field(chain, field, binding, cells)).collect()
    }

    pub(super) fn field<'c, 'b>(
        &mut self,
        chain: &'c Chain<'b>,
        field: Binder,
        binding: Binding,
        cells: &mut Cells<'c, 'b>,
    ) -> TokenStream {
        if let Some(nested) = chain.nested(field) {
            return self.pattern(chain, nested, binding, cells);
        }
        let is_borrowed = binding == Binding::Ref && field.is_some_and(|it| !self.is_copy(it));
        let (by_ref, name) = (is_borrowed.then(|| quote!(ref)), self.binder(field));
        quote!(#by_ref #name)
    }

    /// Without `fields`, it ignores them.
    pub(super) fn case_pattern(
        &self,
        case: &Case,
        fields: Option<Vec<TokenStream>>,
    ) -> TokenStream {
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
}
