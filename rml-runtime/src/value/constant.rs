//! Values that each thread builds once.

use std::any::Any;
use std::cell::RefCell;
use std::sync::atomic::{AtomicUsize, Ordering};

const UNASSIGNED: usize = usize::MAX;

static NEXT_SLOT: AtomicUsize = AtomicUsize::new(0);

thread_local! {
    // One table for all constants: a thread-local each would cost rustc far more.
    static VALUES: RefCell<Vec<Option<Box<dyn Any>>>> = const { RefCell::new(Vec::new()) };
}

/// The place of one constant in each thread's table.
pub struct Constant {
    slot: AtomicUsize,
}

impl Constant {
    /// A constant that no thread has built yet.
    pub const fn new() -> Self {
        Self { slot: AtomicUsize::new(UNASSIGNED) }
    }

    /// This thread's value, which the first call builds.
    #[inline]
    pub fn get<T: Clone + 'static>(&self, build: fn() -> T) -> T {
        let slot = self.slot.load(Ordering::Relaxed);
        let built =
            VALUES.try_with(|all| all.borrow().get(slot)?.as_ref()?.downcast_ref().cloned());
        built.ok().flatten().unwrap_or_else(|| self.build(build))
    }

    #[cold]
    fn build<T: Clone + 'static>(&self, build: fn() -> T) -> T {
        // A long chain of vals is built recursively.
        let value = crate::memory::stack::ensure_stack("val", build);
        self.store(Box::new(value.clone()));
        value
    }

    fn store(&self, value: Box<dyn Any>) {
        if self.slot.load(Ordering::Relaxed) == UNASSIGNED {
            let fresh = NEXT_SLOT.fetch_add(1, Ordering::Relaxed);
            // If another thread was first, its slot counts.
            let _ =
                self.slot.compare_exchange(UNASSIGNED, fresh, Ordering::Relaxed, Ordering::Relaxed);
        }
        let slot = self.slot.load(Ordering::Relaxed);
        // While the thread ends there is no table, and every use builds the value.
        let _ = VALUES.try_with(|all| {
            let mut all = all.borrow_mut();
            if all.len() <= slot {
                all.resize_with(slot + 1, || None);
            }
            all[slot] = Some(value);
        });
    }
}

impl Default for Constant {
    fn default() -> Self {
        Self::new()
    }
}
