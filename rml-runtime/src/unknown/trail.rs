//! The trail: the record of bindings that backtracking undoes.
//!
//! If a mark were a position in the trail, entries could go only when no mark was left, and a long
//! run would keep every variable alive. So a mark is a time. A rule that succeeds owes the trail
//! nothing, and entries for variables that nobody else holds can be swept at any moment.
//!
//! ```text
//! bind X, mark() = 1, bind Y, bind Z     X at 0, Y at 1, Z at 2
//! X dies, and a sweep follows            Y at 1, Z at 2
//! undo(1)                                unbinds Z, then Y
//! ```
//!
//! Entries are in the order of their times, and every live variable that was bound during the
//! outermost open transaction has one.

use std::cell::{Cell, RefCell};
use std::mem::ManuallyDrop;
use std::ptr::NonNull;

use super::Lvar;
use crate::memory::{Count, Rc};
use crate::value::Fail;

const FIRST_CAPACITY: usize = 512;

/// A moment to come back to. Generated code holds it as it does an `int`.
type Mark = i64;

/// An owner of a variable of any type.
struct Entry {
    time: Mark,
    cell: NonNull<u8>,
    release: unsafe fn(NonNull<u8>, Binding),
}

#[derive(PartialEq)]
enum Binding {
    Keep,
    Undo,
}

thread_local! {
    static NOW: Cell<Mark> = const { Cell::new(0) };
    static IN_TRANSACTION: Cell<bool> = const { Cell::new(false) };
    // The outermost transaction frees it, so it needs no destructor and is always there.
    static ENTRIES: ManuallyDrop<RefCell<Vec<Entry>>> =
        const { ManuallyDrop::new(RefCell::new(Vec::new())) };
}

impl Entry {
    fn new<T>(variable: Lvar<T>, time: Mark) -> Self {
        /// # Safety
        /// `cell` came from an `Lvar<T>` and is given back once.
        unsafe fn release<T: 'static>(cell: NonNull<u8>, binding: Binding) {
            // SAFETY: the caller's promise.
            let variable = Lvar::<T>(unsafe { Rc::from_raw(cell) });
            if binding == Binding::Undo {
                variable.0.take();
            }
        }
        Self { time, cell: Rc::into_raw(variable.0), release: release::<T> }
    }

    fn is_only_owner(&self) -> bool {
        // SAFETY: the entry keeps the cell alive, and a cell starts with its count.
        unsafe { self.cell.cast::<Count>().as_ref() }.is_one()
    }

    fn undo(self) {
        let entry = ManuallyDrop::new(self);
        // SAFETY: `new` paired the cell with this function, and `drop` will not run.
        unsafe { (entry.release)(entry.cell, Binding::Undo) }
    }
}

impl Drop for Entry {
    fn drop(&mut self) {
        // SAFETY: `new` paired the cell with this function.
        unsafe { (self.release)(self.cell, Binding::Keep) }
    }
}

/// Notes that `variable` has just been bound.
#[inline]
pub(crate) fn record<T>(variable: Lvar<T>) {
    if IN_TRANSACTION.get() {
        push(Entry::new(variable, NOW.replace(NOW.get() + 1)));
    }
}

#[inline]
fn push(entry: Entry) {
    if ENTRIES.with(|entries| entries.borrow().len() == entries.borrow().capacity()) {
        sweep();
    }
    ENTRIES.with(|entries| entries.borrow_mut().push(entry));
}

/// Drops the entries of dead variables, and leaves at least half of the room free.
#[cold]
fn sweep() {
    let mut kept = ENTRIES.with(|entries| entries.take());
    // One dead variable may hold another, older or newer, so sweep both ways.
    for _ in 0..2 {
        kept.retain(|entry| !entry.is_only_owner());
        kept.reverse();
    }
    kept.reserve(kept.len().max(FIRST_CAPACITY));
    ENTRIES.with(|entries| {
        // A destructor may have bound something meanwhile.
        kept.append(&mut entries.borrow_mut());
        entries.replace(kept);
    });
}

/// The present moment.
#[inline(always)]
pub fn mark() -> Mark {
    NOW.get()
}

/// Unbinds every variable bound since `mark`.
#[inline(always)]
pub fn undo(mark: Mark) {
    if NOW.get() != mark {
        undo_entries(mark);
    }
}

#[inline(never)]
fn undo_entries(mark: Mark) {
    let newest = || ENTRIES.with(|all| all.borrow_mut().pop_if(|entry| entry.time >= mark));
    while let Some(entry) = newest() {
        entry.undo();
    }
    NOW.set(mark);
}

/// Runs a call from Rust. If it fails or unwinds, it leaves no binding behind.
pub fn transaction<T>(call: impl FnOnce() -> Result<T, Fail>) -> Result<T, Fail> {
    raising_transaction(call)
}

/// Likewise, for a call that can raise.
#[inline]
pub fn raising_transaction<T, E>(call: impl FnOnce() -> Result<T, E>) -> Result<T, E> {
    let mut open = Transaction { undo_to: Some(mark()), nested: IN_TRANSACTION.replace(true) };
    let results = call()?;
    open.undo_to = None;
    Ok(results)
}

struct Transaction {
    undo_to: Option<Mark>,
    nested: bool,
}

impl Drop for Transaction {
    fn drop(&mut self) {
        if let Some(mark) = self.undo_to {
            undo(mark);
        }
        if !self.nested {
            IN_TRANSACTION.set(false);
            ENTRIES.with(|entries| entries.take());
        }
    }
}
