//! What ended threads leave behind, and what their last destructors can still do.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::RefCell;
use std::sync::Mutex;
use std::sync::atomic::{AtomicIsize, Ordering};
use std::thread;

use rml_runtime::inspect::Inspector;
use rml_runtime::{List, Lvar, Rc};

static BYTES: AtomicIsize = AtomicIsize::new(0);

/// Counts bytes, and aligns them no better than it is asked to.
struct Grudging;

fn padded(layout: Layout) -> Layout {
    Layout::from_size_align(layout.size() + layout.align(), 2 * layout.align()).unwrap()
}

// SAFETY: each block lies within one of the system's, at a multiple of its alignment.
unsafe impl GlobalAlloc for Grudging {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        BYTES.fetch_add(layout.size() as isize, Ordering::Relaxed);
        // SAFETY: the size is not zero.
        let block = unsafe { System.alloc(padded(layout)) };
        if block.is_null() { block } else { block.wrapping_add(layout.align()) }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        BYTES.fetch_sub(layout.size() as isize, Ordering::Relaxed);
        // SAFETY: this undoes `alloc`.
        unsafe { System.dealloc(block.sub(layout.align()), padded(layout)) }
    }
}

#[global_allocator]
static ALLOCATOR: Grudging = Grudging;

/// The kilobytes that stay after `job` has run in `threads` threads, four at a time.
fn kept_by(threads: usize, name: &str, job: fn()) -> isize {
    static ALONE: Mutex<()> = Mutex::new(());
    let _alone = ALONE.lock();
    let before = BYTES.load(Ordering::Relaxed);
    for _ in 0..threads / 4 {
        for thread in [(); 4].map(|()| thread::Builder::new().name(name.into()).spawn(job)) {
            thread.unwrap().join().unwrap();
        }
    }
    (BYTES.load(Ordering::Relaxed) - before) >> 10
}

struct Knot(#[expect(dead_code)] Lvar<Knot>);

fn tie_knot() {
    let knot = Lvar::new();
    knot.set(Knot(knot.clone())).unwrap();
}

fn numbers(count: i64) -> List<i64> {
    (0..count).collect()
}

#[test]
fn a_cycle_keeps_only_itself() {
    let beside_a_list = kept_by(20, "worker", || {
        tie_knot();
        drop(numbers(100_000));
    });
    let in_many_threads = kept_by(1000, "worker", tie_knot);
    // There is a knot in every chunk, so only using them again keeps them from adding up.
    let everywhere = kept_by(100, "worker", || {
        let lists = (0..10).map(|_| ((0..100).for_each(|_| tie_knot()), numbers(1000)));
        assert!(lists.collect::<Vec<_>>().iter().all(|(_, list)| *list == numbers(1000)));
    });
    assert!(beside_a_list < 1500 && in_many_threads < 500, "{beside_a_list} {in_many_threads}");
    assert!(everywhere < 6000, "{everywhere}");
}

#[test]
fn a_worker_named_main_gives_its_pool_back() {
    assert!(kept_by(8, "main", || drop(numbers(100_000))) < 300);
}

struct Late(Box<dyn Fn()>);

impl Drop for Late {
    fn drop(&mut self) {
        self.0();
    }
}

thread_local!(static LATE: RefCell<Option<Late>> = const { RefCell::new(None) });

#[test]
fn what_a_thread_local_holds_goes_back_too() {
    let kept = kept_by(8, "worker", || {
        // Used first, it is destroyed last.
        LATE.take();
        let held = numbers(100_000);
        LATE.set(Some(Late(Box::new(move || assert_eq!(held, numbers(100_000))))));
    });
    assert!(kept < 300, "{kept}");
}

#[test]
fn an_inspector_runs_in_the_last_destructor() {
    kept_by(4, "worker", || {
        let inspect = || assert_eq!(Inspector::new().explain(|| Ok(1)).ok(), Some(1));
        LATE.set(Some(Late(Box::new(inspect))));
        inspect();
    });
}

#[test]
fn cells_are_aligned_whatever_the_allocator_gives() {
    #[repr(align(8))]
    struct Aligned(#[expect(dead_code)] u8);

    kept_by(4, "worker", || {
        let cells: Vec<_> = (0..20_000).map(|_| (Rc::new(0_u8), Rc::new(Aligned(0)))).collect();
        assert!(
            cells
                .iter()
                .all(|(_, cell)| std::ptr::from_ref::<Aligned>(cell).addr().is_multiple_of(8))
        );
    });
}
