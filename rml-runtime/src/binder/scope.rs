//! Keeps a constant from leaving its scope, through a result or through an older unknown.
//!
//! A variable's *stamp* is the time at which it was made. An unknown's *birth* is the stamp of the
//! newest variable that it may hold; it plays the part of a level in ML's type inference. A variable
//! is *watched* if an unknown could come to hold it.

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::closing::Forbidden;
use super::{Abs, Scoped, Sort, Variable, Walker};
use crate::memory::Rc;
use crate::unknown::Lvar;
use crate::value::{Fail, Str};

/// The note of an unknown that has an entry among the births.
const HAS_BIRTH: u16 = 1;
/// Likewise, among the late births.
const HAS_LATE_BIRTH: u16 = 2;

thread_local! {
    /// The stamp of the newest variable that an unknown could hold.
    static NEWEST: Cell<i64> = const { Cell::new(0) };
    /// What `NEWEST` was when the last unknown was made.
    static LAST_BIRTH: Cell<i64> = const { Cell::new(0) };
    /// What `NEWEST` was when each unknown was made, by its address. A field would make every lvar larger.
    static BIRTHS: RefCell<BTreeMap<usize, i64>> = const { RefCell::new(BTreeMap::new()) };
}

/// Takes the place of `BIRTHS` for the destructors that run after it has gone.
#[cold]
fn late_births() -> MutexGuard<'static, BTreeMap<usize, i64>> {
    static LATE_BIRTHS: Mutex<BTreeMap<usize, i64>> = Mutex::new(BTreeMap::new());
    LATE_BIRTHS.lock().unwrap_or_else(PoisonError::into_inner)
}

pub(super) fn watch(variable: &Variable) {
    NEWEST.set(variable.stamp());
}

/// A new constant, of a sort that unknowns can hold.
pub fn watched_constant<T: Sort>(_site: i64, name: &Str) -> T {
    T::from_bound(Variable::new(name.clone()))
}

/// Lets a new unknown hold the variables that exist by now.
#[inline]
pub fn record_birth<T>(unknown: &Lvar<T>) {
    LAST_BIRTH.set(NEWEST.get());
    set_birth(unknown, NEWEST.get());
}

#[inline]
fn set_birth<T>(unknown: &Lvar<T>, birth: i64) {
    if birth > 0 {
        Rc::count(&unknown.0).set_note(store_birth(Rc::value_ptr(&unknown.0).addr(), birth));
    }
}

/// Returns the note that says where it is.
fn store_birth(address: usize, birth: i64) -> u16 {
    if BIRTHS.try_with(|births| births.borrow_mut().insert(address, birth)).is_ok() {
        return HAS_BIRTH;
    }
    late_births().insert(address, birth);
    HAS_LATE_BIRTH
}

#[inline]
fn birth<T>(unknown: &Lvar<T>) -> i64 {
    match Rc::count(&unknown.0).note() {
        note @ (HAS_BIRTH | HAS_LATE_BIRTH) => {
            stored_birth(Rc::value_ptr(&unknown.0).addr(), note).unwrap_or(0)
        }
        _ => 0,
    }
}

fn stored_birth(address: usize, note: u16) -> Option<i64> {
    if note == HAS_LATE_BIRTH {
        return late_births().get(&address).copied();
    }
    BIRTHS.try_with(|births| births.borrow().get(&address).copied()).ok()?
}

/// Binds `unknown` to one that cannot hold the variables from `stamp` on, so that failure undoes it.
pub(super) fn make_older<T>(unknown: &Lvar<T>, stamp: i64, variant: fn(Lvar<T>) -> T) {
    if birth(unknown) >= stamp {
        let older = Lvar::new();
        set_birth(&older, stamp - 1);
        let _ = unknown.set(variant(older));
    }
}

type Walk<U> = fn(&U, &mut Walker<'_>) -> Option<U>;

fn is_without<U>(value: &U, walk: Walk<U>, forbidden: Forbidden) -> bool {
    let mut walker = Walker::closing(Some(forbidden));
    walk(value, &mut walker);
    !walker.has_found()
}

/// Whether `term` holds no variable that is newer than `unknown`. Its unknowns become as old.
#[inline]
pub fn admits<T: Scoped>(unknown: &Lvar<T>, term: &T) -> bool {
    let birth = birth(unknown);
    birth == NEWEST.get()
        || is_without(
            term,
            T::walked,
            Forbidden { oldest: birth + 1, newest: i64::MAX, restricts_unknowns: true },
        )
}

fn check<T: Sort, U>(
    constant: &T,
    value: &U,
    walk: Walk<U>,
    restricts_unknowns: bool,
) -> Result<(), Fail> {
    let stamp = constant.as_bound().ok_or(Fail)?.stamp();
    is_without(value, walk, Forbidden { oldest: stamp, newest: stamp, restricts_unknowns })
        .then_some(())
        .ok_or(Fail)
}

/// Fails if `constant` is free in `value`.
pub fn avoids<T: Sort, U: Scoped>(constant: &T, value: &U) -> Result<(), Fail> {
    check(constant, value, U::walked, false)
}

/// Likewise, and no unknown of `value` can hold it later.
pub fn avoids_unknowns<T: Sort, U: Scoped>(constant: &T, value: &U) -> Result<(), Fail> {
    check(constant, value, U::walked, true)
}

/// [`avoids`] without a bound: an abstraction knows how to walk the type of its body.
pub fn body_avoids<T: Sort, U, S>(constant: &T, value: &U, like: &Abs<S, U>) -> Result<(), Fail> {
    check(constant, value, like.0.vtable.walked, false)
}

/// Likewise for [`avoids_unknowns`].
pub fn body_avoids_unknowns<T: Sort, U, S>(
    constant: &T,
    value: &U,
    like: &Abs<S, U>,
) -> Result<(), Fail> {
    check(constant, value, like.0.vtable.walked, true)
}

/// [`avoids_unknowns`] for an abstraction that binds `constant`. If no unknown is newer than that, nothing is to be done.
pub fn seal<T: Sort, U: Scoped>(constant: &T, closed: &U) -> Result<(), Fail> {
    let is_newest = constant.as_bound().is_some_and(|it| it.stamp() > LAST_BIRTH.get());
    if is_newest { Ok(()) } else { avoids_unknowns(constant, closed) }
}
