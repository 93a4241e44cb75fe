//! From text to definitions. Each node gets the range of its text, by `at`.

use winnow::ascii::{digit1, multispace1, till_line_ending};
use winnow::combinator::{
    alt, cut_err, delimited, eof, fail, not, opt, peek, preceded, repeat, separated,
};
use winnow::error::{ContextError, ErrMode};
use winnow::prelude::*;
use winnow::stream::Location;
use winnow::token::take_while;
use winnow::{LocatingSlice, Stateful};

use rml_runtime::{List, Span, Str};

use crate::message::Message;
use crate::rules::syntax::{Definition, Exp, Operator};

/// The state counts the open expressions, so that deep nesting cannot overflow the stack.
type Input<'a> = Stateful<LocatingSlice<&'a str>, usize>;
/// An error's context is what was expected.
type Error = ErrMode<ContextError<&'static str>>;

const DEEPEST: usize = 64;
const KEYWORDS: [&str; 7] = ["let", "if", "then", "else", "true", "false", "env"];
/// From the loosest to the tightest
const OPERATORS: [&[(&str, Operator)]; 3] = [
    &[("<", Operator::Less), ("==", Operator::Equal)],
    &[("++", Operator::Join), ("+", Operator::Add), ("-", Operator::Subtract)],
    &[("*", Operator::Multiply), ("/", Operator::Divide)],
];

pub fn parse(text: &str) -> Result<List<Definition>, Message> {
    let end = expect("`let`", token(eof));
    let mut file = (repeat(0.., definition), end).map(|(all, _): (Vec<_>, _)| all);
    match file.parse(Input { input: LocatingSlice::new(text), state: 0 }) {
        Ok(definitions) => Ok(definitions.into_iter().collect()),
        Err(error) => {
            let expected = error.inner().context().next().unwrap_or(&"something else");
            let span = Some(Span::new(error.char_span()));
            Err(Message {
                title: "syntax error".into(),
                label: format!("expected {expected}"),
                span,
            })
        }
    }
}

fn definition(input: &mut Input) -> Result<Definition, Error> {
    keyword("let").parse_next(input)?;
    let (defined, range) = expect("a name", name.with_span()).parse_next(input)?;
    let parameters = opt(bracketed("(", token(name.map(Str::from)), ")")).parse_next(input)?;
    let body = preceded(expect("`=`", "="), expression).parse_next(input)?;
    Ok(match parameters {
        Some(parameters) => Definition::function(defined, parameters, body),
        None => Definition::setting(defined, body),
    }
    .at(range))
}

fn expression(input: &mut Input) -> Result<Exp, Error> {
    if input.state == DEEPEST {
        return expect("less nesting", fail).parse_next(input);
    }
    input.state += 1;
    let exp = operation(input, 0);
    input.state -= 1;
    exp
}

fn operation(input: &mut Input, level: usize) -> Result<Exp, Error> {
    let Some(operators) = OPERATORS.get(level) else {
        let located = operand.with_span().map(|(exp, range)| exp.at(range));
        return expect("an expression", located).parse_next(input);
    };
    let operator = |input: &mut Input| {
        let found = operators.iter().find(|(text, _)| input.starts_with(text));
        let Some(&(text, operator)) = found else { return fail(input) };
        text.value(operator).parse_next(input)
    };
    blanks(input)?;
    let start = input.current_token_start();
    let mut left = operation(input, level + 1)?;
    while let Some(operator) = opt(token(operator)).parse_next(input)? {
        let right = operation(input, level + 1)?;
        left = Exp::binary(operator, left, right).at(start..input.previous_token_end());
    }
    Ok(left)
}

fn operand(input: &mut Input) -> Result<Exp, Error> {
    let branch = |word, described| preceded(expect(described, keyword(word)), expression);
    let number = cut_err(digit1.parse_to().context("a smaller number"));
    let text = take_while(0.., |c| !matches!(c, '"' | '\n'));
    alt((
        preceded(peek(digit1), number).map(Exp::Number),
        delimited('"', text, cut_err('"'.context("`\"`"))).map(Exp::quoted),
        alt((keyword("true").value(true), keyword("false").value(false))).map(Exp::Truth),
        (keyword("if"), expression, branch("then", "`then`"), branch("else", "`else`"))
            .map(|(_, condition, yes, no)| Exp::if_(condition, yes, no)),
        preceded(keyword("env"), expect("`(`", parenthesised)).map(Exp::env),
        (name, opt(bracketed("(", expression, ")"))).map(|(name, arguments)| match arguments {
            Some(arguments) => Exp::call(name, arguments),
            None => Exp::name(name),
        }),
        bracketed("[", expression, "]").map(Exp::items),
        parenthesised,
    ))
    .parse_next(input)
}

fn parenthesised(input: &mut Input) -> Result<Exp, Error> {
    delimited("(", expression, expect("`)`", ")")).parse_next(input)
}

fn bracketed<'a, T: 'static>(
    open: &'static str,
    item: impl Parser<Input<'a>, T, Error>,
    close: &'static str,
) -> impl Parser<Input<'a>, List<T>, Error> {
    let items = separated(0.., preceded(not(token(close)), item), token(","));
    let end = (opt(token(",")), expect("`,` or a closing bracket", close));
    delimited(token(open), items, end).map(|items: Vec<T>| items.into_iter().collect())
}

fn name<'a>(input: &mut Input<'a>) -> Result<&'a str, Error> {
    word.verify(|word: &str| !KEYWORDS.contains(&word)).parse_next(input)
}

fn keyword<'a>(keyword: &'static str) -> impl Parser<Input<'a>, &'a str, Error> {
    token(word.verify(move |word: &str| word == keyword))
}

fn word<'a>(input: &mut Input<'a>) -> Result<&'a str, Error> {
    take_while(1.., |c: char| c.is_alphanumeric() || c == '_').parse_next(input)
}

/// Blanks belong to what follows them, so a node's range ends with its last token.
fn token<'a, T>(parser: impl Parser<Input<'a>, T, Error>) -> impl Parser<Input<'a>, T, Error> {
    preceded(blanks, parser)
}

fn expect<'a, T>(
    described: &'static str,
    parser: impl Parser<Input<'a>, T, Error>,
) -> impl Parser<Input<'a>, T, Error> {
    token(cut_err(parser.context(described)))
}

fn blanks(input: &mut Input) -> Result<(), Error> {
    repeat(0.., alt((multispace1, preceded('#', till_line_ending)))).parse_next(input)
}
