//! The one walk over terms: it opens a body, or closes one and meanwhile looks for a constant.

use std::any::Any;

use super::closing::{Closing, Forbidden, Summary};
use super::environment::{Environment, typed};
use super::{Abs, Body, Scoped, Sort, Variable, scope};
use crate::memory::Rc;
use crate::memory::stack::ensure_stack;
use crate::unknown::Lvar;
use crate::value::note::{GROUND, LOOSE};

/// A walk under way.
pub struct Walker<'a>(Mode<'a>);

enum Mode<'a> {
    Opening(Opening<'a>),
    Closing(Box<Closing>),
}

struct Opening<'a> {
    value: &'a dyn Any,
    boxed: fn(&dyn Any) -> Box<dyn Any>,
    outer: &'a Environment,
    /// Both together, once an inner abstraction has needed them.
    whole: Option<Environment>,
}

impl<'a> Walker<'a> {
    #[inline(always)]
    pub(super) fn opening(
        value: &'a dyn Any,
        boxed: fn(&dyn Any) -> Box<dyn Any>,
        outer: &'a Environment,
    ) -> Self {
        Self(Mode::Opening(Opening { value, boxed, outer, whole: None }))
    }

    pub(super) fn closing(forbidden: Option<Forbidden>) -> Self {
        Self(Mode::Closing(Box::new(Closing::new(forbidden))))
    }

    pub(super) fn has_found(&self) -> bool {
        matches!(&self.0, Mode::Closing(closing) if closing.has_found)
    }

    fn state(&mut self) -> &mut Closing {
        let Mode::Closing(closing) = &mut self.0 else { unreachable!("a walk keeps its mode") };
        closing
    }

    /// One of several fields, walked. It notes in `is_changed` whether that made a difference.
    #[inline(always)]
    pub fn field<T: Scoped>(&mut self, field: &T, is_changed: &mut bool) -> T {
        let walked = field.walked(self);
        *is_changed |= walked.is_some();
        walked.unwrap_or_else(|| field.clone())
    }

    /// Walks the fields in a cell, unless its note says that they hold nothing of interest.
    #[inline(always)]
    pub fn cell<T: 'static>(
        &mut self,
        cell: &Rc<T>,
        fields: impl FnOnce(&T, &mut Self) -> Option<T>,
    ) -> Option<Rc<T>> {
        let note = Rc::count(cell).note();
        let outer = match &mut self.0 {
            Mode::Opening(_) if note != LOOSE => return None,
            Mode::Opening(_) => None,
            Mode::Closing(_) if note & GROUND != 0 => return None,
            Mode::Closing(closing) => Some(closing.enter_cell(Rc::count(cell))?),
        };
        let walked = ensure_stack("substitution", || fields(cell, self)).map(Rc::new);
        if let Some(outer) = outer {
            let (old, new) = (Rc::count(cell), walked.as_ref().map(Rc::count));
            self.state().leave_cell(outer, old, new, &|| Box::new(cell.clone()));
        }
        walked
    }

    /// What takes the place of a variable.
    #[inline]
    pub fn variable<T: Sort>(&mut self, variable: &Variable) -> Option<T> {
        match &mut self.0 {
            Mode::Opening(opening) => {
                Some(match variable.index()?.checked_sub(1).map(|index| opening.outer.get(index)) {
                    None => typed(opening.value),
                    Some(Ok(value)) => typed(value),
                    // Only a map compares keys that are still under their binders.
                    Some(Err(beyond)) => T::from_bound(Variable::bound(beyond)),
                })
            }
            Mode::Closing(closing) => closing.variable(variable).map(T::from_bound),
        }
    }

    /// What takes the place of an unknown.
    pub fn unknown<T: Scoped>(
        &mut self,
        unknown: &Lvar<T>,
        variant: fn(Lvar<T>) -> T,
    ) -> Option<T> {
        let Mode::Closing(closing) = &mut self.0 else { return None };
        closing.summary.leave_open(0);
        let Some(value) = unknown.get() else {
            if let Some(forbidden) = closing.forbidden.filter(|it| it.restricts_unknowns) {
                scope::make_older(unknown, forbidden.oldest, variant);
            }
            return None;
        };
        let address = Rc::value_ptr(&unknown.0).addr();
        if !closing.unknowns.insert(address) {
            return None;
        }
        let walked = ensure_stack("substitution", || value.walked(self));
        self.state().unknowns.remove(&address);
        walked
    }

    #[inline]
    pub(super) fn abstraction<T, U>(&mut self, inner: &Abs<T, U>) -> Option<Abs<T, U>> {
        let Mode::Opening(opening) = &mut self.0 else { return self.close_within(inner) };
        if Rc::count(&inner.0).note() != LOOSE {
            return None;
        }
        let Body::Indexed(body, _) = &*inner.0.body.borrow() else { return None };
        let whole = opening
            .whole
            .get_or_insert_with(|| opening.outer.pushed((opening.boxed)(opening.value)));
        Some(Abs::of(
            inner.name(),
            inner.0.vtable,
            Body::Indexed((inner.0.vtable.clone)(body), whole.clone()),
        ))
    }

    #[inline(never)]
    fn close_within<T, U>(&mut self, inner: &Abs<T, U>) -> Option<Abs<T, U>> {
        let (closing, count, vtable) = (self.state(), Rc::count(&inner.0), inner.0.vtable);
        // With nothing to look for, the walk has come to index this very abstraction.
        if closing.oldest != i64::MAX
            && (count.note() & GROUND != 0 || inner.0.born < closing.oldest)
        {
            if count.note() & GROUND == 0 {
                closing.summary.leave_open(inner.0.born);
            }
            return None;
        }
        let named = match &*inner.0.body.borrow() {
            Body::Named(variable, body) => Some((variable.clone(), (vtable.clone)(body))),
            Body::Indexed(..) => None,
        };
        let was_named = named.is_some();
        let (variable, body) = named.unwrap_or_else(|| {
            let variable = Variable::unwatched(Default::default());
            let body = inner.at(&variable);
            (variable, body)
        });
        let (level, oldest, outer) = (
            closing.depth,
            closing.oldest,
            std::mem::replace(&mut closing.summary, Summary::NOTHING),
        );
        let hidden = closing.levels.insert(variable.stamp(), level);
        (closing.depth, closing.oldest) = (level + 1, oldest.min(variable.stamp()));
        let body = ensure_stack("substitution", || (vtable.walked)(&body, self)).unwrap_or(body);

        let closing = self.state();
        (closing.depth, closing.oldest) = (level, oldest);
        match hidden {
            Some(hidden) => closing.levels.insert(variable.stamp(), hidden),
            None => closing.levels.remove(&variable.stamp()),
        };
        let (summary, body) = (
            std::mem::replace(&mut closing.summary, outer),
            Body::Indexed(body, Environment::default()),
        );
        if summary.outermost_level < level {
            closing.summary = outer.and(summary);
            let loose = Abs::of(inner.name(), vtable, body);
            Rc::count(&loose.0).set_note(LOOSE);
            return Some(loose);
        }
        closing.summary = outer.and(summary.without_levels());
        if !summary.is_open() {
            count.set_note(count.note() | GROUND);
        }
        if was_named {
            inner.0.body.replace(body);
        }
        None
    }
}
