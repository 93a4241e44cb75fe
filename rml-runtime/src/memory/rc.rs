//! The counted pointer.

use std::alloc::Layout;
use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::marker::PhantomData;
use std::mem::ManuallyDrop;
use std::ops::Deref;
use std::ptr::NonNull;

use super::release::release;
use super::stack::ensure_stack;
use super::{Count, pool};

/// A shared, immutable value behind one word.
///
/// Unlike [`std::rc::Rc`] it has no weak count, comes from a per-thread pool,
/// and drops, compares and hashes structures of any depth.
#[repr(transparent)]
pub struct Rc<T: 'static> {
    cell: NonNull<Counted<T>>,
    owns: PhantomData<T>,
}

#[repr(C)]
struct Counted<T> {
    count: Count,
    value: T,
}

impl<T> Rc<T> {
    /// Moves `value` into a new cell.
    #[inline(always)]
    pub fn new(value: T) -> Self {
        let cell = pool::allocate(Layout::new::<Counted<T>>()).cast::<Counted<T>>();
        // SAFETY: the cell is fresh and has this layout.
        unsafe { cell.write(Counted { count: Count::one(), value }) };
        Self { cell, owns: PhantomData }
    }

    /// Whether both point at the same cell.
    #[inline(always)]
    pub fn ptr_eq(this: &Self, other: &Self) -> bool {
        this.cell == other.cell
    }

    /// The value: moved out if this is its only owner, and cloned otherwise.
    #[inline(always)]
    pub fn unwrap_or_clone(this: Self) -> T
    where
        T: Clone,
    {
        if this.count().is_one() {
            // SAFETY: there is no other owner.
            unsafe { Self::take_value(Self::into_raw(this)) }
        } else {
            let value = T::clone(&this);
            // There was another owner. Had `clone` somehow ended it, the cell would only leak.
            let _ = Self::into_orphan(this);
            value
        }
    }

    /// The value for changing, after copying it if it is shared.
    #[inline]
    pub(crate) fn make_mut(this: &mut Self) -> &mut T
    where
        T: Clone,
    {
        if !this.count().is_one() {
            *this = Self::new(T::clone(this));
        }
        this.count().set_note(0);
        // SAFETY: `this` is the only owner, and is borrowed exclusively.
        unsafe { &mut *Self::value_ptr(this) }
    }

    #[inline(always)]
    pub(crate) fn value_ptr(this: &Self) -> *mut T {
        // SAFETY: the cell is alive while it has an owner.
        unsafe { &raw mut (*this.cell.as_ptr()).value }
    }

    #[inline(always)]
    pub(crate) fn count(&self) -> &Count {
        // SAFETY: the cell is alive while it has an owner.
        unsafe { &(*self.cell.as_ptr()).count }
    }

    /// The cell, which starts with its [`Count`] and still counts this owner.
    #[inline(always)]
    pub(crate) fn into_raw(this: Self) -> NonNull<u8> {
        ManuallyDrop::new(this).cell.cast()
    }

    /// # Safety
    /// `cell` came from `into_raw` at this type, and is given back once.
    #[inline(always)]
    pub(crate) unsafe fn from_raw(cell: NonNull<u8>) -> Self {
        Self { cell: cell.cast(), owns: PhantomData }
    }

    /// Gives up this owner. If it was the last, the caller must destroy the cell.
    #[inline(always)]
    pub(crate) fn into_orphan(this: Self) -> Option<NonNull<u8>> {
        let this = ManuallyDrop::new(this);
        this.count().decrement().then(|| this.cell.cast())
    }

    /// Frees a cell and returns what it held.
    ///
    /// # Safety
    /// `cell` is a cell of this type that nobody else owns.
    #[inline(always)]
    pub(crate) unsafe fn take_value(cell: NonNull<u8>) -> T {
        // SAFETY: the caller's promise; the value is read once, before the cell goes.
        unsafe {
            let value = (&raw const (*cell.cast::<Counted<T>>().as_ptr()).value).read();
            pool::free(cell, Layout::new::<Counted<T>>());
            value
        }
    }

    /// # Safety
    /// As for `take_value`.
    #[inline(always)]
    unsafe fn destroy(cell: NonNull<u8>) {
        // SAFETY: the caller's promise.
        unsafe {
            cell.cast::<Counted<T>>().drop_in_place();
            pool::free(cell, Layout::new::<Counted<T>>());
        }
    }

    /// # Safety
    /// As for `take_value`.
    #[inline(never)]
    unsafe extern "C" fn drop_slow(cell: NonNull<u8>) {
        // SAFETY: nobody else can reach the cell, and `T` borrows nothing.
        unsafe { release(cell, Self::destroy) }
    }
}

impl<T> Clone for Rc<T> {
    #[inline(always)]
    fn clone(&self) -> Self {
        self.count().increment();
        Self { cell: self.cell, owns: PhantomData }
    }
}

impl<T> Drop for Rc<T> {
    #[inline(always)]
    fn drop(&mut self) {
        if self.count().decrement() {
            // SAFETY: this was the last owner.
            unsafe { Self::drop_slow(self.cell.cast()) }
        }
    }
}

impl<T> Deref for Rc<T> {
    type Target = T;

    #[inline(always)]
    fn deref(&self) -> &T {
        // SAFETY: the cell is alive, and changes only through its one exclusive owner.
        unsafe { &*Self::value_ptr(self) }
    }
}

impl<T> AsRef<T> for Rc<T> {
    fn as_ref(&self) -> &T {
        self
    }
}

impl<T> From<T> for Rc<T> {
    fn from(value: T) -> Self {
        Self::new(value)
    }
}

/// A cell equals itself without being read, even if it holds a NaN.
impl<T: PartialEq> PartialEq for Rc<T> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        Self::ptr_eq(self, other) || ensure_stack("=", move || **self == **other)
    }
}

impl<T: Eq> Eq for Rc<T> {}

impl<T: PartialOrd> PartialOrd for Rc<T> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        if Self::ptr_eq(self, other) {
            return Some(Ordering::Equal);
        }
        ensure_stack("comparison", move || T::partial_cmp(self, other))
    }
}

impl<T: Ord> Ord for Rc<T> {
    fn cmp(&self, other: &Self) -> Ordering {
        if Self::ptr_eq(self, other) {
            return Ordering::Equal;
        }
        ensure_stack("comparison", move || T::cmp(self, other))
    }
}

impl<T: Hash> Hash for Rc<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        ensure_stack("hash", move || T::hash(self, state));
    }
}

impl<T: fmt::Debug> fmt::Debug for Rc<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        ensure_stack("show", move || T::fmt(self, f))
    }
}

impl<T: fmt::Display> fmt::Display for Rc<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        ensure_stack("show", move || T::fmt(self, f))
    }
}
