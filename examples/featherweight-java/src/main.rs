//! `cargo run -p featherweight-java -- examples/featherweight-java/programs/pair.fj`
//!
//! Checks and runs a program, which is the pair of a class table and an expression.

use std::error::Error;
use std::process::ExitCode;

use rml_runtime::List;

use fj::{Class, Entities, Exp};

#[cfg(test)]
mod tests;

mod fj {
    rml_runtime::include_rml!("rules/fj.rml");
}

fn is_value(e: &Exp) -> bool {
    matches!(e, Exp::New(object) if object.1.iter().all(is_value))
}

/// The warnings about a program, and then how it ends.
fn report(classes: List<Class>, e: &Exp) -> Result<String, Box<dyn Error>> {
    let mut entities = Entities { classes: classes.clone(), ..Entities::default() };
    let class = fj::program_ok_with(&classes, e, &mut entities)?;
    let warning = |(from, to): &_| format!("warning: a stupid cast from {from} to {to}\n");
    let warnings: String = entities.stupid_casts.iter().map(warning).collect();
    let end = fj::step_star_with(e, &mut entities)?;
    // Only a cast leaves a well-typed expression stuck.
    Ok(if is_value(&end) {
        format!("{warnings}{end} : {class}")
    } else {
        format!("{warnings}a cast fails in {end}")
    })
}

fn run(path: &str) -> Result<String, Box<dyn Error>> {
    let (classes, e) = rml_runtime::parse(std::fs::read_to_string(path)?)?;
    report(classes, &e)
}

fn main() -> ExitCode {
    let Some(path) = std::env::args().nth(1) else {
        eprintln!("usage: featherweight-java FILE");
        return ExitCode::from(2);
    };
    match run(&path) {
        Ok(text) => println!("{text}"),
        Err(error) => {
            eprintln!("{path}: {error}");
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}
