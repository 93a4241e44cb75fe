//! Abstractions: terms under a binder, and their variables.
//!
//! Terms are locally nameless. *Closing* a body replaces a free variable by a de Bruijn index, and
//! *opening* replaces the index by a value.
//!
//! # The problem
//!
//! Each of the two walks the body. Done at once for each of n nested binders, that takes quadratic
//! time. So both are delayed. Closing only pairs the variable with the body, and the first opening
//! then indexes the whole nest in one walk. Opening stops at each inner abstraction, which keeps the
//! values in its environment, as an explicit substitution.
//!
//! # An example
//!
//! ```text
//! close y, then x, in APP(x, y)   Named(x, Named(y, APP(x, y)))          no walk
//! apply that to a: first index,   Indexed(Indexed(APP(#1, #0), []), [])  one walk for both
//!                  then open      Indexed(APP(#1, #0), [a])              stops at the inner binder
//! apply the result to b           APP(a, b)                              #0 is b, #1 is in [a]
//! ```
//!
//! # The invariant
//!
//! No rule and no Rust code sees a body but by opening it, so their terms hold no index outside an
//! abstraction. In `Indexed(body, environment)`, index 0 is the bound variable and index i + 1 is
//! entry i of the environment. Closing notes `LOOSE` on each cell that holds an index of a binder
//! around it, and `GROUND` on each that holds no free variable and no unknown. Opening enters only
//! loose cells and closing skips ground ones, so the rest of a term stays shared.

mod closing;
mod containers;
mod environment;
mod scope;
mod traits;
mod variable;
mod walker;

use std::any::Any;
use std::cell::RefCell;

use environment::Environment;
pub use scope::{
    admits, avoids, avoids_unknowns, body_avoids, body_avoids_unknowns, record_birth, seal,
    watched_constant,
};
pub use variable::{Variable, constant};
pub use walker::Walker;

use crate::memory::Rc;
use crate::value::Str;

/// A type whose values can stand under a binder. In a program with binders, every datatype is one.
pub trait Scoped: Clone + 'static {
    /// The value with its variables replaced, if that is another.
    #[doc(hidden)]
    #[inline(always)]
    fn walked(&self, _: &mut Walker<'_>) -> Option<Self> {
        None
    }
}

/// A datatype that has variables: the `T` of an [`Abs`].
pub trait Sort: Clone + 'static {
    #[doc(hidden)]
    fn from_bound(variable: Variable) -> Self;

    #[doc(hidden)]
    fn as_bound(&self) -> Option<&Variable>;
}

/// `t -> u`: a `U` in which a variable of type `T` is bound.
///
/// Equality, order and hashing ignore the names of bound variables.
pub struct Abs<T: 'static, U: 'static>(pub(crate) Rc<Binder<T, U>>);

pub(crate) struct Binder<T: 'static, U: 'static> {
    name: Str,
    /// It holds no variable that is newer.
    born: i64,
    /// Held here, so that using an abstraction needs no bounds.
    vtable: &'static Vtable<T, U>,
    body: RefCell<Body<U>>,
}

enum Body<U> {
    /// The variable is still free in it.
    Named(Variable, U),
    /// With the values of the indices that reach beyond this binder.
    Indexed(U, Environment),
}

struct Vtable<T, U> {
    from_bound: fn(Variable) -> T,
    as_bound: fn(&T) -> Option<&Variable>,
    walked: fn(&U, &mut Walker<'_>) -> Option<U>,
    clone: fn(&U) -> U,
    /// Copies a `T`.
    boxed: fn(&dyn Any) -> Box<dyn Any>,
}

impl<T: Sort, U: Scoped> Abs<T, U> {
    const VTABLE: Vtable<T, U> = Vtable {
        from_bound: T::from_bound,
        as_bound: T::as_bound,
        walked: U::walked,
        clone: U::clone,
        boxed: |value| Box::new(environment::typed::<T>(value)),
    };

    /// `|name| body(name)`. The closure is called once, with a new variable.
    pub fn new(name: impl Into<Str>, body: impl FnOnce(T) -> U) -> Self {
        let variable = Variable::new(name);
        Self::close(&variable, body(T::from_bound(variable.clone())))
    }

    /// Binds `variable` in `body`, in constant time. The abstraction keeps its name.
    pub fn close(variable: &Variable, body: U) -> Self {
        Self::of(variable.name(), &Self::VTABLE, Body::Named(variable.clone(), body))
    }
}

impl<T, U> Abs<T, U> {
    #[inline]
    fn of(name: Str, vtable: &'static Vtable<T, U>, body: Body<U>) -> Self {
        Self(Rc::new(Binder { name, born: variable::now(), vtable, body: RefCell::new(body) }))
    }

    /// What the bound variable was called. It may be empty, and need not be unique.
    pub fn name(&self) -> Str {
        self.0.name.clone()
    }

    /// The body, with `value` for the bound variable. Nothing is captured.
    #[inline]
    pub fn apply(&self, value: &T) -> U {
        let vtable = self.0.vtable;
        loop {
            if let Body::Indexed(body, environment) = &*self.0.body.borrow() {
                let walker = &mut Walker::opening(value, vtable.boxed, environment);
                return (vtable.walked)(body, walker).unwrap_or_else(|| (vtable.clone)(body));
            }
            Walker::closing(None).abstraction(self);
        }
    }

    /// A new variable that has the name of the bound one, and the body in terms of it.
    pub fn open(&self) -> (Variable, U) {
        let variable = Variable::new(self.name());
        let body = self.at(&variable);
        (variable, body)
    }

    /// Like `open`, but a body that was never opened is given as it is, with all that it shares.
    pub(crate) fn open_as_built(&self) -> (Variable, U) {
        if let Body::Named(variable, body) = &*self.0.body.borrow() {
            return (variable.clone(), (self.0.vtable.clone)(body));
        }
        let variable = Variable::unwatched(self.name());
        let body = self.at(&variable);
        (variable, body)
    }

    pub(crate) fn at(&self, variable: &Variable) -> U {
        self.apply(&(self.0.vtable.from_bound)(variable.clone()))
    }
}

impl<T, U> Clone for Abs<T, U> {
    #[inline(always)]
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

/// `abstraction(value)`. A constant without a name takes that of the first variable that it stands for.
#[inline]
pub fn apply<T, U>(abstraction: &Abs<T, U>, value: &T) -> U {
    if let Some(variable) = (abstraction.0.vtable.as_bound)(value) {
        variable.adopt(&abstraction.0.name);
    }
    abstraction.apply(value)
}

/// Binds a constant in `body`.
#[inline]
pub fn close<T: Sort, U: Scoped>(constant: &T, body: U) -> Abs<T, U> {
    Abs::close(
        constant.as_bound().expect("generated code closes only over its own constants"),
        body,
    )
}
