//! The logical variable.

use std::cell::RefCell;
use std::hash::{Hash, Hasher};

use super::trail;
use crate::memory::Rc;
use crate::value::Fail;

/// `'a lvar`: a cell that is bound at most once, and unbound again by backtracking.
///
/// Clones are the same variable, and `==` compares identity.
pub struct Lvar<T: 'static>(pub(crate) Rc<RefCell<Option<T>>>);

impl<T> Lvar<T> {
    /// An unbound variable.
    #[inline]
    pub fn new() -> Self {
        Self(Rc::new(RefCell::new(None)))
    }

    /// What the variable is bound to.
    #[inline(always)]
    pub fn get(&self) -> Option<T>
    where
        T: Clone,
    {
        self.0.borrow().clone()
    }

    /// Binds the variable, or fails if it is bound already.
    #[inline]
    pub fn set(&self, value: T) -> Result<(), Fail> {
        match &mut *self.0.borrow_mut() {
            Some(_) => return Err(Fail),
            unbound => *unbound = Some(value),
        }
        trail::record(self.clone());
        Ok(())
    }
}

impl<T> Default for Lvar<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T> Clone for Lvar<T> {
    #[inline(always)]
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T> PartialEq for Lvar<T> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

impl<T> Eq for Lvar<T> {}

impl<T> Hash for Lvar<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        Rc::value_ptr(&self.0).hash(state);
    }
}
