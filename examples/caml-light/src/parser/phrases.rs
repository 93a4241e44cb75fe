//! The top level.

use rml_runtime::Str;
use winnow::combinator::{alt, opt, preceded};
use winnow::prelude::*;
use winnow::stream::TokenSlice;

use super::expressions::expression;
use super::functions::definition;
use super::lexer::{Kind, Token};
use super::names::*;
use super::scope::Scope;
use super::tokens::*;
use super::types::{declared_constructor, type_definitions, type_expression};
use super::{Parsed, fatal};
use crate::library::{Module, Namespace};
use crate::report::decoded;
use crate::syntax::{Constant, Definition, Exp, Pattern, Phrase, Program};

/// As in OCaml, only an expression needs a `;;` before it.
pub fn program<'t>(tokens: &'t [Token<'t>], scope: Scope) -> Parsed<(Program, Scope)> {
    let mut input = Input { input: TokenSlice::new(tokens), state: scope };
    let mut phrases = Vec::new();
    let mut may_evaluate = true;
    while next(&input).kind != Kind::End {
        let start = next(&input).offset;
        if accept(&mut input, ";;")? {
            may_evaluate = true;
        } else if accept(&mut input, "#")? {
            directive(&mut input)?;
        } else if input.state.within.is_some() {
            phrases.push(library_phrase(&mut input)?);
        } else {
            phrases.push(phrase(&mut input, may_evaluate)?.at(since(&input, start)));
            may_evaluate = false;
        }
    }
    Ok((phrases.into(), input.state))
}

fn phrase(input: &mut Input, may_evaluate: bool) -> Parsed<Phrase> {
    let exceptions = preceded(key("exception"), one_or_more(declared_constructor, "and"));
    let declaration = alt((
        preceded(key("let"), definition).map(Phrase::define),
        preceded(key("type"), type_definitions).map(|all| Phrase::types(all.into())),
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

/// What follows `#`.
fn directive(input: &mut Input) -> Parsed<()> {
    let (start, kind) = (next(input).offset, required("a directive", name).parse_next(input)?);
    let text = constant.verify_map(|it| match it {
        Constant::String(text) => Some(decoded(text.as_bytes())),
        _ => None,
    });
    let (offset, argument) = (next(input).offset, required("a string", text).parse_next(input)?);
    let module = || match Module::named(&argument) {
        Some(module) => Ok(module),
        None => fatal(offset, format!("the library has no module `{argument}`")),
    };
    let scope = &mut input.state;
    match kind.as_bytes() {
        b"open" => scope.opened.push(module()?),
        b"close" => module().map(|closed| scope.opened.retain(|it| *it != closed))?,
        b"infix" => _ = scope.infixes.insert(argument.into()),
        b"uninfix" => _ = scope.infixes.remove(&argument.into()),
        _ => return fatal(start, "the directives are `open`, `close`, `infix` and `uninfix`"),
    }
    Ok(())
}

/// It binds only the full name of its value.
fn library_phrase(input: &mut Input) -> Parsed<Phrase> {
    if accept(input, "value")? {
        let (name, (), type_) = (variable, need(":"), type_expression).parse_next(input)?;
        return Ok(Phrase::host(input.state.declare(Namespace::Value, &name), type_));
    }
    let phrase = phrase(input, false)?;
    let Phrase::Define(definition) = &phrase else { return Ok(phrase) };
    let (Definition::Simple(bindings) | Definition::Recursive(bindings)) = definition;
    let Some((Pattern::PVar(name), value)) = bindings.iter().next().map(|it| (it.0.bare(), &it.1))
    else {
        return expected(input, "the definition of a variable");
    };
    let value = match definition {
        Definition::Simple(_) => value.clone(),
        Definition::Recursive(_) => Exp::let_(definition.clone(), Exp::var(Str::clone(name))),
    };
    let full_name = Pattern::p_var(input.state.declare(Namespace::Value, name));
    Ok(Phrase::define(Definition::simple(vec![(full_name, value)].into())))
}
