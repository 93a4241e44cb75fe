//! The bytes of `output_value`: a line for each node, after those of its parts.
//!
//! What was shared is written twice, and a cycle is refused.

use std::collections::HashSet;
use std::io::BufRead;

use super::{Exception, Outcome, Store, ill_typed, string};
use crate::semantics::arithmetic::{integer, integer_text};
use crate::semantics::base::{Term, unit};
use crate::semantics::variants::Tag;

enum Task<'t> {
    Visit(&'t Term),
    Write(String),
    Leave(i64),
}

pub(super) fn encoded(value: &Term, store: &Store) -> Outcome<Vec<u8>> {
    let (mut text, mut entered) = (String::new(), HashSet::new());
    let mut tasks = vec![Task::Write("end".to_owned()), Task::Visit(value)];
    while let Some(task) = tasks.pop() {
        match task {
            Task::Write(line) => text.extend([&line, "\n"]),
            Task::Leave(location) => _ = entered.remove(&location),
            Task::Visit(value) => {
                if let Term::Variable(location) = value {
                    if !entered.insert(*location) {
                        return Err(Exception::Invalid("output_value: cyclic value"));
                    }
                    tasks.push(Task::Leave(*location));
                }
                let (line, parts) = node(value, store)?;
                tasks.push(Task::Write(line));
                tasks.extend(parts.into_iter().map(Task::Visit));
            }
        }
    }
    Ok(text.into())
}

fn node<'t>(value: &'t Term, store: &'t Store) -> Outcome<(String, Vec<&'t Term>)> {
    let leaf = |line| (line, Vec::new());
    Ok(match value {
        Term::Null => leaf("unit".to_owned()),
        Term::ListEmpty => leaf("nil".to_owned()),
        Term::TupleEmpty => leaf("tuple".to_owned()),
        Term::Bool(b) => leaf(format!("bool {b}")),
        Term::Char(c) => leaf(format!("char {c}")),
        Term::Float(x) => leaf(format!("float {}", x.to_bits())),
        Term::Text(s) => {
            leaf(s.bytes().iter().fold("string".to_owned(), |it, c| it + &format!(" {c}")))
        }
        Term::ListCell(cell) => ("cons".to_owned(), vec![&cell.0, &cell.1]),
        Term::TupleCell(cell) => ("component".to_owned(), vec![&cell.0, &cell.1]),
        Term::Variable(location) => ("ref".to_owned(), store.get(location).into_iter().collect()),
        Term::Tagged(tagged) => {
            let Tag::Tag(name, rank, _) = &tagged.0;
            (format!("tag {name} {rank}"), vec![&tagged.1])
        }
        Term::Vector(cells) => (format!("vect {}", cells.len()), cells.iter().collect()),
        Term::Abs(_) => return Err(Exception::Invalid("output_value: functional value")),
        n => leaf(format!("int {}", integer_text(n).or_else(|_| ill_typed())?)),
    })
}

/// A term that allocates the value.
pub(super) fn decoded(input: &mut dyn BufRead) -> Outcome {
    let mut parts = Vec::new();
    for line in input.split(b'\n') {
        let line = line?;
        let term = match str::from_utf8(&line) {
            Ok("end") if parts.len() == 1 => return Ok(parts.remove(0)),
            line => line.ok().and_then(|line| built(line, &mut parts)),
        };
        parts.push(term.ok_or(Exception::Failure("intern: bad object"))?);
    }
    Err(if parts.is_empty() {
        Exception::EndOfFile
    } else {
        Exception::Failure("intern : truncated object")
    })
}

/// The first part is on top.
fn built(line: &str, parts: &mut Vec<Term>) -> Option<Term> {
    Some(match line.split(' ').collect::<Vec<_>>()[..] {
        ["unit"] => Term::Null,
        ["nil"] => Term::ListEmpty,
        ["tuple"] => Term::TupleEmpty,
        ["bool", b] => Term::Bool(b.parse().ok()?),
        ["char", c] => Term::Char(c.parse().ok()?),
        ["float", bits] => Term::Float(f64::from_bits(bits.parse().ok()?)),
        ["int", digits] => integer(&digits.into()).ok()?,
        ["string", ref bytes @ ..] => {
            string(bytes.iter().map(|byte| byte.parse().ok()).collect::<Option<Vec<u8>>>()?)
        }
        ["cons"] => Term::list_prefix(parts.pop()?, parts.pop()?),
        ["component"] => Term::tuple_prefix(parts.pop()?, parts.pop()?),
        ["ref"] => Term::alloc(parts.pop()?),
        ["tag", name, rank] => {
            Term::variant(Tag::tag(name, rank.parse().ok()?, unit()), parts.pop()?)
        }
        ["vect", length] => {
            let cells = parts.split_off(parts.len().checked_sub(length.parse().ok()?)?);
            let prefixed = |rest, cell| match cell {
                Term::Alloc(ref held) => Some(Term::list_prefix(Term::clone(held), rest)),
                _ => None,
            };
            Term::alloc_vector(cells.into_iter().try_fold(Term::ListEmpty, prefixed)?)
        }
        _ => return None,
    })
}
