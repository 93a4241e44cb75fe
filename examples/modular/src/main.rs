//! One language grown in four files: expressions, bindings, a store and exceptions.
//!
//! `cargo run -p modular -- 'Catch(Seq(Print(Num 1), Throw(Num 2)), "e", Id "e")'` types and runs a term.

use std::error::Error;
use std::process::ExitCode;

use language::Entities;
use language::expressions::{Term, step_star_with, type_of};

#[cfg(test)]
mod tests;

mod language {
    rml_runtime::include_rml!("rules/exceptions.rml");
}

/// Sums the numbers below ten, and leaves the loop by an exception.
const SAMPLE: &str = r#"
    Let("i", Ref(Num 0), Let("sum", Ref(Num 0),
      Catch(
        Seq(While(Bool true,
              If(Less(Get(Id "i"), Num 10),
                 Seq(Set(Id "sum", Add(Get(Id "sum"), Get(Id "i"))),
                     Set(Id "i", Add(Get(Id "i"), Num 1))),
                 Throw(Get(Id "sum")))),
            Num 0),
        "total", Seq(Print(Get(Id "i")), Id "total"))))"#;

/// What the program prints, and then how it ends.
fn report(text: &str) -> Result<String, Box<dyn Error>> {
    let program: Term = text.parse()?;
    let ty = type_of(&program).map_err(|_| "the term has no type")?;
    let mut entities = Entities::default();
    // The handler ends the run at an exception; without it, other operands would go on.
    let guarded = Term::catch(program, "e", Term::throw(Term::id("e")));
    let end = step_star_with(&guarded, &mut entities)?;
    let printed: String = entities.output.iter().map(|value| format!("{value}\n")).collect();
    Ok(match (entities.thrown, end) {
        (Some(exception), _) => format!("{printed}uncaught {exception}"),
        // Only an overflow leaves a well-typed term stuck, and then the handler is still there.
        (None, Term::Catch(parts)) => format!("{printed}stuck at {}", parts.0),
        (None, value) => format!("{printed}{value} : {ty}"),
    })
}

fn main() -> ExitCode {
    match report(std::env::args().nth(1).as_deref().unwrap_or(SAMPLE)) {
        Ok(text) => println!("{text}"),
        Err(error) => {
            eprintln!("error: {error}");
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}
