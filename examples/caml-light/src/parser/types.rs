//! Type expressions and type definitions.

use rml_runtime::Str;
use winnow::combinator::{alt, delimited, opt, preceded};
use winnow::prelude::*;

use super::Parsed;
use super::lexer::Kind;
use super::tokens::*;
use crate::syntax::{Constructor, Mutability, TypeBody, TypeDefinition, TypeExp};

pub fn annotation(input: &mut Input) -> Parsed<Option<TypeExp>> {
    opt(preceded(key(":"), type_expression)).parse_next(input)
}

fn type_expression(input: &mut Input) -> Parsed<TypeExp> {
    with_stack(|| {
        let domain = tupled(one_or_more(applied, "*").parse_next(input)?, TypeExp::product);
        let range = opt(preceded(key("->"), type_expression)).parse_next(input)?;
        Ok(range.into_iter().fold(domain, TypeExp::arrow))
    })
}

fn applied(input: &mut Input) -> Parsed<TypeExp> {
    let atoms = alt((
        type_variable.map(|variable| vec![TypeExp::type_var(variable)]),
        name.map(|name| vec![TypeExp::named(name, Default::default())]),
        delimited(key("("), one_or_more(type_expression, ","), need(")")),
    ));
    let mut arguments = required("a type", atoms).parse_next(input)?;
    while let Some(name) = opt(name).parse_next(input)? {
        arguments = vec![TypeExp::named(name, arguments.into())];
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

pub fn type_definition(input: &mut Input) -> Parsed<TypeDefinition> {
    let several = one_or_more(required("a type variable", type_variable), ",");
    let parameters =
        alt((type_variable.map(|only| vec![only]), delimited(key("("), several, need(")"))));
    let body = alt((
        preceded(key("=="), type_expression).map(TypeBody::abbreviation),
        preceded(key("="), type_body),
    ));
    (opt(parameters), required("the name of a type", name), opt(body))
        .map(|(parameters, name, body)| {
            let parameters = parameters.unwrap_or_default().into();
            TypeDefinition::type_definition(name, parameters, body.unwrap_or(TypeBody::Abstract))
        })
        .parse_next(input)
}

/// A lower-case name is a constructor before `of` or `|`, and otherwise a type.
fn type_body(input: &mut Input) -> Parsed<TypeBody> {
    let first = next(input);
    let is_constructor = first.kind == Kind::Name
        && (is_capitalised(first.spelling) || matches!(input[1].spelling, "of" | "|"));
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
    let name = required("a constructor", name).parse_next(input)?;
    input.state.insert(name.clone());
    Ok((name, opt(preceded(key("of"), type_expression)).parse_next(input)?))
}
