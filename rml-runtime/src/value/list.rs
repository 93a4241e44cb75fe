//! The persistent list.

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};
use std::mem::ManuallyDrop;
use std::ptr::NonNull;

use crate::memory::Rc;
use crate::memory::release::release;
use crate::memory::stack::ensure_stack;

/// `'a list`: immutable and singly linked, with shared tails.
///
/// ```
/// use rml_runtime::List;
///
/// let list = List::cons(1, List::from([2, 3]));
/// assert_eq!(list.iter().sum::<i64>(), 6);
/// assert_eq!(list.to_string(), "[1, 2, 3]");
/// ```
#[repr(transparent)]
pub struct List<T: 'static>(ManuallyDrop<Option<Rc<Node<T>>>>);

type Node<T> = (T, List<T>);

impl<T> List<T> {
    /// The empty list.
    #[inline(always)]
    pub const fn new() -> Self {
        Self(ManuallyDrop::new(None))
    }

    /// `head :: tail`.
    #[inline(always)]
    pub fn cons(head: T, tail: Self) -> Self {
        Self(ManuallyDrop::new(Some(Rc::new((head, tail)))))
    }

    /// The head and the tail, unless the list is empty.
    #[inline(always)]
    pub fn split(&self) -> Option<&(T, Self)> {
        self.0.as_deref()
    }

    /// Like [`split`](Self::split), but moves the parts out if nothing shares them.
    #[inline(always)]
    pub fn into_split(self) -> Option<(T, Self)>
    where
        T: Clone,
    {
        Some(Rc::unwrap_or_clone(self.into_first()?))
    }

    /// Whether the list has no element.
    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.0.is_none()
    }

    /// Counts the elements.
    pub fn len(&self) -> usize {
        self.iter().count()
    }

    /// The elements, from the head on.
    #[inline]
    pub fn iter(&self) -> Iter<'_, T> {
        Iter(self)
    }

    #[inline(always)]
    pub(crate) fn first_cell(&self) -> Option<&Rc<Node<T>>> {
        self.0.as_ref()
    }

    pub(crate) fn from_cell(cell: Rc<Node<T>>) -> Self {
        Self(ManuallyDrop::new(Some(cell)))
    }

    /// The head and the tail for changing, after copying their cell if it is shared.
    #[inline]
    pub(crate) fn split_mut(&mut self) -> Option<&mut (T, Self)>
    where
        T: Clone,
    {
        self.0.as_mut().map(Rc::make_mut)
    }

    #[inline(always)]
    fn into_first(self) -> Option<Rc<Node<T>>> {
        ManuallyDrop::new(self).0.take()
    }

    /// Frees a cell, and in a loop those after it that nothing else owns.
    ///
    /// # Safety
    /// `cell` is a cell of a `List<T>` without an owner.
    #[inline(always)]
    unsafe fn destroy(mut cell: NonNull<u8>) {
        loop {
            // SAFETY: the caller's promise for the first cell, `into_orphan` for the others.
            let (head, tail) = unsafe { Rc::<Node<T>>::take_value(cell) };
            drop(head);
            match tail.into_first().and_then(Rc::into_orphan) {
                Some(next) => cell = next,
                None => return,
            }
        }
    }

    /// # Safety
    /// As for `destroy`.
    #[inline(never)]
    unsafe extern "C" fn release_orphan(cell: NonNull<u8>) {
        // SAFETY: nobody else can reach the cell, and `T` borrows nothing.
        unsafe { release(cell, Self::destroy) }
    }
}

impl<T> Drop for List<T> {
    #[inline(always)]
    fn drop(&mut self) {
        // SAFETY: the field is not used again.
        let first = unsafe { ManuallyDrop::take(&mut self.0) };
        if let Some(cell) = first.and_then(Rc::into_orphan) {
            // SAFETY: this was the last owner.
            unsafe { Self::release_orphan(cell) }
        }
    }
}

impl<T> Clone for List<T> {
    #[inline(always)]
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T> Default for List<T> {
    fn default() -> Self {
        Self::new()
    }
}

/// Builds a list from front to back.
pub struct Builder<T: 'static> {
    front: List<T>,
    /// The empty tail of the last cell of `front`.
    end: Option<NonNull<List<T>>>,
}

impl<T> Builder<T> {
    /// A builder without elements.
    #[inline(always)]
    pub const fn new() -> Self {
        Self { front: List::new(), end: None }
    }

