//! `cargo run -p imp -- examples/imp/programs/numbers.imp`

mod parser;

use std::process::ExitCode;

mod imp {
    rml_runtime::include_generated!("imp");
}

fn run(path: &str) -> Result<(), String> {
    let text = std::fs::read_to_string(path).map_err(|error| error.to_string())?;
    let program = parser::program(&text).map_err(|error| error.to_string())?;
    let has_ended = imp::run(&program).map_err(|_| "the program is ill-typed")?;
    if has_ended { Ok(()) } else { Err("division by zero".to_owned()) }
}

fn main() -> ExitCode {
    let Some(path) = std::env::args().nth(1) else {
        eprintln!("usage: imp FILE");
        return ExitCode::from(2);
    };
    if let Err(error) = run(&path) {
        eprintln!("{path}: {error}");
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}
