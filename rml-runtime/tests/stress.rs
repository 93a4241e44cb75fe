//! Works the `unsafe` code hard. With the feature `no-pool`, valgrind sees every cell.

use std::cell::{Cell, RefCell};
use std::panic::{AssertUnwindSafe, catch_unwind};

use rml_runtime::support::{self as rt, Constant, ListBuilder};
use rml_runtime::{Array, Fail, List, Lvar, Map, Rc, Str, Vector};

const DEPTH: usize = 50_000;

thread_local! {
    static ALIVE: Cell<isize> = const { Cell::new(0) };
}

/// Counts its instances, and can panic when cloned or dropped.
#[derive(PartialEq)]
struct Probe {
    panics: bool,
}

fn probe(panics: bool) -> Probe {
    ALIVE.set(ALIVE.get() + 1);
    Probe { panics }
}

impl Clone for Probe {
    fn clone(&self) -> Self {
        assert!(!self.panics, "asked to panic");
        probe(false)
    }
}

impl Drop for Probe {
    fn drop(&mut self) {
        ALIVE.set(ALIVE.get() - 1);
    }
}

#[derive(Clone, PartialEq)]
enum Nest {
    End(Probe),
    Cell(Rc<(Nest, Probe)>),
    List(List<Nest>),
    Vector(Vector<Nest>),
    Array(Array<Nest>),
    Map(Map<i64, Nest>),
    Lvar(Lvar<Nest>),
}

fn on_small_stack(run: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(128 << 10).spawn(run).unwrap().join().unwrap();
}

fn bound<T>(value: T) -> Lvar<T> {
    let variable = Lvar::new();
    variable.set(value).unwrap();
    variable
}

#[test]
fn every_container_nests_to_any_depth() {
    let wrappers: [fn(Nest) -> Nest; 6] = [
        |inner| Nest::Cell(Rc::new((inner, probe(false)))),
        |inner| Nest::List([Nest::End(probe(false)), inner].into()),
        |inner| Nest::Vector(vec![inner].into()),
        |inner| Nest::Array(vec![inner].into()),
        |inner| Nest::Map(Map::from_iter([(1, inner)])),
        |inner| Nest::Lvar(bound(inner)),
    ];
    for wrap in wrappers {
        on_small_stack(move || {
            let deep = || (0..DEPTH).fold(Nest::End(probe(false)), |inner, _| wrap(inner));
            let (one, other) = (deep(), deep());
            assert_eq!(one == other, !matches!(one, Nest::Lvar(_)));
            drop((one, other));
            assert_eq!(ALIVE.get(), 0);
        });
    }
}

#[test]
fn shared_parts_go_with_their_last_owner() {
    let tail: List<Probe> = (0..DEPTH).map(|_| probe(false)).collect();
    let lists: Vec<_> = (0..100).map(|_| List::cons(probe(false), tail.clone())).collect();
    let diamond = (0..DEPTH)
        .fold(Nest::End(probe(false)), |inner, _| Nest::List([inner.clone(), inner].into()));
    assert!(diamond == diamond.clone());
    drop((tail, diamond));
    assert_eq!(ALIVE.get(), DEPTH as isize + 100);
    let rests: Vec<_> = lists.into_iter().map(|list| list.into_split().unwrap().1).collect();
    assert_eq!((rests[99].len(), ALIVE.get()), (DEPTH, DEPTH as isize));
    drop(rests);
    assert_eq!(ALIVE.get(), 0);
}

#[test]
fn cells_of_every_size_and_alignment() {
    #[derive(Clone, PartialEq, Debug)]
    #[repr(align(64))]
    struct Aligned(u8);

    let cells: Vec<_> = (0..=255)
        .map(|n| {
            (Rc::new(()), Rc::new(n), Rc::new([n; 248]), Rc::new([n; 249]), Rc::new(Aligned(n)))
        })
        .collect();
    for ((_, byte, largest, too_large, aligned), n) in cells.into_iter().zip(0..=255) {
        assert_eq!((*byte, *largest, *too_large), (n, [n; 248], [n; 249]));
        assert!(std::ptr::from_ref::<Aligned>(&aligned).is_aligned());
        assert_eq!(Rc::unwrap_or_clone(aligned), Aligned(n));
    }
}

