//! Unification.

use std::any::Any;

use super::{LazyVisited, Lvar, Open, Search, UNTRACKED_STEPS, address, identity};
use crate::memory::Rc;
use crate::memory::stack::ensure_stack;

/// One unification under way. Whoever handles its failure undoes its bindings.
pub struct Unifier {
    checks_occurrence: bool,
    steps: usize,
    /// Pairs that are unified, or being so.
    visited: LazyVisited<(usize, usize)>,
}

impl Unifier {
    #[inline]
    pub(super) fn new(checks_occurrence: bool) -> Self {
        Self { checks_occurrence, steps: 0, visited: LazyVisited::NONE }
    }

    #[inline]
    fn has_visited(&mut self, left: usize, right: usize) -> bool {
        self.steps += 1;
        self.steps > UNTRACKED_STEPS && !self.visited.insert((left, right))
    }

    pub(crate) fn keep(&mut self, body: Box<dyn Any>) {
        self.visited.keep(body);
    }

    /// Unifies the fields in two cells.
    #[inline]
    pub fn cells<T>(
        &mut self,
        left: &Rc<T>,
        right: &Rc<T>,
        fields: impl FnOnce(&T, &T, &mut Self) -> bool,
    ) -> bool {
        self.places(&**left, &**right, fields)
    }

    #[inline]
    pub(super) fn places<T>(
        &mut self,
        left: &T,
        right: &T,
        parts: impl FnOnce(&T, &T, &mut Self) -> bool,
    ) -> bool {
        std::ptr::eq(left, right)
            || self.has_visited(address(left), address(right))
            || ensure_stack("=", move || parts(left, right, self))
    }

    /// Unifies an unknown, bound or not, with a term.
    pub fn variable<T: Open>(&mut self, variable: &Lvar<T>, term: &T) -> bool {
        if term.variable() == Some(variable) {
            return true;
        }
        if let Some(value) = &*variable.0.borrow() {
            return self.has_visited(identity(variable), address(term))
                || ensure_stack("=", move || value.unify(term, self));
        }
        match term.variable() {
            Some(other) => {
                if let Some(value) = &*other.0.borrow() {
                    return ensure_stack("=", move || self.variable(variable, value));
                }
            }
            None if T::IS_CYCLIC || !self.checks_occurrence => {}
            None if term.mentions(&mut Search::new(identity(variable))) => return false,
            None => {}
        }
        T::admits(variable, term) && variable.set(term.clone()).is_ok()
    }
}
