//! Random programs that mix notations. That rustc accepts them, the build has shown.

use std::fs;
use std::process::Command;

use rml_oracle::mixed::{LONG_RUNS, difference, disagreement};

const FOLDER: &str = concat!(env!("OUT_DIR"), "/mixed");

/// What a program prints, or else how it ended.
fn output(program: &str, arguments: &[&str], megabytes: usize) -> Result<String, String> {
    let mut command = Command::new(env!("CARGO_BIN_EXE_programs"));
    command.arg(program).args(arguments).env("RML_STACK_MB", megabytes.to_string());
    let output = command.output().unwrap();
    let [printed, errors] = [output.stdout, output.stderr].map(|it| String::from_utf8(it).unwrap());
    if output.status.success() { Ok(printed) } else { Err(format!("{program} fails: {errors}")) }
}

/// The name of a program ends in its seed. `RML_CASE` may have left some uncompiled.
fn assert_of_each(check: fn(&str) -> Result<(), String>) {
    for entry in fs::read_dir(FOLDER).unwrap() {
        let case = entry.unwrap().path();
        let name = case.file_name().unwrap().to_str().unwrap();
        if name.starts_with("mixed-")
            && name.contains(env!("RML_CASE"))
            && let Err(fault) = check(name)
        {
            panic!("{}\n{name}: {fault}", fs::read_to_string(case.join("main.rml")).unwrap());
        }
    }
}

#[test]
fn notations_agree_and_a_star_repeats_its_step() {
    assert_of_each(|name| disagreement(&output(name, &[], 256)?).map_or(Ok(()), Err));
}

#[test]
fn monomorphic_and_inspected_copies_print_the_same() {
    assert_of_each(|name| {
        let expected = output(name, &[], 256)?;
        for copy in ["monomorphic", "inspected"] {
            let printed = output(&format!("{copy}-{name}"), &[], 256)?;
            if let Some(lines) = difference(&expected, &printed) {
                return Err(format!("the {copy} copy differs {lines}"));
            }
        }
        Ok(())
    });
}

#[test]
fn a_star_takes_no_stack() {
    assert_of_each(|name| output(name, &[LONG_RUNS], 0).map(drop));
}
