//! Expressions with operators, by precedence climbing.

use winnow::combinator::{alt, opt, preceded};
use winnow::prelude::*;
use winnow::stream::Stream;

use super::expressions::{application, open_ended};
use super::lexer::Token;
use super::tokens::{Input, key, negated, next, required, with_stack};
use super::{Parsed, fatal};
use crate::syntax::{Constant, Exp};

/// From the loosest to the tightest.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Level {
    Assignment,
    Tuple,
    Or,
    And,
    Comparison,
    Append,
    Cons,
    Sum,
    Product,
    Power,
    Negation,
}

/// The level of an infix operator, and the loosest that its right operand may have.
/// An operator that the program defines is ranked by how it begins.
fn levels(spelling: &str) -> Option<(Level, Level)> {
    use Level::*;
    Some(match spelling.as_bytes() {
        b"|" | b"|]" | b"->" => return None,
        b":=" | b"<-" => (Assignment, Assignment),
        b"," => (Tuple, Or),
        b"or" | b"||" => (Or, Or),
        b"&" | b"&&" => (And, And),
        b"!=" | [b'=' | b'<' | b'>' | b'|' | b'&' | b'$', ..] => (Comparison, Append),
        [b'@' | b'^', ..] => (Append, Append),
        b"::" => (Cons, Cons),
        [b'+' | b'-', ..] => (Sum, Product),
        b"lsl" | b"lsr" | b"asr" | [b'*', b'*', ..] => (Power, Power),
        b"mod" | b"land" | b"lor" | b"lxor" | [b'*' | b'/' | b'%', ..] => (Product, Power),
        _ => return None,
    })
}

pub fn is_prefix_operator(spelling: &str) -> bool {
    spelling.starts_with('!') && spelling != "!="
}

/// Whether it names a function. The other operators are syntax.
pub fn is_operator(spelling: &str) -> bool {
    let is_syntax = ["<-", ",", "or", "||", "&", "&&", "::"].contains(&spelling);
    is_prefix_operator(spelling) || levels(spelling).is_some() && !is_syntax
}

/// An expression without a `;` of its own, which is required.
pub fn element(input: &mut Input) -> Parsed<Exp> {
    operand(input, Level::Assignment)
}

fn operand(input: &mut Input, loosest: Level) -> Parsed<Exp> {
    required("an expression", |input: &mut Input| operation(input, loosest)).parse_next(input)
}

/// An expression whose operators are none looser than `loosest`.
pub fn operation(input: &mut Input, loosest: Level) -> Parsed<Exp> {
    with_stack(|| {
        let mut left = alt((negation, complement, open_ended, application)).parse_next(input)?;
        loop {
            let operator = next(input);
            let Some((level, right)) = levels(operator.spelling).filter(|(it, _)| *it >= loosest)
            else {
                return Ok(left);
            };
            left = if level == Level::Tuple {
                let mut parts = vec![left];
                let mut part = opt(preceded(key(","), |input: &mut Input| operand(input, right)));
                while let Some(part) = part.parse_next(input)? {
                    parts.push(part);
                }
                Exp::tuple(parts.into())
            } else {
                input.next_token();
                infix(left, &operator, operand(input, right)?)?
            };
        }
    })
}

fn infix(left: Exp, operator: &Token, right: Exp) -> Parsed<Exp> {
    Ok(match (operator.spelling, &left) {
        ("or" | "||", _) => Exp::or_else(left, right),
        ("&" | "&&", _) => Exp::and_also(left, right),
        ("::", _) => Exp::cons(left, right),
        ("<-", Exp::Field(place)) => Exp::set_field(place.0.clone(), place.1.clone(), right),
        ("<-", Exp::Item(place)) => Exp::set_item(place.0.clone(), place.1.clone(), right),
        ("<-", Exp::CharAt(place)) => Exp::set_char_at(place.0.clone(), place.1.clone(), right),
        ("<-", _) => {
            return fatal(operator.offset, "`<-` needs `r.f`, `v.(i)` or `s.[i]` before it");
        }
        (function, _) => Exp::apply(Exp::apply(Exp::var(function), left), right),
    })
}

/// The sign of a number is part of the constant, so `-1.5` is a float.
fn negation(input: &mut Input) -> Parsed<Exp> {
    let is_float = alt((key("-").value(false), key("-.").value(true))).parse_next(input)?;
    let argument = operand(input, Level::Negation)?;
    let constant = match &argument {
        Exp::Constant(it) if !is_float || matches!(**it, Constant::Float(_)) => negated(it),
        _ => None,
    };
    let function = if is_float { "minus_float" } else { "minus" };
    Ok(constant.map_or_else(|| Exp::apply(Exp::var(function), argument), Exp::constant))
}

/// `not` is looser than a comparison. Without an operand it is the function.
fn complement(input: &mut Input) -> Parsed<Exp> {
    preceded(key("not"), opt(|input: &mut Input| operation(input, Level::Comparison)))
        .map(|argument| argument.into_iter().fold(Exp::var("not"), Exp::apply))
        .parse_next(input)
}
