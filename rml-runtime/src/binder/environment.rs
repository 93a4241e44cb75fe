//! The values of the indices in a body: a stack with jump pointers, so a look-up takes logarithmic time.

use std::any::Any;

use crate::memory::Rc;

#[derive(Clone, Default)]
pub(super) struct Environment(Option<Rc<Entry>>);

struct Entry {
    value: Box<dyn Any>,
    below: Environment,
    /// Some entries further down, and how many.
    jump: (Environment, usize),
}

impl Environment {
    pub(super) fn pushed(&self, value: Box<dyn Any>) -> Self {
        // Two jumps of one length make one, as the digits of a skew binary number do.
        let joined = self.0.as_ref().and_then(|top| {
            let (next, length) = (&top.jump.0.0.as_ref()?.jump, top.jump.1);
            (next.1 == length).then(|| (next.0.clone(), 2 * length + 1))
        });
        Self(Some(Rc::new(Entry {
            value,
            below: self.clone(),
            jump: joined.unwrap_or_else(|| (self.clone(), 1)),
        })))
    }

    /// The value at `index` from the top, or else how far that is beyond the bottom.
    #[inline]
    pub(super) fn get(&self, mut index: usize) -> Result<&dyn Any, usize> {
        let mut entry = self.0.as_deref().ok_or(index)?;
        while index > 0 {
            let (next, length) = match &entry.jump {
                (far, length) if *length <= index => (far, *length),
                _ => (&entry.below, 1),
            };
            index -= length;
            entry = next.0.as_deref().ok_or(index)?;
        }
        Ok(&*entry.value)
    }
}

#[inline]
pub(super) fn typed<T: Clone + 'static>(value: &dyn Any) -> T {
    value.downcast_ref::<T>().expect("one variable is bound as two sorts").clone()
}
