//! Per-thread free lists of small cells, one list for each size in words.
//!
//! Rules make and drop cells all the time, and a library cannot choose its user's allocator. So
//! allocating pops a list, and freeing pushes. An empty list is refilled from a chunk.
//!
//! ```text
//! free[3]: a -> b      allocate 24 bytes: gives a, leaves b      free c: c -> b
//! ```
//!
//! Every cell that was carved from a chunk is in use, on the list of its size, or in the depot. The
//! depot gets the lists when the thread ends, and from then on each cell as it is released.

use std::alloc::{self, Layout};
use std::cell::Cell;
use std::ptr::{self, NonNull};

use super::depot::{self, CLASSES, Link, Stock, WORD, from_system};
use super::threads;

const IS_USED: bool = threads::LOCALS_LAST && !cfg!(feature = "no-pool");
const LARGEST: usize = (CLASSES - 1) * WORD;
/// How many bytes one refill puts on a list.
const RUN: usize = 2048;
/// After so many refills, giving the cells back takes noticeable time.
const MANY_REFILLS: usize = 500;

struct Pool {
    free: [Cell<Link>; CLASSES],
    uncarved: Cell<Stock>,
    refills: Cell<usize>,
    thread_ended: Cell<bool>,
}

struct AtThreadEnd;

// Without a destructor it needs no check on access, and outlives the thread-locals that hold values.
threads::hot_local! {
    static POOL: Pool = Pool {
        free: [const { Cell::new(ptr::null_mut()) }; CLASSES],
        uncarved: Cell::new(Stock::NONE),
        refills: Cell::new(0),
        thread_ended: Cell::new(false),
    };
}

thread_local! {
    static AT_THREAD_END: AtThreadEnd = const { AtThreadEnd };
}

#[inline(always)]
fn size_class(layout: Layout) -> Option<usize> {
    let pooled = IS_USED && layout.size() <= LARGEST && layout.align() <= WORD;
    pooled.then(|| layout.size().div_ceil(WORD))
}

/// In a very large function LLVM takes every call for cold, and inlines `with` only if it does next to nothing.
#[inline(always)]
fn with_list<T>(class: usize, access: impl FnOnce(&Cell<Link>) -> T) -> T {
    let pool = POOL.with(ptr::from_ref);
    // SAFETY: the pool has no destructor, and only a destructor could free it during this call.
    access(unsafe { &(*pool).free[class] })
}

/// Uninitialised memory for a `layout` that is not empty.
#[inline(always)]
pub(crate) fn allocate(layout: Layout) -> NonNull<u8> {
    let Some(class) = size_class(layout) else { return from_system(layout) };
    let cell = match NonNull::new(with_list(class, Cell::get)) {
        Some(cell) => cell,
        None => refill(class),
    };
    // SAFETY: a free cell starts with a link.
    let next = unsafe { cell.cast::<Link>().read() };
    with_list(class, |list| list.set(next));
    cell
}

/// # Safety
/// `cell` came from `allocate(layout)` on this thread and is not used again.
#[inline(always)]
pub(crate) unsafe fn free(cell: NonNull<u8>, layout: Layout) {
    match size_class(layout) {
        Some(class) => {
            let next = with_list(class, |list| list.replace(cell.as_ptr()));
            // SAFETY: the cell is ours again, and has room for an aligned word.
            unsafe { cell.cast::<Link>().write(next) }
        }
        // SAFETY: `allocate` took it from the system with this layout.
        None => unsafe { alloc::dealloc(cell.as_ptr(), layout) },
    }
}

/// A new list of free cells of `class` words. The ABI says that it cannot unwind, as `release` explains.
#[cold]
#[inline(never)]
extern "C" fn refill(class: usize) -> NonNull<u8> {
    POOL.with(|pool| {
        if pool.thread_ended.get() {
            let cell = pool.carve(class, 1);
            pool.give_back();
            return cell;
        }
        if !cfg!(rml_standalone) {
            pool.refills.set(pool.refills.get().saturating_add(1));
            // Registers the destructor.
            let _ = AT_THREAD_END.try_with(|_| ());
        }
        let left_over = depot::take(class).and_then(|stock| NonNull::new(stock.first));
        left_over.unwrap_or_else(|| pool.carve(class, RUN / (class * WORD)))
    })
}

impl Pool {
    /// A list of at least one and at most `most` new cells.
    fn carve(&self, class: usize, most: usize) -> NonNull<u8> {
        let size = class * WORD;
        while self.uncarved.get().bytes < size {
            let Stock { first, bytes } = self.uncarved.replace(depot::take_uncarved());
            if bytes > 0 {
                // SAFETY: what is too small for this class is a free cell of another.
                unsafe { first.cast::<Link>().write(self.free[bytes / WORD].replace(first)) };
            }
        }
        let Stock { first, bytes } = self.uncarved.get();
        let count = most.min(bytes / size);
        // SAFETY: these `count` cells lie in the uncarved end of a chunk, which only we have.
        unsafe {
            self.uncarved
                .set(Stock { first: first.add(count * size), bytes: bytes - count * size });
            for index in 1..=count {
                let next = if index == count { ptr::null_mut() } else { first.add(index * size) };
                first.add((index - 1) * size).cast::<Link>().write(next);
            }
            NonNull::new_unchecked(first)
        }
    }

    fn give_back(&self) {
        if cfg!(rml_standalone) {
            return;
        }
        for (class, list) in self.free.iter().enumerate() {
            // SAFETY: these cells are free, and no longer ours.
            unsafe { depot::give_cells(class, list.replace(ptr::null_mut())) };
        }
        // SAFETY: likewise.
        unsafe { depot::give_uncarved(self.uncarved.replace(Stock::NONE)) };
    }
}

/// After the thread's end, no later chance may come to give back what has been freed.
pub(crate) fn reclaim_if_thread_ended() {
    if IS_USED {
        POOL.with(|pool| {
            if pool.thread_ended.get() {
                pool.give_back();
            }
        });
    }
}

impl Drop for AtThreadEnd {
    fn drop(&mut self) {
        // When the process ends with the thread, sorting its cells would be wasted.
        if POOL.with(|pool| pool.refills.get()) > MANY_REFILLS && threads::is_main() {
            return;
        }
        POOL.with(|pool| pool.thread_ended.set(true));
        // Other thread-locals may still hold values; their release gives those back.
        crate::memory::release::always_take_slow_path();

        reclaim_if_thread_ended();
    }
}
