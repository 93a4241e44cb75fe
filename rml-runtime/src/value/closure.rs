//! Closures as relations.
//!
//! A [`Relation`] is a function pointer, which has no room for what a closure has captured. So each
//! signature has a fixed number of functions, and each of them calls the closure in one slot of a
//! table that belongs to the thread. A [`Closure`] occupies a slot until it is dropped.

use std::any::{Any, TypeId};
use std::cell::RefCell;
use std::collections::BTreeMap;
use std::marker::PhantomData;
use std::ops::Deref;
use std::rc::Rc;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::{Fail, Relation};

const ROW: usize = 16;
const SLOTS: usize = ROW * ROW;
const GONE: &str = "this relation's `Closure` has been dropped, or belongs to another thread";

#[derive(Default)]
struct Table {
    /// By signature and slot.
    closures: BTreeMap<(TypeId, usize), Rc<dyn Any>>,
    /// The slot of each, by a number that no other closure of the process has.
    slots: BTreeMap<usize, (TypeId, usize)>,
}

thread_local! {
    static TABLE: RefCell<Table> = RefCell::default();
}

/// Owns a Rust closure, and derefs to a [`Relation`] that calls it.
///
/// ```
/// use rml_runtime::{Closure, Fail, Relation};
///
/// let factor = 3;
/// let scale = Closure::new(move |n: &i64| Ok(n * factor));
/// let relation: Relation<fn(&i64) -> Result<i64, Fail>> = *scale;
/// assert_eq!(relation(&4), Ok(12));
/// ```
///
/// A relation is `Copy`, so it cannot keep the closure alive. Calling one panics once this is
/// dropped, and on any other thread.
pub struct Closure<F> {
    relation: Relation<F>,
    number: usize,
    stays_on_its_thread: PhantomData<*const ()>,
}

/// The function pointer of a relation with up to eight arguments.
pub trait Signature: Copy + 'static {
    /// The function that calls the closure in one slot.
    fn caller<const HIGH: usize, const LOW: usize>() -> Self;
}

/// A closure that has the signature `F`.
pub trait Callable<F> {
    /// What the functions of `F` expect in a slot.
    fn erased(self) -> Rc<dyn Any>;
}

impl<F: Signature> Closure<F> {
    /// The closure takes each argument by reference, and must state their types.
    ///
    /// # Panics
    /// If 256 closures of this signature are alive on this thread.
    #[track_caller]
    pub fn new(closure: impl Callable<F>) -> Self {
        static NUMBERS: AtomicUsize = AtomicUsize::new(0);
        let number = NUMBERS.fetch_add(1, Ordering::Relaxed) & (usize::MAX >> 1);
        let (signature, closure) = (TypeId::of::<F>(), closure.erased());
        let slot = TABLE.try_with(|table| {
            let table = &mut *table.borrow_mut();
            let slot = (0..SLOTS).find(|&it| !table.closures.contains_key(&(signature, it)))?;
            table.closures.insert((signature, slot), closure.clone());
            table.slots.insert(number, (signature, slot));
            Some(slot)
        });
        let slot = slot
            .expect("a thread that is ending can make no `Closure`")
            .expect("a thread can have only 256 `Closure`s of one signature at a time");
        let relation = Relation::of_closure(number, caller(slot));
        Self { relation, number, stays_on_its_thread: PhantomData }
    }
}

impl<F> Deref for Closure<F> {
    type Target = Relation<F>;

    fn deref(&self) -> &Relation<F> {
        &self.relation
    }
}

impl<F> Drop for Closure<F> {
    fn drop(&mut self) {
        // It may have captured another, so it is dropped after the borrow has ended.
        let _closure = TABLE.try_with(|table| {
            let table = &mut *table.borrow_mut();
            table.closures.remove(&table.slots.remove(&self.number)?)
        });
    }
}

/// Keeps a relation from calling whatever has since taken the slot of its closure.
#[cold]
pub(super) fn assert_alive(number: usize) {
    assert!(TABLE.try_with(|it| it.borrow().slots.contains_key(&number)) == Ok(true), "{GONE}");
}

fn closure_in(signature: TypeId, slot: usize) -> Rc<dyn Any> {
    let closure = TABLE.try_with(|it| it.borrow().closures.get(&(signature, slot)).cloned());
    closure.ok().flatten().expect(GONE)
}

fn caller<F: Signature>(slot: usize) -> F {
    macro_rules! rows {
        ($($digit:literal)*) => {{
            fn in_row<F: Signature, const HIGH: usize>(low: usize) -> F {
                [$(F::caller::<HIGH, $digit> as fn() -> F),*][low]()
            }
            [$(in_row::<F, $digit> as fn(usize) -> F),*]
        }};
    }
    rows!(0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15)[slot / ROW](slot % ROW)
}

macro_rules! signatures {
    ($(($($Input:ident $input:ident)*))*) => {$(
        impl<$($Input: 'static,)* R: 'static> Signature for fn($(&$Input),*) -> Result<R, Fail> {
            fn caller<const HIGH: usize, const LOW: usize>() -> Self {
                |$($input),*| {
                    let closure = closure_in(TypeId::of::<Self>(), HIGH * ROW + LOW);
                    let closure: &Box<dyn Fn($(&$Input),*) -> Result<R, Fail>> =
                        closure.downcast_ref().expect("a slot is of one signature");
                    closure($($input),*)
                }
            }
        }

        impl<T, $($Input: 'static,)* R: 'static> Callable<fn($(&$Input),*) -> Result<R, Fail>> for T
        where
            T: Fn($(&$Input),*) -> Result<R, Fail> + 'static,
        {
            fn erased(self) -> Rc<dyn Any> {
                Rc::new(Box::new(self) as Box<dyn Fn($(&$Input),*) -> Result<R, Fail>>)
            }
        }
    )*};
}

signatures! {
    ()
    (A a)
    (A a B b)
    (A a B b C c)
    (A a B b C c D d)
    (A a B b C c D d E e)
    (A a B b C c D d E e F f)
    (A a B b C c D d E e F f G g)
    (A a B b C c D d E e F f G g H h)
}
