//! Names, and which of them are constructors, variables and infixes.

use rml_runtime::Str;
use winnow::combinator::{alt, delimited, fail, preceded};
use winnow::prelude::*;
use winnow::token::any;

use super::Parsed;
use super::lexer::{Kind, Token};
use super::operators::is_operator;
use super::tokens::{Input, key, next, required};
use crate::library::Namespace;

pub fn name(input: &mut Input) -> Parsed<Str> {
    any.verify_map(|token: &Token| match &token.kind {
        Kind::Name(name) => Some(name.clone()),
        _ => None,
    })
    .parse_next(input)
}

pub fn is_capitalised(name: &Str) -> bool {
    name.to_str().is_some_and(|name| name.starts_with(char::is_uppercase))
}

/// Whether `#infix` has made an operator of the next token.
pub fn is_at_declared_infix(input: &Input) -> bool {
    matches!(&input[0].kind, Kind::Name(name) if input.state.infixes.contains(name))
}

/// A name that has been declared as a constructor, whatever its first letter.
pub fn constructor(input: &mut Input) -> Parsed<Str> {
    let Kind::Name(name) = next(input).kind else { return fail(input) };
    match input.state.resolve(Namespace::Constructor, &name) {
        Some(full_name) => any.value(full_name).parse_next(input),
        None => fail(input),
    }
}

/// `x`, `prefix +` or `(+)`. Where a constructor may stand too, try that first.
pub fn variable(input: &mut Input) -> Parsed<Str> {
    if is_at_declared_infix(input) {
        return fail(input);
    }
    let operator = || {
        any.verify_map(|token: &Token| is_operator(token.spelling).then(|| token.spelling.into()))
    };
    alt((
        name,
        preceded(key("prefix"), required("an operator", alt((operator(), name)))),
        delimited(key("("), operator(), key(")")),
    ))
    .parse_next(input)
}
