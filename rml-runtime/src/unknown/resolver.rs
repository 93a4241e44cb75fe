//! Replaces bound unknowns by their values, so that Rust can match on a term.

use std::any::Any;
use std::collections::BTreeMap;

use super::{Lvar, Open, UNTRACKED_STEPS, Unify, address, identity};
use crate::memory::Rc;
use crate::memory::stack::ensure_stack;

/// `value`, with each unknown that is bound replaced by what it stands for.
///
/// The variant `Unknown` remains where an unknown is unbound, and where a term closes a cycle.
pub fn resolve<T: Unify>(value: &T) -> T {
    let mut resolver = Resolver { steps: 0, done: BTreeMap::new(), bodies: Vec::new() };
    value.resolved(&mut resolver).unwrap_or_else(|| value.clone())
}

/// One resolution under way.
pub struct Resolver {
    steps: usize,
    /// What each place has become, which keeps shared parts shared. Nothing, if it stays.
    done: BTreeMap<usize, Option<Box<dyn Any>>>,
    /// What it has opened, whose addresses must not come again.
    bodies: Vec<Box<dyn Any>>,
}

impl Resolver {
    pub(crate) fn keep(&mut self, body: Box<dyn Any>) {
        self.bodies.push(body);
    }

    fn once<T: Clone + 'static>(
        &mut self,
        place: usize,
        work: impl FnOnce(&mut Self) -> Option<T>,
    ) -> Option<T> {
        if let Some(done) = self.done.get(&place) {
            return done.as_ref()?.downcast_ref().cloned();
        }
        self.done.insert(place, None);
        let resolved = ensure_stack("resolve", || work(self))?;
        self.done.insert(place, Some(Box::new(resolved.clone())));
        Some(resolved)
    }

    /// Resolves the fields in a cell.
    pub fn cell<T>(
        &mut self,
        cell: &Rc<T>,
        fields: impl FnOnce(&T, &mut Self) -> Option<T>,
    ) -> Option<Rc<T>> {
        self.place(&**cell, |place, resolver| fields(place, resolver).map(Rc::new))
    }

    pub(crate) fn place<T, U: Clone + 'static>(
        &mut self,
        place: &T,
        parts: impl FnOnce(&T, &mut Self) -> Option<U>,
    ) -> Option<U> {
        self.steps += 1;
        if self.steps > UNTRACKED_STEPS {
            return self.once(address(place), |resolver| parts(place, resolver));
        }
        ensure_stack("resolve", || parts(place, self))
    }

    /// What an unknown stands for, unless it is unbound or is being resolved.
    pub fn variable<T: Open>(&mut self, variable: &Lvar<T>) -> Option<T> {
        let binding = variable.0.borrow();
        let value = binding.as_ref()?;
        self.once(identity(variable), |resolver| {
            Some(value.resolved(resolver).unwrap_or_else(|| value.clone()))
        })
    }

    /// One of several fields, resolved. It notes in `is_changed` whether that made a difference.
    #[inline]
    pub fn field<T: Unify>(&mut self, field: &T, is_changed: &mut bool) -> T {
        let resolved = field.resolved(self);
        *is_changed |= resolved.is_some();
        resolved.unwrap_or_else(|| field.clone())
    }
}
