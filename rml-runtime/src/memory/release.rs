//! Frees structures of any depth in bounded stack.
//!
//! Dropping a long chain by recursion would overflow the stack. So destructors recurse only up to
//! `MAX_DEPTH`. The first one to get that deep starts counting afresh and becomes the owner of a
//! queue, on which deeper cells wait. If `MAX_DEPTH` were 2:
//!
//! ```text
//! a -> b -> c -> d -> e -> f -> g
//! a, b       go by recursion
//! c          owns the queue: c, d and e go, and f waits
//! f, g       go when the owner takes f from the queue
//! ```
//!
//! So at most about twice `MAX_DEPTH` releases are open, and the queue is empty when its owner returns.
//!
//! Nothing unwinds out of a release, and its callers say so by `extern "C"`.
//! Otherwise every drop in generated code needs a way to clean up, which costs
//! a tenth of the speed where panics unwind.

use std::cell::{Cell, RefCell};
use std::mem::ManuallyDrop;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::ptr::NonNull;

use super::threads::hot_local;

const MAX_DEPTH: usize = 48;

/// Drops the contents of a cell and frees it.
pub(crate) type Destroy = unsafe fn(NonNull<u8>);

type Queue = Vec<(NonNull<u8>, Destroy)>;

hot_local! {
    static DEPTH: Cell<usize> = Cell::new(0);
}

thread_local! {
    // Is `None` between releases, so it needs no destructor and is always there.
    static WAITING: ManuallyDrop<RefCell<Option<Queue>>> =
        const { ManuallyDrop::new(RefCell::new(None)) };
}

/// # Safety
/// `destroy(cell)` must be sound, now or at any later time on this thread.
#[inline(always)]
pub(crate) unsafe fn release(cell: NonNull<u8>, destroy: Destroy) {
    let depth = DEPTH.get();
    if depth >= MAX_DEPTH {
        // SAFETY: the caller's promise.
        return unsafe { release_through_queue(cell, destroy) };
    }
    DEPTH.set(depth + 1);
    // SAFETY: the caller's promise.
    unsafe { destroy_without_unwinding(cell, destroy) };
    DEPTH.set(depth);
}

/// A panic in a user's destructor is reported by the hook, and goes no further.
///
/// # Safety
/// As for `release`.
#[inline(always)]
unsafe fn destroy_without_unwinding(cell: NonNull<u8>, destroy: Destroy) {
    // SAFETY: the caller's promise.
    let _ = catch_unwind(AssertUnwindSafe(move || unsafe { destroy(cell) }));
}

/// # Safety
/// As for `release`.
#[cold]
#[inline(never)]
unsafe fn release_through_queue(cell: NonNull<u8>, destroy: Destroy) {
    let has_owner = WAITING.with(|waiting| {
        let mut waiting = waiting.borrow_mut();
        let has_owner = waiting.is_some();
        waiting.get_or_insert_default().push((cell, destroy));
        has_owner
    });
    if has_owner {
        return;
    }
    let depth = DEPTH.replace(0);
    while let Some((cell, destroy)) = WAITING.with(|waiting| waiting.borrow_mut().as_mut()?.pop()) {
        // SAFETY: promised by whoever queued the cell, which is popped once.
        unsafe { destroy_without_unwinding(cell, destroy) };
    }
    WAITING.with(|waiting| waiting.take());
    DEPTH.set(depth);
    crate::memory::pool::reclaim_if_thread_ended();
}

/// Makes every later release on this thread end by looking at the pool.
pub(crate) fn always_take_slow_path() {
    DEPTH.set(MAX_DEPTH);
}
