//! Runs the test program that its first argument names, on a stack as small as a test thread's.

#![forbid(unsafe_code)]
#![deny(warnings)]

use std::process::ExitCode;

use rml_runtime::{Fail, List, Str};

type Main = fn(&List<Str>) -> Result<(), Fail>;

include!(concat!(env!("OUT_DIR"), "/programs.rs"));

fn main() -> ExitCode {
    let name = std::env::args().nth(1).expect("the name of a program");
    let (_, main) = PROGRAMS.iter().find(|(known, _)| *known == name).expect("a known program");
    let run = || main(&std::env::args().skip(2).map(Str::from).collect());
    let thread = std::thread::Builder::new().stack_size(2 << 20).spawn(run).expect("a thread");
    ExitCode::from(u8::from(thread.join().expect("no panic").is_err()))
}
