//! Values of an extern type that is declared with Rust traits.

use std::ops::Deref;

/// Holds an extern type that is declared `with` Rust traits. Generated code could not give the
/// type of another crate [`Show`](crate::Show), [`Read`](crate::Read) and the like.
///
/// It is shown by `Debug` if `DEBUG` is set, and otherwise by `Display`.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[repr(transparent)]
pub struct Extern<T, const DEBUG: bool = false>(pub T);

impl<T, const DEBUG: bool> From<T> for Extern<T, DEBUG> {
    #[inline]
    fn from(value: T) -> Self {
        Self(value)
    }
}

impl<T, const DEBUG: bool> Deref for Extern<T, DEBUG> {
    type Target = T;

    #[inline]
    fn deref(&self) -> &T {
        &self.0
    }
}
