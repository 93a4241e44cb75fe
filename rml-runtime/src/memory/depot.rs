//! The chunks of all threads, and the free memory that ended threads have left in them.
//!
//! A thread borrows the bytes of a chunk, and gives back those that are free when it ends or
//! become so later. A chunk goes back to the system when all its bytes are here. One that holds a
//! cell of a cycle never does, so the rest of it is lent to other threads.
//!
//! ```text
//! thread 1 ends with [ free | cycle | free | uncarved ]    the depot has all but the cycle
//! thread 2 needs a cell of that size                       it gets both free ones
//! ```

use std::alloc::{self, Layout};
use std::collections::BTreeMap;
use std::ptr::{self, NonNull};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};

/// Cells are aligned to this, and their sizes are multiples of it, also where pointers are smaller.
pub(super) const WORD: usize = 8;
/// A cell's class is its size in words.
pub(super) const CLASSES: usize = 33;
/// No cell is empty, so this class stands for the end of a chunk that is not carved yet.
const UNCARVED: usize = 0;

#[repr(align(8))]
struct Chunk(#[expect(dead_code)] [u8; 64 << 10]);

const CHUNK: Layout = Layout::new::<Chunk>();

/// The first word of a free cell points at the next one.
pub(super) type Link = *mut u8;

/// Free memory within one chunk: a list of cells of one class, or its uncarved end.
#[derive(Clone, Copy)]
pub(super) struct Stock {
    pub first: Link,
    pub bytes: usize,
}

impl Stock {
    pub const NONE: Self = Self { first: ptr::null_mut(), bytes: 0 };
}

struct Depot {
    /// How many bytes of each chunk are not here.
    lent: BTreeMap<Link, usize>,
    /// By class and chunk.
    stocks: BTreeMap<(usize, Link), Stock>,
}

// SAFETY: it reaches only free memory, which no thread uses until it has taken it from here.
unsafe impl Send for Depot {}

static DEPOT: Mutex<Depot> = Mutex::new(Depot { lent: BTreeMap::new(), stocks: BTreeMap::new() });
/// Whether each class may have a stock. It spares most refills the lock.
static MAY_HAVE: [AtomicBool; CLASSES] = [const { AtomicBool::new(false) }; CLASSES];

fn lock() -> MutexGuard<'static, Depot> {
    DEPOT.lock().unwrap_or_else(PoisonError::into_inner)
}

pub(super) fn from_system(layout: Layout) -> NonNull<u8> {
    assert!(layout.size() > 0);
    // SAFETY: the size is not zero.
    let memory = unsafe { alloc::alloc(layout) };
    NonNull::new(memory).unwrap_or_else(|| alloc::handle_alloc_error(layout))
}

/// What an ended thread has left of this class in one chunk.
pub(super) fn take(class: usize) -> Option<Stock> {
    if cfg!(rml_standalone) || !MAY_HAVE[class].load(Ordering::Relaxed) {
        return None;
    }
    let mut depot = lock();
    let next = depot.stocks.range((class, ptr::null_mut())..).next();
    let Some((&key, &stock)) = next.filter(|(key, _)| key.0 == class) else {
        MAY_HAVE[class].store(false, Ordering::Relaxed);
        return None;
    };
    depot.stocks.remove(&key);
    *depot.lent.entry(key.1).or_default() += stock.bytes;
    Some(stock)
}

/// The end of an old chunk, or a new one.
pub(super) fn take_uncarved() -> Stock {
    take(UNCARVED).unwrap_or_else(|| {
        let chunk = Stock { first: from_system(CHUNK).as_ptr(), bytes: CHUNK.size() };
        if !cfg!(rml_standalone) {
            lock().lent.insert(chunk.first, chunk.bytes);
        }
        chunk
    })
}

/// # Safety
/// `uncarved` is the end of what `take_uncarved` gave, and is not used again.
pub(super) unsafe fn give_uncarved(uncarved: Stock) {
    if uncarved.bytes > 0 {
        let mut depot = lock();
        let chunk = depot.chunk_of(uncarved.first);
        depot.stocks.insert((UNCARVED, chunk), uncarved);
        depot.settle(UNCARVED, chunk, uncarved.bytes);
    }
}

/// # Safety
/// `list` holds free cells of `class` words that were carved from chunks, and is not used again.
pub(super) unsafe fn give_cells(class: usize, mut list: Link) {
    while !list.is_null() {
        let mut depot = lock();
        // Neighbours on a list are mostly of one chunk, and then move together.
        let (first, chunk) = (list, depot.chunk_of(list));
        let (mut last, mut bytes) = (first, 0);
        while list.addr().wrapping_sub(chunk.addr()) < CHUNK.size() {
            (last, bytes) = (list, bytes + class * WORD);
            // SAFETY: a free cell starts with a link.
            list = unsafe { list.cast::<Link>().read() };
        }
        let stock = depot.stocks.entry((class, chunk)).or_insert(Stock::NONE);
        // SAFETY: as above.
        unsafe { last.cast::<Link>().write(stock.first) };
        *stock = Stock { first, bytes: stock.bytes + bytes };
        depot.settle(class, chunk, bytes);
    }
}

impl Depot {
    fn chunk_of(&self, memory: Link) -> Link {
        *self.lent.range(..=memory).next_back().expect("a chunk stays while a part is lent").0
    }

    /// Notes that `bytes` have joined a stock, and frees their chunk if they were the last.
    fn settle(&mut self, class: usize, chunk: Link, bytes: usize) {
        let lent = self.lent.entry(chunk).or_default();
        *lent -= bytes;
        if *lent > 0 {
            return MAY_HAVE[class].store(true, Ordering::Relaxed);
        }
        self.lent.remove(&chunk);
        for class in 0..CLASSES {
            self.stocks.remove(&(class, chunk));
        }
        // SAFETY: no thread has a byte of it, and no stock leads to it any more.
        unsafe { alloc::dealloc(chunk, CHUNK) };
    }
}
