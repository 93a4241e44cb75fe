//! Comparing, hashing and unifying abstractions. Each opens them with a new variable.

use std::cell::Cell;
use std::cmp::Ordering;
use std::hash::{Hash, Hasher};

use super::{Abs, Body, Variable};
use crate::memory::Rc;
use crate::memory::stack::ensure_stack;
use crate::unknown::{Resolver, Search, Unifier, Unify, keep_while_comparing};
use crate::value::note::{Note, Noted};

impl<T, U> Abs<T, U> {
    /// Both bodies, at one variable. They are boxed, since walks remember places by address.
    fn bodies(&self, other: &Self, variable: &Variable) -> Box<(U, U)> {
        Box::new((self.at(variable), other.at(variable)))
    }

    /// The new variable is larger than any free one, and than those of the binders around.
    fn ordered<R>(&self, other: &Self, order: impl FnOnce(&U, &U) -> R) -> R {
        let bodies = self.bodies(other, &Variable::unwatched(Default::default()));
        let outcome = ensure_stack("comparison", || order(&bodies.0, &bodies.1));
        keep_while_comparing(bodies);
        outcome
    }
}

impl<T, U: PartialEq> PartialEq for Abs<T, U> {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0) || self.ordered(other, U::eq)
    }
}

impl<T, U: Eq> Eq for Abs<T, U> {}

impl<T, U: PartialOrd> PartialOrd for Abs<T, U> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        if Rc::ptr_eq(&self.0, &other.0) {
            Some(Ordering::Equal)
        } else {
            self.ordered(other, U::partial_cmp)
        }
    }
}

impl<T, U: Ord> Ord for Abs<T, U> {
    fn cmp(&self, other: &Self) -> Ordering {
        if Rc::ptr_eq(&self.0, &other.0) { Ordering::Equal } else { self.ordered(other, U::cmp) }
    }
}

thread_local! {
    /// How many abstractions are being hashed.
    static DEPTH: Cell<i64> = const { Cell::new(0) };
}

struct DepthGuard(i64);

impl Drop for DepthGuard {
    fn drop(&mut self) {
        DEPTH.set(self.0);
    }
}

impl<T, U: Hash> Hash for Abs<T, U> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        let depth = DepthGuard(DEPTH.replace(DEPTH.get() + 1));
        ensure_stack("hash", || self.at(&Variable::at_depth(depth.0)).hash(state));
    }
}

impl Unify for Variable {}

impl<T, U: Unify> Unify for Abs<T, U> {
    fn unify(&self, other: &Self, unifier: &mut Unifier) -> bool {
        unifier.cells(&self.0, &other.0, |_, _, unifier| {
            // No unknown is new enough to hold this variable.
            let bodies = self.bodies(other, &Variable::new(""));
            let agree = bodies.0.unify(&bodies.1, unifier);
            unifier.keep(bodies);
            agree
        })
    }

    fn mentions(&self, search: &mut Search) -> bool {
        search.cell(&self.0, |_, search| {
            let body = Box::new(self.at(&Variable::unwatched(Default::default())));
            let is_found = body.mentions(search);
            search.keep(body);
            is_found
        })
    }

    fn resolved(&self, resolver: &mut Resolver) -> Option<Self> {
        resolver.place(&*self.0, |binder, resolver| {
            let variable = Variable::unwatched(self.name());
            let body = Box::new(self.at(&variable));
            let resolved = body.resolved(resolver);
            resolver.keep(body);
            Some(Self::of(self.name(), binder.vtable, Body::Named(variable, resolved?)))
        })
    }
}

impl<T, U> Noted for Abs<T, U> {
    #[inline(always)]
    fn note(&self) -> Option<Note<'_>> {
        self.0.note()
    }
}
