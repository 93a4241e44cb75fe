//! A chain as statements: one for each pattern, and one for its conditions.

use proc_macro2::TokenStream;
use quote::quote;

use super::BodyWriter;
use super::chains::{Chain, Match};
use super::conditions::Condition;
use super::patterns::{Binding, Cells};
use crate::ir::{Access, Binder};
use crate::program::Case;
use crate::program::types::Head;

pub enum Step {
    Condition(Condition),
    Pattern {
        pattern: TokenStream,
        subject: TokenStream,
    },
    /// A statement that cannot fail.
    Binding(TokenStream),
}

impl Step {
    pub fn is_test(&self) -> bool {
        !matches!(self, Self::Binding(_))
    }
}

impl BodyWriter<'_> {
    pub(super) fn steps(&mut self, chain: &Chain<'_>) -> Vec<Step> {
        self.needed = chain.needed();
        let mut steps = Vec::new();
        self.add_steps(chain, &chain.matches, &mut steps);
        steps
    }

    /// The pattern of an arm, and the rest of its chain.
    pub(super) fn arm_steps(&mut self, chain: &Chain<'_>) -> (TokenStream, Vec<Step>) {
        self.needed = chain.needed();
        let (mut cells, mut steps) = (Cells::new(), Vec::new());
        let pattern = self.outermost(chain, &chain.matches[0], &mut cells);
        self.open(chain, cells, &mut steps);
        self.add_steps(chain, &chain.matches[1..], &mut steps);
        (pattern, steps)
    }

    fn add_steps(&mut self, chain: &Chain<'_>, matches: &[Match<'_>], steps: &mut Vec<Step>) {
        let mut outermost = matches.iter().filter(|it| !it.is_nested).peekable();
        while let Some(first) = outermost.next() {
            // Tests of variables that are there already go into one tuple.
            let mut group = vec![first];
            while self.suits_tuple(first)
                && let Some(next) = outermost.next_if(|it| self.suits_tuple(it))
            {
                group.push(next);
            }
            let mut cells = Cells::new();
            let step = match group[..] {
                [only] => self.step(chain, only, &mut cells),
                _ => {
                    let subjects: Vec<_> =
                        group.iter().map(|it| self.variable(it.subject)).collect();
                    let patterns = group.iter().map(|it| self.outermost(chain, it, &mut cells));
                    Step::Pattern {
                        pattern: quote!((#(#patterns),*)),
                        subject: quote!((#(#subjects),*)),
                    }
                }
            };
            push(steps, step);
            self.open(chain, cells, steps);
        }
        if let Some(condition) = self.conjunction(&chain.conditions) {
            push(steps, Step::Condition(condition));
        }
    }

    fn suits_tuple(&self, it: &Match<'_>) -> bool {
        it.is_refutable
            && it.cases.len() == 1
            && matches!(it.cases[0], Case::Variant(..) | Case::Some)
            && !it.fields.is_empty()
            && !self.is_located(it.subject)
            && self.names.contains_key(&it.subject)
            && (it.access == Access::Reference || self.is_copy(it.subject))
    }

    fn step<'c, 'b>(
        &mut self,
        chain: &'c Chain<'b>,
        it: &'c Match<'b>,
        cells: &mut Cells<'c, 'b>,
    ) -> Step {
        let (name, subject) = (self.variable(it.subject), self.scrutinee(it));
        if it.cases == [Case::Cons] && !it.moves && chain.nested(it.fields[1]).is_some() {
            let reference = (it.access == Access::Value).then(|| quote!(&));
            return self.elements(chain, it, quote!(#reference #name), cells);
        }
        let pattern = self.outermost(chain, it, cells);

        if !it.is_refutable && (it.has_cell || !is_refutable(chain, it.fields)) {
            let binds = it.moves || it.fields.iter().any(Option::is_some);
            return Step::Binding(if binds { quote!(let #pattern = #subject;) } else { quote!() });
        }
        let is_shape = it.fields.iter().all(Option::is_none);
        if it.has_cell && (it.moves || !is_shape) || self.binds(chain, it.fields, &|_| true) {
            return Step::Pattern { pattern, subject };
        }
        let is_empty = || Condition::new(quote!(#name.is_empty()), quote!(!#name.is_empty()));
        let is_none = || Condition::new(quote!(#name.is_none()), quote!(#name.is_some()));
        Step::Condition(match it.cases[0] {
            Case::Nil => is_empty(),
            Case::Cons if is_shape && !it.moves => is_empty().negated(),
            Case::None => is_none(),
            Case::Some if is_shape => is_none().negated(),
            _ => {
                let holds = quote!(::core::matches!(#subject, #pattern));
                Condition::new(holds.clone(), quote!(!#holds))
            }
        })
    }

    /// A borrowed list of which a chain asks for more than the first cell.
    fn elements<'c, 'b>(
        &mut self,
        chain: &'c Chain<'b>,
        first: &'c Match<'b>,
        list: TokenStream,
        cells: &mut Cells<'c, 'b>,
    ) -> Step {
        let (mut next, mut tail, mut elements) = (Some(first), None, Vec::new());
        while let Some(cons) = next.filter(|it| it.cases == [Case::Cons]) {
            let (reference, binding) = self.behind_reference(chain, &cons.fields[..1]);
            let element = self.field(chain, cons.fields[0], binding, cells);
            elements.push(quote!(#reference #element));
            (next, tail) = (chain.nested(cons.fields[1]), cons.fields[1]);
        }
        let (function, parts) = if next.is_some() {
            ("elements", quote!([#(#elements),*]))
        } else {
            let tail = self.binder(tail);
            ("first_elements", quote!(([#(#elements),*], #tail)))
        };
        let function = self.scope.support(function);
        Step::Pattern { pattern: quote!(Some(#parts)), subject: quote!(#function(#list)) }
    }

    /// What the patterns for the subject are matched against.
    pub(super) fn scrutinee(&self, it: &Match<'_>) -> TokenStream {
        let (subject, name) = (it.subject, self.variable(it.subject));
        match self.function.vars[subject].ty.head() {
            _ if self.is_located(subject) => quote!(#name.bare()),
            Head::List if it.has_cell => {
                let into_cell = self.scope.support("into_cell");
                quote!(#into_cell(#name))
            }
            Head::List if it.moves => quote!(#name.into_split()),
            Head::List => quote!(#name.split()),
            Head::BYTE => quote!(#name.0),
            Head::String => quote!(#name.as_bytes()),
            _ => name,
        }
    }

    fn open<'c, 'b>(&mut self, chain: &'c Chain<'b>, cells: Cells<'c, 'b>, steps: &mut Vec<Step>) {
        for (cell, it) in cells {
            if !(it.moves && it.body.live.vars.contains(&it.subject)) {
                self.locals.release(&cell);
            }
            if it.fields.iter().all(Option::is_none) {
                continue;
            }
            let ((_, binding), mut inner) = (self.behind_reference(chain, it.fields), Cells::new());
            let fields = self.fields(chain, it.fields, binding, &mut inner);
            let reference = (binding == Binding::Plain).then(|| quote!(&));
            let subject =
                if it.moves { quote!(#reference *#cell) } else { quote!(#reference **#cell) };
            let pattern = self.cell_pattern(fields);
            push(
                steps,
                if !is_refutable(chain, it.fields) {
                    Step::Binding(quote!(let #pattern = #subject;))
                } else {
                    Step::Pattern { pattern, subject }
                },
            );
            self.open(chain, inner, steps);
        }
    }
}

/// Whether the pattern of `fields` can fail, short of the cells in it.
fn is_refutable(chain: &Chain<'_>, fields: &[Binder]) -> bool {
    let mut nested = fields.iter().filter_map(|&field| chain.nested(field));
    nested.any(|it| it.is_refutable || !it.has_cell && is_refutable(chain, it.fields))
}

/// Adjacent conditions become one.
fn push(steps: &mut Vec<Step>, step: Step) {
    let step = match (steps.pop(), step) {
        (Some(Step::Condition(first)), Step::Condition(second)) => {
            Step::Condition(first.and(second))
        }
        (last, step) => {
            steps.extend(last);
            step
        }
    };
    steps.push(step);
}
