//! Mini-ML and System F, with binders.
//!
//! `cargo run -p binders -- ml 'let id = fn x => x in (id 1, id)'` prints a program's type, its
//! value, its code for the CAM and what that computes. `system-f 'Gen(|a| Lam(a, |x| x))'` prints
//! the type of a term.

use std::io::{self, Write};
use std::process::ExitCode;

mod lexer;
mod parser;
#[cfg(test)]
mod tests;

mod cam {
    rml_runtime::include_rml!("rules/cam.rml");
}

mod system_f {
    rml_runtime::include_rml!("rules/system-f.rml");
}

use cam::ml;

// Here and below, `{:#}` keeps the user's names for bound variables.
fn describe_ml(text: &str) -> Result<String, String> {
    let term = parser::parse(text)?;
    let ty = ml::type_of(&term).map_err(|_| format!("{term:#} has no type"))?;
    let value = ml::eval(&term).map_err(|_| format!("{term:#} has no value"))?;
    let code = cam::translate(0, &term).map_err(|_| format!("{term:#} has no code"))?;
    let result = cam::execute(&code).map_err(|_| format!("the CAM is stuck in {code}"))?;
    Ok(format!("type: {ty}\nvalue: {value:#}\ncode: {code}\nCAM: {result}"))
}

fn describe_system_f(text: &str) -> Result<String, String> {
    let term = text.parse::<system_f::Term>().map_err(|error| error.to_string())?;
    let ty = system_f::type_of(&term).map_err(|_| format!("{term:#} has no type"))?;
    Ok(format!("{ty:#}"))
}

fn main() -> ExitCode {
    let description = match &std::env::args().skip(1).collect::<Vec<_>>()[..] {
        [language, text] if language == "ml" => describe_ml(text),
        [language, text] if language == "system-f" => describe_system_f(text),
        _ => Err("usage: binders ml|system-f TERM".to_owned()),
    };
    let write = |text| writeln!(io::stdout(), "{text}").map_err(|error| error.to_string());
    match description.and_then(write) {
        Ok(()) => ExitCode::SUCCESS,
        Err(message) => {
            eprintln!("error: {message}");
            ExitCode::FAILURE
        }
    }
}
