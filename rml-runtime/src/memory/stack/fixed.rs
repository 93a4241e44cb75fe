//! The stack of an executable, which is as large as the limit from the start and never grows.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use crate::base::output::stop;

/// The size that the executable got, for the message about an overflow.
pub(crate) static MEGABYTES: AtomicUsize = AtomicUsize::new(0);

/// A last resort, which returns if it cannot help.
pub(crate) static AT_LIMIT: OnceLock<fn()> = OnceLock::new();

pub(super) fn run_with_more_stack(_: &mut dyn FnMut()) {
    if let Some(last_resort) = AT_LIMIT.get() {
        last_resort();
    }
}

pub(super) fn overflow(relation: &str) -> ! {
    let megabytes = MEGABYTES.load(Ordering::Relaxed);
    stop(&format!(
        "recursion in `{relation}` went past the stack limit of {megabytes} MB (RML_STACK_MB sets it)"
    ))
}
