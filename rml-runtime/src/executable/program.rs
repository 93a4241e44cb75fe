//! The frame of an executable made by `rml build` or `rml step`.
//!
//! It runs on one stack as large as the limit, of which the system provides
//! only the pages that are touched. So it never grows, and needs no other crate.

use std::process::{self, ExitCode};
use std::sync::atomic::Ordering;
use std::time::Duration;

use super::handover;
use crate::base::output::{self, stop};
use crate::memory::stack::fixed::MEGABYTES;
use crate::memory::stack::{WINDOW, Window, stack_pointer};
use crate::text::Show;
use crate::value::raising_steps::RaisingSteps;
use crate::value::{Error, Fail, List, Steps, Str};

const MEGABYTE: usize = 1 << 20;
const DEFAULT_MEGABYTES: usize = if usize::BITS < 64 { 512 } else { 2048 };
/// For the calls between two checks, whose frames are large if they are not optimised.
const SPARE_STACK: usize = 16 * MEGABYTE;
const FLUSH_INTERVAL: Duration = Duration::from_millis(20);

/// Calls the relation `main` with the command line, and exits.
pub fn run_main(main: fn(&List<Str>) -> Result<(), Fail>) -> ExitCode {
    run_raising_main(move |arguments| main(arguments).map_err(Error::<()>::from))
}

/// Likewise, for a `main` that can raise.
pub fn run_raising_main<E: Show>(
    main: impl Fn(&List<Str>) -> Result<(), Error<E>> + Sync + 'static,
) -> ExitCode {
    run(Box::new(move || {
        let arguments = std::env::args_os().skip(1).map(|text| text.as_encoded_bytes().into());
        let outcome = main(&arguments.collect());
        output::flush();
        match &outcome {
            Ok(()) => {}
            Err(Error::Failed) => output::complain("error: the relation `main` failed\n"),
            Err(raised) => output::complain(&format!("error: {raised}\n")),
        }
        i32::from(outcome.is_err())
    }))
}

/// Calls `body` on the large stack, and exits with the status that it returns.
pub(crate) fn run(body: Box<dyn Fn() -> i32 + Sync>) -> ExitCode {
    let body = &*Box::leak(body);
    handover::prepare();
    let mut megabytes = match std::env::var("RML_STACK_MB").map(|text| text.parse()) {
        Err(_) => DEFAULT_MEGABYTES,
        Ok(Ok(megabytes @ 1..)) => usize::min(megabytes, usize::MAX / MEGABYTE / 2),
        Ok(_) => stop("RML_STACK_MB must be a positive whole number"),
    };
    let program = loop {
        MEGABYTES.store(megabytes, Ordering::Relaxed);
        let size = megabytes * MEGABYTE;
        let thread = std::thread::Builder::new().stack_size(size + SPARE_STACK);
        match thread.spawn(move || run_on_this_stack(body, size)) {
            Ok(program) => break program,
            Err(_) if megabytes > 1 => megabytes /= 2,
            Err(error) => stop(&format!("cannot start the program: {error}")),
        }
    };
    while !program.is_finished() {
        std::thread::sleep(FLUSH_INTERVAL);
        output::flush();
        handover::tick(FLUSH_INTERVAL);
    }
    ExitCode::from(2)
}

fn run_on_this_stack(body: &dyn Fn() -> i32, size: usize) {
    WINDOW.set(Window { floor: stack_pointer() - size, size });
    let status = body();
    output::flush();
    process::exit(status);
}

/// For `rml step`, which ends at an error as `main` would.
pub fn steps_until_raised<T: 'static, E: Show + 'static>(
    mut all: RaisingSteps<'static, T, E>,
) -> Steps<T> {
    Steps::from_fn(move || {
        Some(all.next()?.unwrap_or_else(|raised| {
            output::flush();
            output::complain(&format!("error: {raised}\n"));
            process::exit(1)
        }))
    })
}
