//! Relations as values.

use std::ops::Deref;
use std::ptr;

use super::closure;

/// A relation held as a value. `F` is a function pointer that takes every
/// argument by reference. A [`Closure`](crate::Closure) gives one too.
///
/// ```
/// use rml_runtime::{Fail, Relation};
///
/// let double: Relation<fn(&i64) -> Result<i64, Fail>> = Relation::new(|n| Ok(n * 2));
/// assert_eq!(double(&4), Ok(8));
/// ```
#[derive(Clone, Copy)]
pub struct Relation<F> {
    function: F,
    origin: Origin,
}

/// Null for a Rust function, odd for a closure, whose number it holds, and otherwise the address of
/// a relation's name. That is its identity: rustc may merge or duplicate functions, but not statics.
#[derive(Clone, Copy, PartialEq)]
struct Origin(*const &'static str);

// SAFETY: it is a number, or a `&'static &'static str`.
unsafe impl Send for Origin {}
// SAFETY: likewise.
unsafe impl Sync for Origin {}

impl<F> Relation<F> {
    /// A Rust function as a relation.
    pub const fn new(function: F) -> Self {
        Self { function, origin: Origin(ptr::null()) }
    }

    #[doc(hidden)]
    #[inline(always)]
    pub const fn named(name: &'static &'static str, function: F) -> Self {
        Self { function, origin: Origin(name) }
    }

    pub(super) fn of_closure(number: usize, function: F) -> Self {
        Self { function, origin: Origin(ptr::without_provenance(number << 1 | 1)) }
    }

    #[inline(always)]
    fn closure_number(&self) -> Option<usize> {
        let address = self.origin.0.addr();
        (address & 1 != 0).then_some(address >> 1)
    }

    pub(crate) fn name(&self) -> Option<&'static str> {
        if self.closure_number().is_some() {
            return None;
        }
        // SAFETY: an even origin is null, or the reference that `named` was given.
        unsafe { self.origin.0.as_ref() }.copied()
    }
}

impl<F> Deref for Relation<F> {
    type Target = F;

    #[inline(always)]
    fn deref(&self) -> &F {
        if let Some(number) = self.closure_number() {
            closure::assert_alive(number);
        }
        &self.function
    }
}

impl<F: PartialEq> PartialEq for Relation<F> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.origin == other.origin && (!self.origin.0.is_null() || self.function == other.function)
    }
}
