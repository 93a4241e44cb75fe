//! The immutable vector.

use std::ops::Deref;

use crate::memory::Rc;

/// `'a vector`: a shared, immutable slice.
#[derive(PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Vector<T: 'static>(pub(crate) Rc<Vec<T>>);

impl<T: Clone> Vector<T> {
    /// The elements for changing, after copying them if they are shared.
    #[inline]
    pub(crate) fn make_mut(&mut self) -> &mut Vec<T> {
        Rc::make_mut(&mut self.0)
    }
}

impl<T> Clone for Vector<T> {
    #[inline]
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T> Deref for Vector<T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        &self.0
    }
}

impl<T> From<Vec<T>> for Vector<T> {
    fn from(elements: Vec<T>) -> Self {
        Self(Rc::new(elements))
    }
}

impl<T> FromIterator<T> for Vector<T> {
    fn from_iter<I: IntoIterator<Item = T>>(elements: I) -> Self {
        Vec::from_iter(elements).into()
    }
}
