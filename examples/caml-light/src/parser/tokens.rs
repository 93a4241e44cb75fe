//! The parsers of single tokens, and the combinators that the grammar shares.
//!
//! A parser that finds nothing of its kind consumes nothing, and lets its caller try
//! another. `required` makes that an error.

use std::ops::Range;

use rml_runtime::{List, Str};
use winnow::combinator::{alt, opt, separated, separated_pair};
use winnow::error::ErrMode;
use winnow::prelude::*;
use winnow::stream::{Stateful, TokenSlice};
use winnow::token::any;

use super::lexer::{Kind, Token};
use super::names::name;
use super::scope::Scope;
use super::{Fault, Parsed, fatal};
use crate::syntax::Constant;

pub type Input<'t> = Stateful<TokenSlice<'t, Token<'t>>, Scope>;

pub trait Rule<'t, T>: Parser<Input<'t>, T, ErrMode<Fault>> {}
impl<'t, T, P: Parser<Input<'t>, T, ErrMode<Fault>>> Rule<'t, T> for P {}

/// No parser consumes `End`, so there always is a next token.
pub fn next<'t>(input: &Input<'t>) -> Token<'t> {
    input[0].clone()
}

/// The bytes from an offset to the end of the last token that was consumed.
pub fn since(input: &Input, start: usize) -> Range<usize> {
    start..input.previous_tokens().next().map_or(start, |last| last.end.max(start))
}

/// Gives what is parsed its span, by the `at` of its type.
pub fn located<'t, T>(
    mut rule: impl Rule<'t, T>,
    at: fn(T, Range<usize>) -> T,
) -> impl Rule<'t, T> {
    move |input: &mut Input<'t>| {
        let start = input[0].offset;
        let node = rule.parse_next(input)?;
        Ok(at(node, since(input, start)))
    }
}

pub fn key<'t>(spelling: &'static str) -> impl Rule<'t, ()> {
    any.verify(move |token: &Token| token.spelling == spelling).void()
}

/// Consumes the token if it is next.
pub fn accept(input: &mut Input, spelling: &'static str) -> Parsed<bool> {
    Ok(opt(key(spelling)).parse_next(input)?.is_some())
}

pub fn need<'t>(spelling: &'static str) -> impl Rule<'t, ()> {
    move |input: &mut Input<'t>| {
        if accept(input, spelling)? { Ok(()) } else { expected(input, &format!("`{spelling}`")) }
    }
}

pub fn required<'t, T>(what: &'static str, mut rule: impl Rule<'t, T>) -> impl Rule<'t, T> {
    move |input: &mut Input<'t>| {
        opt(rule.by_ref()).parse_next(input)?.map_or_else(|| expected(input, what), Ok)
    }
}

pub fn expected<T>(input: &Input, what: &str) -> Parsed<T> {
    let token = next(input);
    let found = match token.kind {
        Kind::End => "the end of the file".to_owned(),
        Kind::Literal(Constant::String(_)) => "a string".to_owned(),
        Kind::Literal(Constant::Char(_)) => "a character".to_owned(),
        Kind::Literal(_) => "a number".to_owned(),
        Kind::Name(name) => format!("`{name}`"),
        Kind::Symbol => format!("`{}`", token.spelling),
    };
    fatal(token.offset, format!("expected {what}, found {found}"))
}

/// Every cycle of the grammar passes through this, so nesting has no limit but memory.
pub fn with_stack<T>(parse: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(256 << 10, 4 << 20, parse)
}

pub fn one_or_more<'t, T>(item: impl Rule<'t, T>, between: &'static str) -> impl Rule<'t, Vec<T>> {
    separated(1.., item, key(between))
}

/// Items with `;` between them, and perhaps after the last.
pub fn bracketed<'t, T: Clone + 'static>(
    open: &'static str,
    mut item: impl Rule<'t, T>,
    close: &'static str,
) -> impl Rule<'t, List<T>> {
    move |input: &mut Input<'t>| {
        key(open).parse_next(input)?;
        let mut items = Vec::new();
        while !accept(input, close)? {
            items.push(item.parse_next(input)?);
            if !accept(input, ";")? && next(input).spelling != close {
                return expected(input, &format!("`;` or `{close}`"));
            }
        }
        Ok(items.into())
    }
}

/// The braces of a record, which has at least one field.
pub fn fields<'t, T: Clone + 'static>(field: impl Rule<'t, T>) -> impl Rule<'t, List<T>> {
    let mut fields = bracketed("{", field, "}");
    move |input: &mut Input<'t>| {
        let start = next(input).offset;
        let fields = fields.parse_next(input)?;
        if fields.is_empty() { fatal(start, "a record needs a field") } else { Ok(fields) }
    }
}

pub fn labelled<'t, T>(value: impl Rule<'t, T>) -> impl Rule<'t, (Str, T)> {
    separated_pair(required("a label", name), need("="), value)
}

/// The only item, or else the tuple of them all.
pub fn tupled<T: Clone + 'static>(mut items: Vec<T>, tuple: fn(List<T>) -> T) -> T {
    if items.len() == 1 { items.remove(0) } else { tuple(items.into()) }
}

pub fn constant(input: &mut Input) -> Parsed<Constant> {
    let literal = any.verify_map(|token: &Token| match &token.kind {
        Kind::Literal(constant) => Some(constant.clone()),
        _ => None,
    });
    alt((
        literal,
        key("true").value(Constant::Bool(true)),
        key("false").value(Constant::Bool(false)),
        (key("("), key(")")).value(Constant::Unit),
    ))
    .parse_next(input)
}

/// The opposite of a number.
pub fn negated(constant: &Constant) -> Option<Constant> {
    match constant {
        Constant::Float(value) => Some(Constant::Float(-value)),
        Constant::Int(digits) if *digits == "0" => Some(constant.clone()),
        Constant::Int(digits) => {
            let digits = digits.to_string();
            Some(
                digits.strip_prefix('-').map_or(Constant::int(format!("-{digits}")), Constant::int),
            )
        }
        _ => None,
    }
}
