//! Bounds how deep a value nests. The stack grows as far as that needs, but what a format builds of
//! a value, such as a `serde_json::Value`, is dropped by plain recursion; so the bound is low.

use std::cell::Cell;

use super::variables;
use crate::memory::stack::{stack_is_low, try_grow_stack};

const DEFAULT_LIMIT: usize = 1024;

thread_local! {
    static DEPTH: Cell<usize> = const { Cell::new(0) };
    static LIMIT: Cell<usize> = const { Cell::new(DEFAULT_LIMIT) };
}

/// Runs `call`, letting serde write and read values that nest up to `levels` deep.
///
/// Without it the limit is 1,024. Each constructor and each collection is one level.
pub fn with_serde_depth<T>(levels: usize, call: impl FnOnce() -> T) -> T {
    struct Restore(usize);

    impl Drop for Restore {
        fn drop(&mut self) {
            LIMIT.set(self.0);
        }
    }

    let _restore = Restore(LIMIT.replace(levels));
    call()
}

/// Holds the depth outside it.
struct Level(usize);

impl Drop for Level {
    fn drop(&mut self) {
        DEPTH.set(self.0);
        if self.0 == 0 {
            variables::forget_numbers();
        }
    }
}

/// Runs one level of writing or reading. `error` makes the format's error.
pub fn nested<T, E>(error: fn(String) -> E, call: impl FnOnce() -> Result<T, E>) -> Result<T, E> {
    let level = Level(DEPTH.replace(DEPTH.get() + 1));
    let too_deep = || Err(error(format!("this value nests more than {} deep", level.0)));
    if level.0 >= LIMIT.get() {
        too_deep()
    } else if stack_is_low() {
        try_grow_stack(call).unwrap_or_else(too_deep)
    } else {
        call()
    }
}
