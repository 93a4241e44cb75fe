//! Runs the test program that its first argument names, on a stack as small as a test thread's.

#![forbid(unsafe_code)]
#![deny(warnings)]

use std::process::ExitCode;

use rml_runtime::inspect::Inspector;
use rml_runtime::{Fail, List, Str};

type Main = fn(&List<Str>) -> Result<(), Fail>;

include!(concat!(env!("OUT_DIR"), "/programs.rs"));

fn main() -> ExitCode {
    let name = std::env::args().nth(1).expect("the name of a program");
    let (_, main) = PROGRAMS.iter().find(|(known, _)| *known == name).expect("a known program");
    let megabytes =
        std::env::var("RML_STACK_MB").map_or(1024, |text| text.parse().expect("a number"));
    let call = move || {
        let arguments = std::env::args().skip(2).map(Str::from).collect();
        if !name.starts_with("inspected-") {
            return main(&arguments);
        }
        Inspector::new().derive(|| main(&arguments)).expect("a derivation");
        Ok(())
    };
    let run = move || rml_runtime::with_stack_limit(megabytes << 20, call).expect("enough stack");
    let thread = std::thread::Builder::new().stack_size(2 << 20).spawn(run).expect("a thread");
    ExitCode::from(u8::from(thread.join().expect("no panic").is_err()))
}
