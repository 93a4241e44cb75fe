//! Expressions with operators, by precedence climbing.

use winnow::combinator::{alt, opt, preceded};
use winnow::prelude::*;
use winnow::stream::Stream;

use super::expressions::{application, open_ended};
use super::lexer::{Kind, Token};
use super::names::*;
use super::scope::Scope;
use super::tokens::*;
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
    /// By `#infix`.
    Declared,
    Application,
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
        b"mod" | b"quo" | b"land" | b"lor" | b"lxor" | [b'*' | b'/' | b'%', ..] => (Product, Power),
        _ => return None,
    })
}

pub fn is_prefix_operator(spelling: &str) -> bool {
    spelling.starts_with('!') && spelling != "!="
}

/// Whether it names a function. The other operators are syntax.
pub fn is_operator(spelling: &str) -> bool {
    let is_syntax = ["<-", ",", "::"].contains(&spelling);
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
        let start = next(input).offset;
        let mut left = alt((negation, complement, open_ended, application)).parse_next(input)?;
        loop {
            left = left.at(since(input, start));
            let operator = next(input);
            let declared =
                is_at_declared_infix(input).then_some((Level::Declared, Level::Application));
            let levels = declared.or_else(|| levels(operator.spelling));
            let Some((level, right)) = levels.filter(|(it, _)| *it >= loosest) else {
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
                let right = operand(input, right)?;
                infix(&mut input.state, left, &operator, right)?
            };
        }
    })
}

fn infix(scope: &mut Scope, left: Exp, operator: &Token, right: Exp) -> Parsed<Exp> {
    Ok(match (operator.spelling, left.bare()) {
        ("or" | "||", _) => Exp::or_else(left, right),
        ("&" | "&&", _) => Exp::and_also(left, right),
        ("::", _) => Exp::cons(left, right),
        ("<-", Exp::Field(place)) => Exp::set_field(place.0.clone(), place.1.clone(), right),
        ("<-", Exp::Item(place)) => Exp::set_item(place.0.clone(), place.1.clone(), right),
        ("<-", Exp::Apply(call)) if is_character_of(&call.0) => {
            let Exp::Apply(string) = &call.0 else { unreachable!() };
            let operands = [string.1.clone(), call.1.clone(), right];
            operands.into_iter().fold(scope.variable("string__set_nth_char"), Exp::apply)
        }
        ("<-", _) => {
            return fatal(operator.offset, "`<-` needs `r.f`, `v.(i)` or `s.[i]` before it");
        }
        (spelling, _) => {
            let function = match &operator.kind {
                Kind::Name(name) => scope.variable(&name.to_string()),
                _ => scope.variable(spelling),
            };
            Exp::apply(Exp::apply(function.at(operator.offset..operator.end), left), right)
        }
    })
}

/// Whether it is the `s.[` of `s.[i]`. A function that the program itself names has a span.
fn is_character_of(function: &Exp) -> bool {
    matches!(function, Exp::Apply(call) if matches!(&call.0, Exp::Imported(_)))
}

/// The sign of a number is part of the constant, so `-1.5` is a float.
fn negation(input: &mut Input) -> Parsed<Exp> {
    let is_float = alt((key("-").value(false), key("-.").value(true))).parse_next(input)?;
    let argument = operand(input, Level::Negation)?;
    let constant = match argument.bare() {
        Exp::Constant(it) if !is_float || matches!(**it, Constant::Float(_)) => negated(it),
        _ => None,
    };
    let function = if is_float { "minus_float" } else { "minus" };
    Ok(constant.map_or_else(|| Exp::apply(input.state.variable(function), argument), Exp::constant))
}

/// `not` is looser than a comparison. Without an operand it is the function.
fn complement(input: &mut Input) -> Parsed<Exp> {
    let operand = opt(|input: &mut Input| operation(input, Level::Comparison));
    let argument = preceded(key("not"), operand).parse_next(input)?;
    Ok(argument.into_iter().fold(input.state.variable("not"), Exp::apply))
}
