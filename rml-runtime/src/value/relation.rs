//! Relations as values.

use std::ops::Deref;

/// A relation held as a value. `F` is a function pointer that takes every
/// argument by reference.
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
    /// Its address is the identity: rustc may merge or duplicate functions, but not statics.
    pub(crate) name: Option<&'static &'static str>,
}

impl<F> Relation<F> {
    /// A Rust function as a relation.
    pub const fn new(function: F) -> Self {
        Self { function, name: None }
    }

    #[doc(hidden)]
    #[inline(always)]
    pub const fn named(name: &'static &'static str, function: F) -> Self {
        Self { function, name: Some(name) }
    }
}

impl<F> Deref for Relation<F> {
    type Target = F;

    #[inline(always)]
    fn deref(&self) -> &F {
        &self.function
    }
}

impl<F: PartialEq> PartialEq for Relation<F> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        match (self.name, other.name) {
            (Some(a), Some(b)) => std::ptr::eq(a, b),
            (None, None) => self.function == other.function,
            _ => false,
        }
    }
}
