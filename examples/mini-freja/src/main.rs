//! `cargo run -p mini-freja -- examples/mini-freja/programs/primes.freja`

mod parser;

use std::process::ExitCode;

rml_runtime::include_generated!("eval");

fn interpret(text: &str) -> Result<String, String> {
    let program = parser::program(text).map_err(|error| error.to_string())?;
    run(&program).map(|answer| written(&answer)).map_err(|_| "evaluation is stuck".to_owned())
}

fn written(answer: &Answer) -> String {
    match answer {
        Answer::Number(n) => n.to_string(),
        Answer::Truth(truth) => truth.to_string(),
        Answer::Function => "<function>".to_owned(),
        Answer::List(items) => {
            format!("[{}]", items.iter().map(written).collect::<Vec<_>>().join(", "))
        }
    }
}

fn main() -> ExitCode {
    let path = std::env::args().nth(1).ok_or("usage: mini-freja FILE".to_owned());
    let text = path.and_then(|path| {
        std::fs::read_to_string(&path).map_err(|error| format!("{path}: {error}"))
    });
    let outcome = text.and_then(|text| interpret(&text));
    outcome
        .map(|answer| println!("{answer}"))
        .map_err(|error| eprintln!("{error}"))
        .map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}

#[cfg(test)]
mod tests {
    use super::interpret;

    #[test]
    fn sieves_an_infinite_list() {
        assert_eq!(
            interpret(include_str!("../programs/primes.freja")).unwrap(),
            "[2, 3, 5, 7, 11, 13, 17, 19]"
        );
    }

    #[test]
    fn an_unused_argument_is_not_evaluated() {
        assert_eq!(interpret(r"(\x y -> x) (1 < 2) (1 / 0)").unwrap(), "true");
    }

    #[test]
    fn reports_what_goes_wrong() {
        assert_eq!(interpret("1 + []").unwrap_err(), "evaluation is stuck");
        assert!(interpret("let x = 1\nin (x").unwrap_err().starts_with("error at 2:6"));
    }
}
