//! Rust's `==` on terms with unknowns. It binds nothing, and ends on cyclic terms.

use std::any::Any;
use std::cell::{Cell, RefCell};
use std::mem::ManuallyDrop;

use super::{Lvar, UNTRACKED_STEPS, Visited, address, identity};
use crate::memory::Rc;
use crate::memory::stack::ensure_stack;

thread_local! {
    /// Cells and unknowns since the outermost one that is being compared.
    static STEPS: Cell<usize> = const { Cell::new(0) };
    /// Pairs that count as equal. If one is not, the whole comparison fails anyway.
    /// The outermost comparison empties it, so it needs no destructor and is always there.
    static VISITED: ManuallyDrop<RefCell<Visited<(usize, usize)>>> = ManuallyDrop::default();
}

struct Outermost;

impl Drop for Outermost {
    fn drop(&mut self) {
        if STEPS.replace(0) > UNTRACKED_STEPS {
            VISITED.with(|visited| visited.take());
        }
    }
}

pub(crate) fn keep_while_comparing(body: Box<dyn Any>) {
    if STEPS.get() > UNTRACKED_STEPS {
        VISITED.with(|visited| visited.borrow_mut().bodies.push(body));
    }
}

/// Whether two unknowns are equal. Each comes with the term that it is.
#[inline(always)]
pub fn variables_agree<T: PartialEq>(left: (&Lvar<T>, &T), right: (&Lvar<T>, &T)) -> bool {
    let is_bound = |variable: &Lvar<T>| variable.0.borrow().is_some();
    left.0 == right.0
        || if is_bound(left.0) {
            is_bound_to(left.0, right.1)
        } else {
            is_bound(right.0) && is_bound_to(right.0, left.1)
        }
}

/// Keeps the rest of an `eq` apart, so that its test of two unknowns can be inlined.
#[inline(never)]
pub fn out_of_line<T>(left: &T, right: &T, test: impl FnOnce(&T, &T) -> bool) -> bool {
    test(left, right)
}

/// Whether `variable` is bound, and to something that equals `term`.
#[inline(never)]
pub fn is_bound_to<T: PartialEq>(variable: &Lvar<T>, term: &T) -> bool {
    let Some(value) = &*variable.0.borrow() else { return false };
    agree_once((identity(variable), address(term)), value, term)
}

/// Whether the fields in two cells are equal.
#[inline]
pub fn cells_agree<T: PartialEq>(left: &Rc<T>, right: &Rc<T>) -> bool {
    Rc::ptr_eq(left, right) || agree_once((address(&**left), address(&**right)), &**left, &**right)
}

fn agree_once<T: PartialEq>(pair: (usize, usize), left: &T, right: &T) -> bool {
    let steps = STEPS.replace(STEPS.get() + 1);
    let _outermost = if steps == 0 { Some(Outermost) } else { None };
    steps >= UNTRACKED_STEPS && !VISITED.with(|visited| visited.borrow_mut().places.insert(pair))
        || ensure_stack("=", || left == right)
}
