//! Unknowns: parts of a term that unification fills in later, and the trail that unbinds them.
//!
//! A datatype that can hold an unknown has a variant with an [`Lvar`]. Within a call from Rust,
//! every binding is on the trail, and whoever handles a failure undoes it. Terms may be cyclic.
//! Every cycle passes through an `Lvar`, and each walk keeps a visited set, so all of them end.

mod containers;
mod equality;
mod lvar;
mod occurs;
mod resolver;
mod trail;
mod unifier;

pub(crate) use equality::keep_while_comparing;
pub use equality::{cells_agree, is_bound_to, out_of_line, variables_agree};
pub use lvar::Lvar;
pub use occurs::Search;
pub use resolver::{Resolver, resolve};
pub use trail::{mark, raising_transaction, transaction, undo};
pub use unifier::Unifier;

use std::mem::ManuallyDrop;

use crate::memory::Rc;
use crate::value::Fail;

/// A walk remembers where it has been only after this many steps, which few walks take.
const UNTRACKED_STEPS: usize = 500;

/// A type whose values can be unified. The defaults suit one that holds no unknowns.
pub trait Unify: Clone + PartialEq + 'static {
    #[doc(hidden)]
    #[inline]
    fn unify(&self, other: &Self, _: &mut Unifier) -> bool {
        self == other
    }

    #[doc(hidden)]
    #[inline]
    fn mentions(&self, _: &mut Search) -> bool {
        false
    }

    /// The value without bound unknowns, if that is another.
    #[doc(hidden)]
    #[inline]
    fn resolved(&self, _: &mut Resolver) -> Option<Self> {
        None
    }

    #[doc(hidden)]
    #[inline]
    fn is_unbound(&self) -> bool {
        false
    }
}

/// A datatype with the variant `Unknown`.
pub trait Open: Unify {
    /// Whether it is declared `cyclic`.
    const IS_CYCLIC: bool;

    /// The variant, around `variable`.
    fn from_variable(variable: Lvar<Self>) -> Self;

    /// What the variant holds.
    fn variable(&self) -> Option<&Lvar<Self>>;

    /// Hears of each new unknown. Only a type that can hold the constant of a `forall` cares.
    #[inline(always)]
    fn created(_: &Lvar<Self>) {}

    /// Whether an unknown may stand for a term, as far as constants go.
    #[inline(always)]
    fn admits(_: &Lvar<Self>, _: &Self) -> bool {
        true
    }
}

/// A new unknown.
#[inline]
pub fn unknown<T: Open>() -> T {
    let variable = Lvar::new();
    T::created(&variable);
    T::from_variable(variable)
}

/// What `value` stands for: a constructor, or an unknown that is unbound.
#[inline(always)]
pub fn follow<T: Open>(value: T) -> T {
    let is_bound = value.variable().is_some_and(|variable| variable.0.borrow().is_some());
    if is_bound { follow_bindings(value) } else { value }
}

#[inline(never)]
fn follow_bindings<T: Open>(mut value: T) -> T {
    while let Some(next) = value.variable().and_then(Lvar::get) {
        value = next;
    }
    value
}

/// Whether `value` is an unknown that is unbound.
#[inline]
pub fn isvar<T: Unify>(value: &T) -> bool {
    value.is_unbound()
}

/// Whether the two are equal as they stand.
#[inline]
pub fn identical<T: PartialEq>(left: &T, right: &T) -> bool {
    left == right
}

/// Makes the two equal, even if that takes a cyclic term.
#[inline]
pub fn unify<T: Unify>(left: &T, right: &T) -> Result<(), Fail> {
    if left.unify(right, &mut Unifier::new(false)) { Ok(()) } else { Err(Fail) }
}

/// Makes the two equal, with the occurs check at every type that is not `cyclic`.
#[inline]
pub fn unify_finite<T: Unify>(left: &T, right: &T) -> Result<(), Fail> {
    if left.unify(right, &mut Unifier::new(true)) { Ok(()) } else { Err(Fail) }
}

/// Where a walk has been, and the bodies that it has opened, whose addresses must not come again.
#[derive(Default)]
struct Visited<T> {
    places: std::collections::BTreeSet<T>,
    bodies: Vec<Box<dyn std::any::Any>>,
}

/// That of a walk which may be long. Most are short, and then pay one test to drop it.
struct LazyVisited<T>(ManuallyDrop<Option<Box<Visited<T>>>>);

impl<T: Ord + Default> LazyVisited<T> {
    const NONE: Self = Self(ManuallyDrop::new(None));

    /// Returns whether it is new.
    #[cold]
    fn insert(&mut self, place: T) -> bool {
        self.0.get_or_insert_default().places.insert(place)
    }

    fn keep(&mut self, body: Box<dyn std::any::Any>) {
        if let Some(visited) = &mut *self.0 {
            visited.bodies.push(body);
        }
    }
}

impl<T> Drop for LazyVisited<T> {
    #[inline(always)]
    fn drop(&mut self) {
        #[cold]
        #[inline(never)]
        fn free<T>(_: Box<Visited<T>>) {}

        if let Some(visited) = self.0.take() {
            free(visited);
        }
    }
}

fn address<T>(value: &T) -> usize {
    std::ptr::from_ref(value).addr()
}

fn identity<T>(variable: &Lvar<T>) -> usize {
    Rc::value_ptr(&variable.0).addr()
}
