//! What rules cannot do: strings that change in place, the identity of values, and the outside world.
//!
//! The library declares each function with `value`, and so gives it its type.

mod channels;
mod formatting;
mod identity;
mod marshalling;
mod numbers;
mod strings;
mod system;

use std::io;

use rml_runtime::{List, Map, Str};

pub use self::identity::same_object;
pub use self::strings::{Text, new_text, text_order, text_string};
pub use self::system::set_arguments;
use crate::semantics::base::Term;
use crate::semantics::predefined::raising;

/// What each variable holds.
type Store = Map<i64, Term>;

enum Exception {
    Invalid(&'static str),
    Failure(&'static str),
    EndOfFile,
    System(String),
}

type Outcome<T = Term> = Result<T, Exception>;

impl From<io::Error> for Exception {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::UnexpectedEof => Self::EndOfFile,
            _ => Self::System(reason(&error)),
        }
    }
}

/// As C words it, without the number that Rust adds.
fn reason(error: &io::Error) -> String {
    error.to_string().split(" (os error").take(1).collect()
}

/// The term that a function of the library steps to. The last argument comes first.
pub fn call(name: &Str, arguments: &List<Term>, store: &Store) -> Option<Term> {
    let mut arguments: Vec<_> = arguments.iter().collect();
    arguments.reverse();
    let (module, name) = name.to_str()?.split_once("__")?;
    let outcome = match module {
        "string" => strings::call(name, &arguments),
        "io" => channels::call(name, &arguments, store),
        "sys" => system::call(name, &arguments),
        "hashtbl" => identity::call(name, &arguments, store),
        _ => numbers::call(name, &arguments),
    };
    let (exception, argument) = match outcome {
        Ok(term) => return Some(term),
        Err(Exception::Invalid(message)) => ("Invalid_argument", string(message)),
        Err(Exception::Failure(message)) => ("Failure", string(message)),
        Err(Exception::EndOfFile) => ("End_of_file", Term::Null),
        Err(Exception::System(message)) => ("sys__Sys_error", string(message)),
    };
    raising(&exception.into(), &argument).ok()
}

/// Types rule this out, unless `input_value` is used at the wrong one.
fn ill_typed<T>() -> Outcome<T> {
    Err(Exception::Failure("a value has the wrong type"))
}

fn string(bytes: impl Into<Vec<u8>>) -> Term {
    Term::text(Text::new(bytes.into()))
}

fn count(n: impl TryInto<i64>) -> Term {
    Term::Int(n.try_into().unwrap_or(i64::MAX))
}

/// An integer that can be a position or a length.
fn natural(term: &Term) -> Option<usize> {
    if let Term::Int(n) = term { usize::try_from(*n).ok() } else { None }
}

fn list(items: impl DoubleEndedIterator<Item = Term>) -> Term {
    items.rfold(Term::ListEmpty, |rest, item| Term::list_cell(item, rest))
}

fn elements(mut list: &Term) -> impl Iterator<Item = &Term> {
    std::iter::from_fn(move || {
        let Term::ListCell(cell) = list else { return None };
        list = &cell.1;
        Some(&cell.0)
    })
}
