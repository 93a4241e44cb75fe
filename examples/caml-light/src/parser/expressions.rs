//! Sequences, the constructs that begin with a keyword, applications and atoms.

use winnow::combinator::{alt, delimited, dispatch, fail, opt, peek, preceded, separated_pair};
use winnow::prelude::*;
use winnow::token::any;

use super::functions::{cases, curried_cases, definition};
use super::lexer::Token;
use super::names::*;
use super::operators::{Level, element, is_prefix_operator, operation};
use super::tokens::*;
use super::types::annotation;
use super::{Parsed, formats};
use crate::syntax::{Constant, Direction, Exp};

/// A whole expression, which is required.
pub fn expression(input: &mut Input) -> Parsed<Exp> {
    let mut last = element(input)?;
    let mut earlier = Vec::new();
    while accept(input, ";")? {
        match opt(|input: &mut Input| operation(input, Level::Assignment)).parse_next(input)? {
            Some(step) => earlier.push(std::mem::replace(&mut last, step)),
            None => break,
        }
    }
    let mut whole = earlier.into_iter().rfold(last, |rest, step| Exp::sequence(step, rest));
    while accept(input, "where")? {
        whole = Exp::let_(with_stack(|| definition(input))?, whole);
    }
    Ok(whole)
}

/// These reach as far to the right as they can, or are loops. None is an argument.
pub fn open_ended(input: &mut Input) -> Parsed<Exp> {
    let with_cases = || separated_pair(expression, need("with"), cases);
    dispatch! { any.map(|token: &Token| token.spelling);
        "let" => separated_pair(definition, need("in"), expression).map(|(d, e)| Exp::let_(d, e)),
        "match" => with_cases().map(|(subject, cases)| Exp::match_(subject, cases)),
        "try" => with_cases().map(|(body, cases)| Exp::try_(body, cases)),
        "function" => cases.map(Exp::function),
        "fun" => curried_cases,
        "if" => conditional,
        "while" => (expression, loop_body).map(|(test, body)| Exp::while_(test, body)),
        "for" => counted_loop,
        _ => fail,
    }
    .parse_next(input)
}

fn conditional(input: &mut Input) -> Parsed<Exp> {
    (expression, need("then"), element, opt(preceded(key("else"), element)))
        .map(|(test, (), yes, no)| Exp::if_(test, yes, no.unwrap_or_else(unit)))
        .parse_next(input)
}

fn counted_loop(input: &mut Input) -> Parsed<Exp> {
    let counter = required("a variable", alt((name, key("_").value("_".into()))));
    let direction = alt((key("to").value(Direction::UpTo), key("downto").value(Direction::DownTo)));
    (counter, need("="), expression, required("`to` or `downto`", direction), expression, loop_body)
        .map(|(counter, (), first, way, last, body)| Exp::for_(counter, first, way, last, body))
        .parse_next(input)
}

fn loop_body(input: &mut Input) -> Parsed<Exp> {
    preceded(need("do"), block_until("done")).parse_next(input)
}

fn block_until<'t>(close: &'static str) -> impl Rule<'t, Exp> {
    alt((key(close).map(|()| unit()), (expression, need(close)).map(|(body, ())| body)))
}

fn unit() -> Exp {
    Exp::constant(Constant::Unit)
}

pub fn application(input: &mut Input) -> Parsed<Exp> {
    let start = next(input).offset;
    let constructed = (constructor, opt(argument)).map(|(name, of)| Exp::construct(name, of));
    let mut function = alt((located(constructed, Exp::at), argument)).parse_next(input)?;
    while let Some(mut argument) = opt(argument).parse_next(input)? {
        if let (Exp::Constant(literal), Some(span)) = (argument.bare(), argument.span())
            && let Constant::String(text) = &**literal
            && formats::is_awaited_by(&function)
        {
            argument =
                formats::format(&mut input.state, text.as_bytes(), span.range().start)?.at(span);
        }
        function = Exp::apply(function, argument).at(since(input, start));
    }
    Ok(function)
}

/// An atom, and what is selected from it.
fn argument(input: &mut Input) -> Parsed<Exp> {
    let start = next(input).offset;
    let mut whole = atom(input)?;
    while accept(input, ".")? {
        let index = |open, close| opt(delimited(key(open), expression, need(close)));
        let part = if let Some(index) = index("(", ")").parse_next(input)? {
            Exp::item(whole, index)
        } else if let Some(index) = index("[", "]").parse_next(input)? {
            Exp::apply(Exp::apply(input.state.variable("string__nth_char"), whole), index)
        } else {
            Exp::field(whole, required("a label, `(` or `[`", name).parse_next(input)?)
        };
        whole = part.at(since(input, start));
    }
    Ok(whole)
}

fn atom(input: &mut Input) -> Parsed<Exp> {
    let enclosed = dispatch! { peek(any).map(|token: &Token| token.spelling);
        "(" => parenthesised,
        "begin" => preceded(any, block_until("end")),
        "[" => bracketed("[", element, "]").map(Exp::list),
        "[|" => bracketed("[|", element, "|]").map(Exp::vector),
        "{" => fields(labelled(element)).map(Exp::record),
        operator if is_prefix_operator(operator) => prefixed,
        _ => fail,
    };
    let forms = alt((
        constant.map(Exp::constant),
        constructor.map(|name| Exp::construct(name, None)),
        |input: &mut Input| variable(input).map(|name| input.state.variable(&name.to_string())),
        enclosed,
    ));
    located(forms, Exp::at).parse_next(input)
}

fn prefixed(input: &mut Input) -> Parsed<Exp> {
    let operator: &Token = any.parse_next(input)?;
    let function = input.state.variable(operator.spelling).at(operator.offset..operator.end);
    let operand = with_stack(|| required("an expression", atom).parse_next(input))?;
    Ok(Exp::apply(function, operand))
}

fn parenthesised(input: &mut Input) -> Parsed<Exp> {
    delimited(key("("), (expression, annotation), need(")"))
        .map(|(inner, annotation)| annotation.into_iter().fold(inner, Exp::typed))
        .parse_next(input)
}
