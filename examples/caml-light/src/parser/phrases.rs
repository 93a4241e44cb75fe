//! The top level.

use winnow::combinator::{alt, opt, preceded};
use winnow::prelude::*;
use winnow::stream::TokenSlice;

use super::expressions::expression;
use super::functions::definition;
use super::lexer::{Kind, Token};
use super::tokens::*;
use super::types::{declared_constructor, type_definition};
use super::{Parsed, Place};
use crate::syntax::{Exp, Located, Phrase, Program};

/// As in OCaml, only an expression needs a `;;` before it.
pub fn program<'t>(text: &[u8], tokens: &'t [Token<'t>]) -> Parsed<Program> {
    let input = &mut Input { input: TokenSlice::new(tokens), state: Default::default() };
    let mut phrases = Vec::new();
    let mut place = Place::START;
    let mut may_evaluate = true;
    while next(input).kind != Kind::End {
        if accept(input, ";;")? {
            may_evaluate = true;
            continue;
        }
        place = place.advanced(text, next(input).offset);
        phrases.push(Located::at(place.line, place.column, phrase(input, may_evaluate)?));
        may_evaluate = false;
    }
    Ok(phrases.into())
}

fn phrase(input: &mut Input, may_evaluate: bool) -> Parsed<Phrase> {
    let types = preceded(key("type"), one_or_more(type_definition, "and"));
    let exceptions = preceded(key("exception"), one_or_more(declared_constructor, "and"));
    let declaration = alt((
        preceded(key("let"), definition).map(Phrase::define),
        types.map(|all| Phrase::types(all.into())),
        exceptions.map(|all| Phrase::exceptions(all.into())),
    ));
    match opt(declaration).parse_next(input)? {
        Some(Phrase::Define(definition)) if may_evaluate && accept(input, "in")? => {
            Ok(Phrase::evaluate(Exp::let_(definition, expression(input)?)))
        }
        Some(declaration) => Ok(declaration),
        None if may_evaluate => expression.map(Phrase::evaluate).parse_next(input),
        None => expected(input, "`;;` or a definition"),
    }
}
