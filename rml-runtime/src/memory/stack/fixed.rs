//! The stack of an executable, which is as large as the limit from the start and never grows.

use std::sync::atomic::{AtomicUsize, Ordering};

use crate::base::output::stop;

/// The size that the executable got, for the message about an overflow.
pub(crate) static MEGABYTES: AtomicUsize = AtomicUsize::new(0);

pub(super) fn run_with_more_stack(_: &mut dyn FnMut()) {}

pub(super) fn overflow(relation: &str) -> ! {
    let megabytes = MEGABYTES.load(Ordering::Relaxed);
    stop(&format!(
        "recursion in `{relation}` went past the stack limit of {megabytes} MB (RML_STACK_MB sets it)"
    ))
}
