//! Type expressions and type definitions.

use rml_runtime::Str;
use winnow::combinator::{alt, delimited, opt, peek, preceded};
use winnow::prelude::*;

use super::Parsed;
use super::lexer::{Kind, Token};
use super::names::*;
use super::tokens::*;
use crate::library::Namespace;
use crate::syntax::{Constructor, Mutability, TypeBody, TypeDefinition, TypeExp};

pub fn annotation(input: &mut Input) -> Parsed<Option<TypeExp>> {
    opt(preceded(key(":"), type_expression)).parse_next(input)
}

pub fn type_expression(input: &mut Input) -> Parsed<TypeExp> {
    with_stack(|| {
        let domain = tupled(one_or_more(applied, "*").parse_next(input)?, TypeExp::product);
        let range = opt(preceded(key("->"), type_expression)).parse_next(input)?;
        Ok(range.into_iter().fold(domain, TypeExp::arrow))
    })
}

fn applied(input: &mut Input) -> Parsed<TypeExp> {
    let start = next(input).offset;
    let atoms = alt((
        located(type_variable.map(TypeExp::type_var), TypeExp::at).map(|variable| vec![variable]),
        peek(name).map(|_| Vec::new()),
        delimited(key("("), one_or_more(type_expression, ","), need(")")),
    ));
    let mut arguments = required("a type", atoms).parse_next(input)?;
    while let Some(name) = opt(name).parse_next(input)? {
        let name = input.state.resolve(Namespace::Type, &name).unwrap_or(name);
        arguments = vec![TypeExp::named(name, arguments.into()).at(since(input, start))];
    }
    if arguments.len() == 1 {
        Ok(arguments.remove(0))
    } else {
        expected(input, "the name of a type")
    }
}

fn type_variable(input: &mut Input) -> Parsed<Str> {
    preceded(key("'"), required("the name of a type variable", name)).parse_next(input)
}

/// What follows `type`. Each name of the group hides that of a module from all of the group.
pub fn type_definitions(input: &mut Input) -> Parsed<Vec<TypeDefinition>> {
    let is_within =
        |pair: &&[Token]| !matches!(pair[0].spelling, ";;" | "let" | "type" | "exception");
    for pair in input.input.windows(2).take_while(is_within) {
        if let (Kind::Name(name), "=" | "==") = (&pair[0].kind, pair[1].spelling) {
            input.state.declare(Namespace::Type, name);
        }
    }
    one_or_more(type_definition, "and").parse_next(input)
}

fn declared<'t>(namespace: Namespace, what: &'static str) -> impl Rule<'t, Str> {
    move |input: &mut Input<'t>| {
        let name = required(what, name).parse_next(input)?;
        Ok(input.state.declare(namespace, &name))
    }
}

fn type_definition(input: &mut Input) -> Parsed<TypeDefinition> {
    let several = one_or_more(required("a type variable", type_variable), ",");
    let parameters =
        alt((type_variable.map(|only| vec![only]), delimited(key("("), several, need(")"))));
    let body = alt((
        preceded(key("=="), type_expression).map(TypeBody::abbreviation),
        preceded(key("="), type_body),
    ));
    (opt(parameters), declared(Namespace::Type, "the name of a type"), opt(body))
        .map(|(parameters, name, body)| {
            let parameters = parameters.unwrap_or_default().into();
            TypeDefinition::type_definition(name, parameters, body.unwrap_or(TypeBody::Abstract))
        })
        .parse_next(input)
}

/// A lower-case name is a constructor before `of` or `|`, and otherwise a type.
fn type_body(input: &mut Input) -> Parsed<TypeBody> {
    let is_constructor = matches!(&next(input).kind, Kind::Name(name)
        if is_capitalised(name) || matches!(input[1].spelling, "of" | "|"));
    if accept(input, "|")? || is_constructor {
        return Ok(TypeBody::variants(
            one_or_more(declared_constructor, "|").parse_next(input)?.into(),
        ));
    }
    alt((fields(field).map(TypeBody::fields), type_expression.map(TypeBody::abbreviation)))
        .parse_next(input)
}

fn field(input: &mut Input) -> Parsed<(Str, Mutability, TypeExp)> {
    let mutability =
        if accept(input, "mutable")? { Mutability::Mutable } else { Mutability::Immutable };
    (required("a label", name), need(":"), type_expression)
        .map(|(label, (), type_)| (label, mutability, type_))
        .parse_next(input)
}

/// From here on, the name is no variable.
pub fn declared_constructor(input: &mut Input) -> Parsed<Constructor> {
    let name = declared(Namespace::Constructor, "a constructor").parse_next(input)?;
    Ok((name, opt(preceded(key("of"), type_expression)).parse_next(input)?))
}
