//! The mutable array.

use std::cell::RefCell;

use super::Fail;
use crate::memory::Rc;

/// `'a array`: a fixed number of mutable slots, shared by all its clones.
///
/// Backtracking does not undo an update.
#[derive(PartialEq, Eq)]
pub struct Array<T: 'static>(pub(crate) Rc<RefCell<Box<[T]>>>);

impl<T> Array<T> {
    /// The number of slots.
    #[inline]
    pub fn len(&self) -> usize {
        self.0.borrow().len()
    }

    /// Whether there is no slot.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The element at `index`, counted from 0.
    #[inline]
    pub fn get(&self, index: usize) -> Option<T>
    where
        T: Clone,
    {
        self.0.borrow().get(index).cloned()
    }

    /// Replaces the element at `index`, or fails if there is none.
    #[inline]
    pub fn set(&self, index: usize, element: T) -> Result<(), Fail> {
        // The old element is dropped after the borrow has ended.
        let _old = std::mem::replace(self.0.borrow_mut().get_mut(index).ok_or(Fail)?, element);
        Ok(())
    }

    /// A copy of the present elements.
    pub fn to_vec(&self) -> Vec<T>
    where
        T: Clone,
    {
        self.0.borrow().to_vec()
    }
}

impl<T> Clone for Array<T> {
    #[inline]
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T> From<Vec<T>> for Array<T> {
    fn from(elements: Vec<T>) -> Self {
        Self(Rc::new(RefCell::new(elements.into())))
    }
}

impl<T> FromIterator<T> for Array<T> {
    fn from_iter<I: IntoIterator<Item = T>>(elements: I) -> Self {
        Vec::from_iter(elements).into()
    }
}
