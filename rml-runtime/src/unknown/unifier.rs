//! Unification.

use std::any::Any;

use super::{FORGETFUL_STEPS, Lvar, Memory, Open, Search, address, identity};
use crate::memory::Rc;
use crate::memory::stack::with_room;

/// One unification under way. Whoever handles its failure undoes its bindings.
pub struct Unifier {
    checks_occurrence: bool,
    steps: usize,
    /// Pairs that are unified, or being so.
    met: Option<Box<Memory<(usize, usize)>>>,
}

impl Unifier {
    #[inline]
    pub(super) fn new(checks_occurrence: bool) -> Self {
        Self { checks_occurrence, steps: 0, met: None }
    }

    #[inline]
    fn has_met(&mut self, left: usize, right: usize) -> bool {
        self.steps += 1;
        self.steps > FORGETFUL_STEPS
            && !self.met.get_or_insert_default().places.insert((left, right))
    }

    pub(crate) fn keep(&mut self, body: Box<dyn Any>) {
        if let Some(met) = &mut self.met {
            met.bodies.push(body);
        }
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
            || self.has_met(address(left), address(right))
            || with_room("=", move || parts(left, right, self))
    }

    /// Unifies an unknown, bound or not, with a term.
    pub fn variable<T: Open>(&mut self, variable: &Lvar<T>, term: &T) -> bool {
        if term.variable() == Some(variable) {
            return true;
        }
        if let Some(value) = &*variable.0.borrow() {
            return self.has_met(identity(variable), address(term))
                || with_room("=", move || value.unify(term, self));
        }
        match term.variable() {
            Some(other) => {
                if let Some(value) = &*other.0.borrow() {
                    return with_room("=", move || self.variable(variable, value));
                }
            }
            None if T::IS_CYCLIC || !self.checks_occurrence => {}
            None if term.mentions(&mut Search::new(identity(variable))) => return false,
            None => {}
        }
        T::admits(variable, term) && variable.set(term.clone()).is_ok()
    }
}
