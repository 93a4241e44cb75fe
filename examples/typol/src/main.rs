//! The programs of *Functional Evaluation of Natural Semantics Specifications*.
//!
//! `cargo run -p typol -- 'LET("id", LAM("x", ID "x"), APP(ID "id", NUM 1))'` types and runs Mini-ML.

use rml_runtime::{List, include_rml};

#[cfg(test)]
mod tests;

include_rml!("rules/mini-ml.rml");

fn type_and_run(text: &str) -> Result<String, String> {
    let term: Exp = text.parse().map_err(|error| format!("{error}"))?;
    let ty = type_of(&List::new(), &term).map_err(|_| "this term has no type")?;
    let value = eval(&List::new(), &term).map_err(|_| "this term has no value")?;
    Ok(match value {
        Value::Closure(_) => format!("a function : {ty}"),
        value => format!("{value} : {ty}"),
    })
}

fn main() -> Result<(), String> {
    println!("{}", type_and_run(&std::env::args().nth(1).ok_or("usage: typol TERM")?)?);
    Ok(())
}