#[test]
fn strings_of_every_form_agree_with_their_bytes() {
    let texts =
        (0..300).flat_map(|length| [vec![0; length], vec![b'a'; length], vec![255; length]]);
    let mut strings: Vec<(Str, Vec<u8>)> =
        texts.map(|text| (text.as_slice().into(), text)).collect();
    strings.extend([
        (rt::str!("aaaaaaa"), vec![b'a'; 7]),
        (rt::str!("aaaaaaaa"), vec![b'a'; 8]),
        (rt::str!(bytes b"\xff\0"), vec![255, 0]),
    ]);
    for (one, one_bytes) in &strings {
        assert_eq!(one.clone().as_bytes(), one_bytes);
        for (other, other_bytes) in strings.iter().take(40).chain(strings.iter().rev().take(6)) {
            assert_eq!(
                (one == other, one.cmp(other)),
                (one_bytes == other_bytes, one_bytes.cmp(other_bytes))
            );
            assert_eq!(
                rt::string_append(one, other).as_bytes(),
                [&one_bytes[..], other_bytes].concat()
            );
        }
    }
}

#[test]
fn unwinding_frees_what_was_half_built() {
    let source = List::from([probe(false), probe(false), probe(true)]);
    let shared = Rc::new((probe(false), probe(true)));
    let panics = |run: &dyn Fn()| catch_unwind(AssertUnwindSafe(run)).is_err();
    assert!(panics(&|| drop(rt::list_append(&source, [probe(false)].into()))));
    assert!(panics(&|| drop(Rc::unwrap_or_clone(shared.clone()))));
    assert!(panics(&|| {
        let mut front = ListBuilder::new();
        source.iter().for_each(|element| front.push(element.clone()));
    }));
    assert_eq!(ALIVE.get(), 5);
}

#[test]
#[cfg_attr(
    feature = "no-pool",
    ignore = "the cell that panics is lost, which valgrind would report"
)]
fn a_destructor_that_panics_stops_no_other() {
    struct Bomb;
    impl Drop for Bomb {
        fn drop(&mut self) {
            std::panic::resume_unwind(Box::new(()));
        }
    }
    drop(List::from([(Rc::new(Bomb), probe(false)), (Rc::new(Bomb), probe(false))]));
    assert_eq!(ALIVE.get(), 0);
}

#[test]
fn unwinding_undoes_bindings() {
    let variable = Lvar::new();
    let outcome = catch_unwind(AssertUnwindSafe(|| {
        rt::transaction(|| {
            variable.set(probe(true))?;
            Ok(variable.get())
        })
    }));
    assert!(outcome.is_err() && variable.get().is_none());
    assert_eq!(ALIVE.get(), 0);
}

#[test]
fn the_trail_forgets_dead_variables_and_undoes_live_ones() {
    let kept: Vec<_> = (0..2000).map(|_| Lvar::new()).collect();
    let outcome: Result<(), _> = rt::transaction(|| {
        let mut marks = Vec::new();
        for variable in &kept {
            marks.push(rt::mark());
            (0..20).for_each(|_| drop(bound(probe(false))));
            variable.set(1)?;
        }
        assert!(ALIVE.get() < 10_000);
        rt::undo(marks[1000]);
        assert_eq!(kept.iter().position(|variable| variable.get().is_none()), Some(1000));
        Err(Fail)
    });
    assert!(outcome.is_err() && kept.iter().all(|variable| variable.get().is_none()));
    assert_eq!(ALIVE.get(), 0);
}

#[test]
fn values_outlive_their_threads_pool() {
    static TEXTS: Constant = Constant::new();
    static CHECKED: std::sync::atomic::AtomicUsize = std::sync::atomic::AtomicUsize::new(0);

    fn texts() -> List<Str> {
        (0..3000).map(|n| format!("a long string, number {n}").into()).collect()
    }

    struct Late(List<Str>);

    impl Drop for Late {
        fn drop(&mut self) {
            let fresh = rt::transaction(|| Ok(bound(TEXTS.get(texts)))).unwrap();
            CHECKED.fetch_add(
                usize::from(fresh.get() == Some(self.0.clone())),
                std::sync::atomic::Ordering::Relaxed,
            );
        }
    }

    thread_local! {
        static BEFORE_POOL: RefCell<Option<Late>> = const { RefCell::new(None) };
        static AFTER_POOL: RefCell<Option<Late>> = const { RefCell::new(None) };
    }
    for _ in 0..5 {
        on_small_stack(|| {
            // Destructors run in the reverse order of first use.
            BEFORE_POOL.take();
            AFTER_POOL.set(Some(Late(TEXTS.get(texts))));
            BEFORE_POOL.set(Some(Late(texts())));
        });
    }
    assert_eq!(CHECKED.load(std::sync::atomic::Ordering::Relaxed), 10);
}
