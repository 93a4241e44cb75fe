//! The check that recursive code makes before it goes deeper.

use std::cell::Cell;

#[cfg(rml_standalone)]
pub(crate) mod fixed;
#[cfg(not(rml_standalone))]
pub(crate) mod growth;

#[cfg(rml_standalone)]
use fixed::{overflow, run_with_more_stack};
#[cfg(not(rml_standalone))]
use growth::{overflow, run_with_more_stack};

/// Stack that is kept free for the calls between two checks.
#[cfg(not(rml_standalone))]
pub(crate) const RED_ZONE: usize = 256 * 1024;

/// The addresses at which the stack is known to have room.
#[derive(Clone, Copy)]
pub(crate) struct Window {
    pub(crate) floor: usize,
    pub(crate) size: usize,
}

super::threads::hot_local! {
    pub(crate) static WINDOW: Cell<Window> = Cell::new(Window { floor: 0, size: 0 });
}

#[inline(always)]
pub(crate) fn stack_pointer() -> usize {
    #[cfg(target_arch = "x86_64")]
    {
        let address;
        // SAFETY: only copies a register. A local's address would cost a stack slot.
        unsafe {
            std::arch::asm!("mov {}, rsp", out(reg) address, options(nomem, nostack, preserves_flags));
        }
        address
    }
    #[cfg(not(target_arch = "x86_64"))]
    {
        let local = 0_u8;
        (&raw const local).addr()
    }
}

/// Whether the caller must go on through [`grow_stack`].
#[inline(always)]
pub fn stack_is_low() -> bool {
    let (here, window) = (stack_pointer(), WINDOW.get());
    if cfg!(rml_standalone) {
        return here < window.floor;
    }
    // Both ends count, since the embedding program may switch stacks too.
    here.wrapping_sub(window.floor) >= window.size
}

/// Runs `call` with more stack, or stops the recursion in `relation` at the limit.
#[cold]
#[inline(never)]
pub fn grow_stack<T>(relation: &'static str, call: impl FnOnce() -> T) -> T {
    match try_grow_stack(call) {
        Some(results) => results,
        None => overflow(relation),
    }
}

/// Runs `call` with more stack, unless the limit is reached.
#[inline]
pub(crate) fn try_grow_stack<T>(call: impl FnOnce() -> T) -> Option<T> {
    let (mut call, mut results) = (Some(call), None);
    run_with_more_stack(&mut || results = call.take().map(|call| call()));
    results
}

/// Runs one level of a recursive `operation` on values.
#[inline(always)]
pub(crate) fn ensure_stack<T>(operation: &'static str, call: impl FnOnce() -> T) -> T {
    if stack_is_low() { grow_stack(operation, call) } else { call() }
}
