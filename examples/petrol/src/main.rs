//! `cargo run -p petrol -- examples/petrol/programs/numbers.petrol > numbers.c`

mod parser;

use std::process::ExitCode;

rml_runtime::include_generated!("compile");

fn to_c(text: &str) -> Result<String, String> {
    let program = parser::program(text).map_err(|error| error.to_string())?;
    compile(&program).map(|c| c.to_string()).map_err(|_| "the program is ill-typed".to_owned())
}

fn main() -> ExitCode {
    let Some(path) = std::env::args().nth(1) else {
        eprintln!("usage: petrol FILE");
        return ExitCode::from(2);
    };
    match std::fs::read_to_string(&path)
        .map_err(|error| error.to_string())
        .and_then(|text| to_c(&text))
    {
        Ok(c) => print!("{c}"),
        Err(error) => {
            eprintln!("{path}: {error}");
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}

#[cfg(test)]
mod tests {
    use super::to_c;
    use std::process::Command;

    #[test]
    fn the_c_compiles_and_runs() {
        let folder = tempfile::tempdir().unwrap();
        let (source, program) = (folder.path().join("numbers.c"), folder.path().join("numbers"));
        std::fs::write(&source, to_c(include_str!("../programs/numbers.petrol")).unwrap()).unwrap();
        assert!(Command::new("cc")
            .arg("-Werror")
            .arg(source)
            .arg("-o")
            .arg(&program)
            .status()
            .unwrap()
            .success());
        assert_eq!(Command::new(program).output().unwrap().stdout, b"6765\n21891\n1.41421\n6.5\n");
    }

    #[test]
    fn ill_typed_programs_are_refused() {
        let program = |rest| to_c(&format!("program p; var n: integer; {rest} end."));
        assert!(program("begin n := 1 div 2").is_ok());
        for rest in
            ["begin n := 1 / 2", "begin m := 1", "begin if n then end", "var n: real; begin"]
        {
            assert_eq!(program(rest).unwrap_err(), "the program is ill-typed");
        }
    }
}
