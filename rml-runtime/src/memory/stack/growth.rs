//! More stack on demand, up to a limit.

use std::cell::Cell;
use std::fmt;
use std::panic::{self, AssertUnwindSafe};

use super::{RED_ZONE, WINDOW, Window, stack_pointer};

const DEFAULT_LIMIT: usize = 1 << 30;
const SMALLEST_SEGMENT: usize = 4 * RED_ZONE;
const LARGEST_SEGMENT: usize = 64 << 20;

#[derive(Clone, Copy)]
struct Budget {
    used: usize,
    limit: usize,
    /// Whether `with_stack_limit` is waiting for an overflow.
    is_watched: bool,
}

thread_local! {
    static BUDGET: Cell<Budget> =
        const { Cell::new(Budget { used: 0, limit: DEFAULT_LIMIT, is_watched: false }) };
}

/// Recursion went past the stack limit.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct StackOverflow {
    relation: &'static str,
    limit: usize,
}

impl StackOverflow {
    /// The relation that was being called.
    pub fn relation(&self) -> &str {
        self.relation
    }
}

impl fmt::Display for StackOverflow {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "recursion in `{}` went past the stack limit of {} bytes",
            self.relation, self.limit
        )
    }
}

impl std::error::Error for StackOverflow {}

/// Runs `call`, letting relations add at most `bytes` to the stack that the thread has.
///
/// Without it the limit is 1 GiB, and passing it panics. No rule can catch an
/// overflow. It unwinds, so under `panic = "abort"` it ends the process.
pub fn with_stack_limit<T>(bytes: usize, call: impl FnOnce() -> T) -> Result<T, StackOverflow> {
    let outer = BUDGET.replace(Budget { used: 0, limit: bytes, is_watched: true });
    let outcome = panic::catch_unwind(AssertUnwindSafe(call));
    BUDGET.set(outer);
    outcome.map_err(|payload| match payload.downcast() {
        Ok(overflow) => *overflow,
        Err(other) => panic::resume_unwind(other),
    })
}

pub(super) fn overflow(relation: &'static str) -> ! {
    let budget = BUDGET.get();
    let overflow = StackOverflow { relation, limit: budget.limit };
    if budget.is_watched && cfg!(panic = "unwind") {
        panic::resume_unwind(Box::new(overflow));
    }
    panic!("{overflow}");
}

/// Runs `call` where the stack has room, or not at all if the limit is reached.
pub(super) fn run_with_more_stack(call: &mut dyn FnMut()) {
    // The thread's first check, or one above the window, finds room where it is.
    if open_window(RED_ZONE) {
        return call();
    }
    let budget = BUDGET.get();
    if budget.used >= budget.limit {
        return;
    }
    let size =
        budget.used.min(LARGEST_SEGMENT).min(budget.limit - budget.used).max(SMALLEST_SEGMENT);
    let _leave = LeaveSegment(budget);
    BUDGET.set(Budget { used: budget.used + size, ..budget });
    stacker::grow(size, || {
        if !open_window(RED_ZONE) {
            // The platform cannot tell how much is left, but we just asked for `size`.
            WINDOW.set(Window { floor: stack_pointer() - size + RED_ZONE, size });
        }
        call();
    });
}

/// Opens the window on the present stack, if more than `reserve` bytes of it are free.
fn open_window(reserve: usize) -> bool {
    // Covers the frames between the check that failed and this one.
    const SLACK: usize = 16 * 1024;
    let remaining = stacker::remaining_stack().unwrap_or(0);
    let has_room = remaining > reserve + 4 * SLACK;
    if has_room {
        let size = remaining - reserve;
        WINDOW.set(Window { floor: stack_pointer() - size, size: size + SLACK });
    }
    has_room
}

struct LeaveSegment(Budget);

impl Drop for LeaveSegment {
    fn drop(&mut self) {
        BUDGET.set(self.0);
        // A lower floor spares a loop at the old one a new segment in every round.
        open_window(RED_ZONE / 2);
    }
}
