//! `cargo run --release -p caml-light -- examples/caml-light/programs/shared/table-2.ml`

use std::ffi::OsString;
use std::io::{ErrorKind, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use caml_light::parser::{self, Linked};
use caml_light::semantics::{self, Outcome};
use caml_light::{host, report};
use rml_runtime::Str;

const USAGE: &str = "usage: caml-light [--funcons] FILE [-- ARGUMENT...]";
const OPTIONS: &str = "Checks a Caml Light program and runs it.

  --funcons   Prints its translation to funcons instead of running it.
  --help      Prints this.
  --          Leaves the arguments after it to the program, in sys__command_line.

The status is 1 if the program was not run, and 2 after an uncaught exception.";

const STACK_LIMIT: usize = 1 << 30;

enum Request {
    Help,
    Run(PathBuf),
    Translate(PathBuf),
}

enum Error {
    NotRun(String),
    Aborted(String),
}

fn request(mut arguments: impl Iterator<Item = OsString>) -> Result<Request, Error> {
    let misuse = |problem| Error::NotRun(format!("caml-light: {problem}\n{USAGE}"));
    let (mut paths, mut action) = (Vec::new(), Request::Run as fn(_) -> _);
    for argument in arguments.by_ref().take_while(|argument| argument != "--") {
        match argument.to_str() {
            Some("--help" | "-h") => return Ok(Request::Help),
            Some("--funcons") => action = Request::Translate,
            Some(option) if option.starts_with('-') => {
                return Err(misuse(format!("there is no option `{option}`")));
            }
            _ => paths.push(PathBuf::from(argument)),
        }
    }
    match <[_; 1]>::try_from(paths) {
        Ok([path]) => {
            host::set_arguments([path.clone().into()].into_iter().chain(arguments).collect());
            Ok(action(path))
        }
        Err(paths) => Err(misuse(format!("expected one file, found {}", paths.len()))),
    }
}

fn serve(request: &Request) -> Result<(), Error> {
    let (Request::Run(path) | Request::Translate(path)) = request else {
        return write_line(format!("{USAGE}\n\n{OPTIONS}").as_bytes());
    };
    let file = path.display().to_string();
    let text = std::fs::read(path)
        .map_err(|error| Error::NotRun(format!("{file}: cannot read it: {error}")))?;
    let refusal = |bytes, kind, message: &str| {
        Error::NotRun(report::render(&file, &text, bytes, kind, message))
    };
    let Linked { library, program } = parser::link(&text)
        .map_err(|error| refusal(error.offset..error.offset, "syntax error", &error.message))?;
    let ill_typed = |error: rml_runtime::Error<Str>| match error {
        rml_runtime::Error::Raised { error, span: Some(span) } => {
            refusal(span.range(), "type error", &error.to_string())
        }
        error => Error::NotRun(format!("{file}: type error: {error}")),
    };
    let term = semantics::compile(&library, &program).map_err(ill_typed)?;
    if let Request::Translate(_) = request {
        let text = semantics::funcons_text(&library, &program).map_err(ill_typed)?;
        return write_line(text.as_bytes().trim_ascii_end());
    }
    match semantics::run(&term) {
        Ok(Outcome::Finished) => Ok(()),
        Ok(Outcome::Uncaught(exception)) => {
            Err(Error::Aborted(format!("{file}: uncaught exception {exception}")))
        }
        Ok(Outcome::Stuck) | Err(_) => {
            Err(Error::Aborted(format!("{file}: a value of a `let rec` is used before it is made")))
        }
    }
}

fn write_line(text: &[u8]) -> Result<(), Error> {
    match std::io::stdout().write_all(&[text, b"\n"].concat()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Error::NotRun(format!("caml-light: cannot write the output: {error}")))
        }
        _ => Ok(()),
    }
}

fn main() -> ExitCode {
    let outcome = request(std::env::args_os().skip(1)).and_then(|request| {
        rml_runtime::with_stack_limit(STACK_LIMIT, || serve(&request))
            .unwrap_or_else(|overflow| Err(Error::Aborted(format!("caml-light: {overflow}"))))
    });
    let (status, message) = match outcome {
        Ok(()) => return ExitCode::SUCCESS,
        Err(Error::NotRun(message)) => (1, message),
        Err(Error::Aborted(message)) => (2, message),
    };
    eprintln!("{message}");
    ExitCode::from(status)
}
