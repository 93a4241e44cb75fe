//! The occurs check.

use std::any::Any;

use super::{LazyVisited, Lvar, UNTRACKED_STEPS, Unify, address, identity};
use crate::memory::Rc;
use crate::memory::stack::ensure_stack;

/// A search of a term for one unknown.
pub struct Search {
    wanted: usize,
    steps: usize,
    visited: LazyVisited<usize>,
}

impl Search {
    #[inline]
    pub(super) fn new(wanted: usize) -> Self {
        Self { wanted, steps: 0, visited: LazyVisited::NONE }
    }

    pub(crate) fn keep(&mut self, body: Box<dyn Any>) {
        self.visited.keep(body);
    }

    /// Searches the fields in a cell.
    #[inline]
    pub fn cell<T>(&mut self, cell: &Rc<T>, fields: impl FnOnce(&T, &mut Self) -> bool) -> bool {
        self.place(&**cell, fields)
    }

    #[inline]
    pub(super) fn place<T>(
        &mut self,
        place: &T,
        parts: impl FnOnce(&T, &mut Self) -> bool,
    ) -> bool {
        self.steps += 1;
        (self.steps <= UNTRACKED_STEPS || self.visited.insert(address(place)))
            && ensure_stack("=", move || parts(place, self))
    }

    /// Searches an unknown, and what it is bound to.
    #[inline]
    pub fn variable<T: Unify>(&mut self, variable: &Lvar<T>) -> bool {
        match &*variable.0.borrow() {
            Some(value) => self.place(value, T::mentions),
            None => identity(variable) == self.wanted,
        }
    }
}
