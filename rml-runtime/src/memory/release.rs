//! Frees structures of any depth in bounded stack.
//!
//! Dropping a long chain by recursion would overflow the stack. So destructors recurse only within a
//! band of the stack, which costs them one comparison and no counting. The first one that finds
//! itself outside moves the band to where it is, and becomes the owner of a queue, on which cells
//! wait that leave the band again. If the band had room for two more releases:
//!
//! ```text
//! a -> b -> c -> d -> e -> f -> g
//! a, b       go by recursion
//! c          owns the queue: c, d and e go, and f waits
//! f, g       go when the owner takes f from the queue
//! ```
//!
//! So releases take at most two bands of stack, and the queue is empty when its owner returns.
//!
//! Nothing unwinds out of a release, and its callers say so by `extern "C"`.
//! Otherwise every drop in generated code needs a way to clean up, which costs
//! a tenth of the speed where panics unwind.

use std::cell::{Cell, RefCell};
use std::mem::ManuallyDrop;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::ptr::NonNull;

use super::stack::stack_pointer;
use super::threads::hot_local;

const BAND: usize = 16 * 1024;
/// The start of a band in which no stack lies.
const NOWHERE: usize = usize::MAX - BAND;

/// Drops the contents of a cell and frees it.
pub(crate) type Destroy = unsafe fn(NonNull<u8>);

type Queue = Vec<(NonNull<u8>, Destroy)>;

hot_local! {
    static BAND_START: Cell<usize> = Cell::new(NOWHERE);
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
    if stack_pointer().wrapping_sub(BAND_START.get()) >= BAND {
        // SAFETY: the caller's promise.
        return unsafe { release_through_queue(cell, destroy) };
    }

    // SAFETY: the caller's promise.
    unsafe { destroy_without_unwinding(cell, destroy) };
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
    let is_queued = WAITING.with(|waiting| {
        waiting.borrow_mut().as_mut().map(|queue| queue.push((cell, destroy))).is_some()
    });
    if is_queued {
        return;
    }
    WAITING.with(|waiting| waiting.replace(Some(Queue::new())));
    BAND_START.set(stack_pointer().wrapping_sub(BAND / 2));
    let mut next = Some((cell, destroy));
    while let Some((cell, destroy)) = next {
        // SAFETY: promised by the caller, or by whoever queued the cell, which is popped once.
        unsafe { destroy_without_unwinding(cell, destroy) };
        next = WAITING.with(|waiting| waiting.borrow_mut().as_mut()?.pop());
    }
    WAITING.with(|waiting| waiting.take());
    crate::memory::pool::reclaim_if_thread_ended();
}

/// Makes the next release on this thread end by looking at the pool.
pub(crate) fn take_slow_path_next() {
    BAND_START.set(NOWHERE);
}
