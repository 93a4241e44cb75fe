//! A service does not grow. This is a binary of its own, since it counts every allocation.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::RefCell;
use std::sync::atomic::{AtomicIsize, Ordering};

use rml_runtime::{List, Str};

struct Counting;

static BYTES: AtomicIsize = AtomicIsize::new(0);
static PEAK: AtomicIsize = AtomicIsize::new(0);

// SAFETY: it passes everything on to the system's allocator.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let size = layout.size() as isize;
        PEAK.fetch_max(BYTES.fetch_add(size, Ordering::Relaxed) + size, Ordering::Relaxed);
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, memory: *mut u8, layout: Layout) {
        BYTES.fetch_sub(layout.size() as isize, Ordering::Relaxed);
        unsafe { System.dealloc(memory, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

rml_runtime::rml! {
    val greetings = ["good morning", "good evening", "good night"]

    relation serve: int => string list =
      rule  lvar_new => v & lvar_set(v, "request number " +& int_string n) & lvar_get v => SOME s
            -------------------------------------------------------------------------------------
            serve n => s :: greetings
    end

    relation serve_many =
      axiom serve_many 0
      rule  serve n => _ & serve_many(n - 1)  ---  serve_many n
    end

    datatype nat = ZERO | SUCC of nat

    judgement unify_many : |- int =
      axiom |- 0
      rule  not n = 0 & exists a & a = SUCC b & b = ZERO & |- n - 1  ---  |- n
    end
}

thread_local! {
    static LAST_ANSWER: RefCell<List<Str>> = const { RefCell::new(List::new()) };
}

/// How far above its start memory rises during `work`.
fn growth(work: impl FnOnce()) -> isize {
    let before = BYTES.load(Ordering::Relaxed);
    PEAK.store(before, Ordering::Relaxed);
    work();
    PEAK.load(Ordering::Relaxed) - before
}

#[test]
fn calls_loops_and_threads_do_not_add_up() {
    const ALLOWANCE: isize = 200 << 10;
    let calls = growth(|| (0..1_000_000).for_each(|n| assert_eq!(serve(n).unwrap().len(), 4)));
    let one_loop = growth(|| serve_many(1_000_000).unwrap());
    let unifying = growth(|| unify_many(1_000_000).unwrap());
    let in_thread = |n| LAST_ANSWER.with(|last| *last.borrow_mut() = serve(n).unwrap());
    let threads = growth(|| {
        (0..10_000).for_each(|n| std::thread::spawn(move || in_thread(n)).join().unwrap())
    });
    assert!(
        [calls, one_loop, unifying, threads].iter().all(|&bytes| bytes < ALLOWANCE),
        "{calls} {one_loop} {unifying} {threads}"
    );
}
