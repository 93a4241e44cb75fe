//! Variables, which are told apart by when they were made.

use std::cell::{Cell, RefCell};
use std::cmp::Ordering;
use std::hash::{Hash, Hasher};
use std::sync::{Mutex, PoisonError};

use super::Sort;
use crate::memory::Rc;
use crate::memory::threads::LOCALS_LAST;
use crate::value::Str;

thread_local! {
    static CLOCK: Cell<i64> = const { Cell::new(0) };
}

/// Serves all threads where `CLOCK` could start again while variables are alive.
static SHARED_CLOCK: Mutex<i64> = Mutex::new(0);

#[inline(always)]
fn advance(ticks: i64) -> i64 {
    if LOCALS_LAST {
        CLOCK.set(CLOCK.get() + ticks);
        return CLOCK.get();
    }
    let mut clock = SHARED_CLOCK.lock().unwrap_or_else(PoisonError::into_inner);
    *clock += ticks;
    *clock
}

/// No variable has a later stamp.
#[inline(always)]
pub(super) fn now() -> i64 {
    advance(0)
}

/// A free variable, or the constant of a `forall`. It equals only its clones, whatever its name.
#[derive(Clone)]
pub struct Variable(Rc<Identity>);

struct Identity {
    /// Positive; or in a body that is not opened, the complement of an index.
    stamp: i64,
    /// What it hashes as.
    hash: i64,
    name: RefCell<Str>,
}

impl Variable {
    /// A variable that differs from all others.
    pub fn new(name: impl Into<Str>) -> Self {
        let variable = Self::unwatched(name.into());
        super::scope::watch(&variable);
        variable
    }

    /// Its name, which only serves to show it.
    pub fn name(&self) -> Str {
        self.0.name.borrow().clone()
    }

    /// One that no unknown can come to hold.
    #[inline]
    pub(crate) fn unwatched(name: Str) -> Self {
        let stamp = advance(1);
        Self(Rc::new(Identity { stamp, hash: stamp, name: RefCell::new(name) }))
    }

    /// One that hashes as any other at this depth.
    pub(super) fn at_depth(depth: i64) -> Self {
        let stamp = Self::unwatched(Str::default()).stamp();
        Self(Rc::new(Identity { stamp, hash: !depth, name: RefCell::default() }))
    }

    pub(super) fn bound(index: usize) -> Self {
        let stamp = !(index as i64);
        Self(Rc::new(Identity { stamp, hash: stamp, name: RefCell::default() }))
    }

    #[inline(always)]
    pub(crate) fn stamp(&self) -> i64 {
        self.0.stamp
    }

    #[inline(always)]
    pub(super) fn index(&self) -> Option<usize> {
        usize::try_from(!self.0.stamp).ok()
    }

    pub(super) fn adopt(&self, name: &Str) {
        if self.0.name.borrow().is_empty() {
            self.0.name.replace(name.clone());
        }
    }
}

/// A new constant. `site` keeps the compiler from taking two in one rule for the same.
#[inline]
pub fn constant<T: Sort>(_site: i64, name: &Str) -> T {
    T::from_bound(Variable::unwatched(name.clone()))
}

impl PartialEq for Variable {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.stamp() == other.stamp()
    }
}

impl Eq for Variable {}

impl PartialOrd for Variable {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// The older is the smaller.
impl Ord for Variable {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        self.stamp().cmp(&other.stamp())
    }
}

impl Hash for Variable {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.hash.hash(state);
    }
}