    /// Adds an element after those pushed so far.
    #[inline(always)]
    pub fn push(&mut self, element: T) {
        let cell = Rc::new((element, List::new()));
        // SAFETY: the cell is alive, and stays so as a part of `front`.
        let end = unsafe { NonNull::new_unchecked(&raw mut (*Rc::value_ptr(&cell)).1) };
        self.attach(List(ManuallyDrop::new(Some(cell))));
        self.end = Some(end);
    }

    /// The pushed elements, followed by `tail`.
    #[inline(always)]
    pub fn finish(mut self, tail: List<T>) -> List<T> {
        self.attach(tail);
        self.front
    }

    #[inline(always)]
    fn attach(&mut self, tail: List<T>) {
        match self.end {
            // SAFETY: nobody else has seen the cells of `front`; the list overwritten is empty.
            Some(end) => unsafe { end.write(tail) },
            None => std::mem::forget(std::mem::replace(&mut self.front, tail)),
        }
    }
}

impl<T> Default for Builder<T> {
    fn default() -> Self {
        Self::new()
    }
}

/// `a :: b :: c :: tail`.
pub fn prepend<T, const N: usize>(elements: [T; N], tail: List<T>) -> List<T> {
    elements.into_iter().rev().fold(tail, |tail, head| List::cons(head, tail))
}

/// The first cell, whose parts can be looked at before they are moved out.
#[inline(always)]
pub fn into_cell<T>(list: List<T>) -> Option<Rc<(T, List<T>)>> {
    list.into_first()
}

/// Undoes [`into_cell`].
#[inline(always)]
pub fn from_cell<T>(cell: Rc<(T, List<T>)>) -> List<T> {
    List(ManuallyDrop::new(Some(cell)))
}

/// The parts of `a :: b :: rest`, for one pattern to match.
#[inline(always)]
pub fn first_elements<T, const N: usize>(list: &List<T>) -> Option<([&T; N], &List<T>)> {
    let (first, rest) = list.split()?;
    let (mut elements, mut rest, mut index) = ([first; N], rest, 1);
    while index < N {
        let (element, tail) = rest.split()?;
        (elements[index], rest) = (element, tail);
        index += 1;
    }
    Some((elements, rest))
}

/// The parts of `[a, b]`, for one pattern to match.
#[inline(always)]
pub fn elements<T, const N: usize>(list: &List<T>) -> Option<[&T; N]> {
    match first_elements(list) {
        Some((elements, rest)) if rest.is_empty() => Some(elements),
        _ => None,
    }
}

/// The elements of a [`List`].
pub struct Iter<'a, T: 'static>(&'a List<T>);

impl<'a, T> Iterator for Iter<'a, T> {
    type Item = &'a T;

    #[inline]
    fn next(&mut self) -> Option<&'a T> {
        let (head, tail) = self.0.split()?;
        self.0 = tail;
        Some(head)
    }
}

impl<'a, T> IntoIterator for &'a List<T> {
    type Item = &'a T;
    type IntoIter = Iter<'a, T>;

    fn into_iter(self) -> Iter<'a, T> {
        self.iter()
    }
}

impl<T> FromIterator<T> for List<T> {
    fn from_iter<I: IntoIterator<Item = T>>(elements: I) -> Self {
        let mut front = Builder::new();
        for element in elements {
            front.push(element);
        }
        front.finish(Self::new())
    }
}

impl<T, const N: usize> From<[T; N]> for List<T> {
    #[inline]
    fn from(elements: [T; N]) -> Self {
        elements.into_iter().collect()
    }
}

impl<T> From<Vec<T>> for List<T> {
    fn from(elements: Vec<T>) -> Self {
        elements.into_iter().collect()
    }
}

impl<T: PartialEq> PartialEq for List<T> {
    fn eq(&self, other: &Self) -> bool {
        let (mut left, mut right) = (self, other);
        ensure_stack("=", move || {
            loop {
                match (&*left.0, &*right.0) {
                    (Some(a), Some(b)) if Rc::ptr_eq(a, b) => return true,
                    (Some(a), Some(b)) if a.0 == b.0 => (left, right) = (&a.1, &b.1),
                    (a, b) => return a.is_none() && b.is_none(),
                }
            }
        })
    }
}

impl<T: Eq> Eq for List<T> {}

impl<T: PartialOrd> PartialOrd for List<T> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        ensure_stack("comparison", move || self.iter().partial_cmp(other))
    }
}

impl<T: Ord> Ord for List<T> {
    fn cmp(&self, other: &Self) -> Ordering {
        ensure_stack("comparison", move || self.iter().cmp(other))
    }
}

impl<T: Hash> Hash for List<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_usize(self.len());
        ensure_stack("hash", move || {
            for element in self {
                element.hash(state);
            }
        });
    }
}
