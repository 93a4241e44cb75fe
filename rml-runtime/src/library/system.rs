//! Output, counters and logical variables.

use std::cell::Cell;
use std::sync::LazyLock;
use std::time::Instant;

use crate::base::output;
use crate::text::Show;
use crate::unknown::Lvar;
use crate::value::{Fail, Str};

#[inline]
pub fn fail() -> Result<(), Fail> {
    Err(Fail)
}

pub fn print<T: Show>(value: &T) {
    match value.as_plain_text() {
        Some(bytes) => output::write(bytes),
        None => output::write(crate::text::show(value).as_bytes()),
    }
}

pub fn debug_print<T: Show>(label: &Str, value: &T) {
    print(label);
    output::write(format!("=[{}]\n", crate::text::show(value)).as_bytes());
}

#[inline]
pub fn debug_show_depth(_depth: i64) {}

#[inline]
pub fn debug(_file: &Str, _: i64, _: i64, _: i64, _: i64, _relation: &Str, _goal: &Str) {}

#[inline]
pub fn tick() -> i64 {
    thread_local! {
        static NEXT: Cell<i64> = const { Cell::new(0) };
    }
    NEXT.replace(NEXT.get() + 1)
}

pub fn clock() -> f64 {
    static START: LazyLock<Instant> = LazyLock::new(Instant::now);
    START.elapsed().as_secs_f64()
}

#[inline]
pub fn lvar_new<T>() -> Lvar<T> {
    Lvar::new()
}

#[inline(always)]
pub fn lvar_get<T: Clone>(variable: &Lvar<T>) -> Option<T> {
    variable.get()
}

#[inline]
pub fn lvar_set<T>(variable: &Lvar<T>, value: T) -> Result<(), Fail> {
    variable.set(value)
}
