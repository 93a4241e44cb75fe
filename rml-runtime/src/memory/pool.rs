//! Per-thread free lists of small cells, one list for each size in words.
//!
//! Rules make and drop cells all the time, and a library cannot choose its user's allocator. So
//! allocating pops a list, and freeing pushes. An empty list is refilled from a chunk.
//!
//! ```text
//! free[3]: a -> b      allocate 24 bytes: gives a, leaves b      free c: c -> b
//! ```
//!
//! Every cell that was carved from a chunk is either in use or on the list of its size. The chunks
//! go back to the system once the thread has ended and its last cell is free.

use std::alloc::{self, Layout};
use std::cell::Cell;
use std::ptr::{self, NonNull};

const WORD: usize = 8;
const LARGEST: usize = 256;
/// How many bytes one refill puts on a list.
const RUN: usize = 2048;
const CHUNK: Layout = Layout::new::<[u64; 8192]>();

/// The first word of a free cell or of a chunk points at the next one.
type Link = *mut u8;

struct Pool {
    free: [Cell<Link>; LARGEST / WORD + 1],
    newest_chunk: Cell<Link>,
    /// Bytes at the end of the newest chunk that are not carved yet.
    uncarved: Cell<usize>,
    /// Cells in use or on a list.
    carved: Cell<usize>,
    thread_ended: Cell<bool>,
}

struct AtThreadEnd;

thread_local! {
    // Without a destructor it needs no check on access, and outlives the
    // thread-locals that hold values.
    static POOL: Pool = const {
        Pool {
            free: [const { Cell::new(ptr::null_mut()) }; LARGEST / WORD + 1],
            newest_chunk: Cell::new(ptr::null_mut()),
            uncarved: Cell::new(0),
            carved: Cell::new(0),
            thread_ended: Cell::new(false),
        }
    };
    static AT_THREAD_END: AtThreadEnd = const { AtThreadEnd };
}

#[inline(always)]
fn size_class(layout: Layout) -> Option<usize> {
    let pooled = !cfg!(feature = "no-pool") && layout.size() <= LARGEST && layout.align() <= WORD;
    pooled.then(|| layout.size().div_ceil(WORD))
}

/// In a very large function LLVM takes every call for cold, and inlines `with` only if it does next to nothing.
#[inline(always)]
fn with_list<T>(class: usize, access: impl FnOnce(&Cell<Link>) -> T) -> T {
    let pool = POOL.with(ptr::from_ref);
    // SAFETY: the pool has no destructor, so it lives as long as this thread.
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

fn from_system(layout: Layout) -> NonNull<u8> {
    assert!(layout.size() > 0);
    // SAFETY: the size is not zero.
    let memory = unsafe { alloc::alloc(layout) };
    NonNull::new(memory).unwrap_or_else(|| alloc::handle_alloc_error(layout))
}

/// A new list of free cells of `class` words. The ABI says that it cannot unwind, as `release` explains.
#[cold]
#[inline(never)]
extern "C" fn refill(class: usize) -> NonNull<u8> {
    POOL.with(|pool| {
        let size = class * WORD;
        let count = if pool.thread_ended.get() { 1 } else { RUN / size };
        if pool.uncarved.get() < size * count {
            pool.add_chunk();
        }
        let start = CHUNK.size() - pool.uncarved.get();
        pool.uncarved.set(pool.uncarved.get() - size * count);
        pool.carved.set(pool.carved.get() + count);
        // SAFETY: these `count` cells lie in the unused end of the newest chunk.
        unsafe {
            let first = pool.newest_chunk.get().add(start);
            for index in 1..=count {
                let next = if index == count { ptr::null_mut() } else { first.add(index * size) };
                first.add((index - 1) * size).cast::<Link>().write(next);
            }
            NonNull::new_unchecked(first)
        }
    })
}

impl Pool {
    fn add_chunk(&self) {
        // When the process ends with the thread, counting its cells would be wasted.
        let is_main = || std::thread::current().name() == Some("main");
        if !cfg!(rml_standalone) && !self.thread_ended.get() && !is_main() {
            // Registers the destructor; an error means that it has run already.
            let _ = AT_THREAD_END.try_with(|_| ());
        }
        let chunk = from_system(CHUNK);
        // SAFETY: the chunk is fresh and aligned for a link.
        unsafe { chunk.cast::<Link>().write(self.newest_chunk.get()) };
        self.newest_chunk.set(chunk.as_ptr());
        self.uncarved.set(CHUNK.size() - WORD);
    }

    /// Writes off the free cells, and returns the chunks if no other cell is left.
    fn reclaim(&self) {
        for list in &self.free {
            let mut cell = list.replace(ptr::null_mut());
            while !cell.is_null() {
                self.carved.set(self.carved.get() - 1);
                // SAFETY: a free cell starts with a link.
                cell = unsafe { cell.cast::<Link>().read() };
            }
        }
        if self.carved.get() > 0 {
            return;
        }
        self.uncarved.set(0);
        let mut chunk = self.newest_chunk.replace(ptr::null_mut());
        while !chunk.is_null() {
            // SAFETY: a chunk starts with a link, and none of its cells is in use.
            unsafe {
                let next = chunk.cast::<Link>().read();
                alloc::dealloc(chunk, CHUNK);
                chunk = next;
            }
        }
    }
}

/// After the thread's end, returns the chunks as soon as the last value has gone.
pub(crate) fn reclaim_if_thread_ended() {
    POOL.with(|pool| {
        if pool.thread_ended.get() {
            pool.reclaim();
        }
    });
}

impl Drop for AtThreadEnd {
    fn drop(&mut self) {
        POOL.with(|pool| pool.thread_ended.set(true));
        // Other thread-locals may still hold values; their release reclaims the chunks.
        crate::memory::release::always_take_slow_path();
        reclaim_if_thread_ended();
    }
}
