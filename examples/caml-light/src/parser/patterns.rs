//! Patterns. From the loosest: `as`, `|`, `,`, `::`, and a constructor's argument.

use winnow::combinator::{alt, delimited, opt, preceded};
use winnow::prelude::*;

use super::Parsed;
use super::names::*;
use super::tokens::*;
use super::types::annotation;
use crate::syntax::{Constant, Pattern};

/// A whole pattern, which is required.
pub fn pattern(input: &mut Input) -> Parsed<Pattern> {
    with_stack(|| {
        let start = next(input).offset;
        let mut whole = constructed(input)?;
        // An alias takes all that is before it, and may itself be a left operand.
        loop {
            whole = alternatives(input, whole)?;
            if !accept(input, "as")? {
                return Ok(whole);
            }
            let alias = required("a variable", variable).parse_next(input)?;
            whole = Pattern::p_alias(whole, alias).at(since(input, start));
        }
    })
}

fn start_of(pattern: &Pattern) -> usize {
    pattern.span().map_or(0, |span| span.range().start)
}

fn alternatives(input: &mut Input, first: Pattern) -> Parsed<Pattern> {
    let start = start_of(&first);
    let mut whole = tuple(input, first)?;
    while let Some(first) = opt(preceded(key("|"), constructed)).parse_next(input)? {
        whole = Pattern::p_or(whole, tuple(input, first)?).at(since(input, start));
    }
    Ok(whole)
}

fn tuple(input: &mut Input, first: Pattern) -> Parsed<Pattern> {
    let start = start_of(&first);
    let mut parts = vec![cons(input, first)?];
    while let Some(first) = opt(preceded(key(","), constructed)).parse_next(input)? {
        parts.push(cons(input, first)?);
    }
    Ok(tupled(parts, Pattern::p_tuple).at(since(input, start)))
}

fn cons(input: &mut Input, first: Pattern) -> Parsed<Pattern> {
    let (mut heads, mut tail) = (Vec::new(), first);
    while let Some(rest) = opt(preceded(key("::"), constructed)).parse_next(input)? {
        heads.push(std::mem::replace(&mut tail, rest));
    }
    Ok(heads.into_iter().rfold(tail, |tail, head| {
        let bytes = since(input, start_of(&head));
        Pattern::p_cons(head, tail).at(bytes)
    }))
}

fn constructed(input: &mut Input) -> Parsed<Pattern> {
    required("a pattern", applied).parse_next(input)
}

fn applied(input: &mut Input) -> Parsed<Pattern> {
    with_stack(|| {
        // The rules will say that it is not defined.
        let undeclared = (name.verify(is_capitalised), applied.map(Some));
        let forms = alt((
            alt(((constructor, opt(applied)), undeclared))
                .map(|(name, of)| Pattern::p_construct(name, of)),
            preceded(key("ref"), atomic_pattern).map(Pattern::p_ref),
            atomic_pattern,
        ));
        located(forms, Pattern::at).parse_next(input)
    })
}

pub fn atomic_pattern(input: &mut Input) -> Parsed<Pattern> {
    let negative = required("a number", constant.verify_map(|number| negated(&number)));
    let parenthesised = delimited(key("("), (pattern, annotation), need(")"));
    let forms = alt((
        key("_").value(Pattern::PAny),
        constant_or_range,
        preceded(key("-"), negative).map(Pattern::p_constant),
        constructor.map(|name| Pattern::p_construct(name, None)),
        variable.map(Pattern::p_var),
        parenthesised
            .map(|(inner, annotation)| annotation.into_iter().fold(inner, Pattern::p_typed)),
        bracketed("[", pattern, "]").map(Pattern::p_list),
        bracketed("[|", pattern, "|]").map(Pattern::p_vector),
        record,
    ));
    located(forms, Pattern::at).parse_next(input)
}

fn constant_or_range(input: &mut Input) -> Parsed<Pattern> {
    match constant(input)? {
        Constant::Char(first) if accept(input, "..")? => {
            let character = constant.verify_map(|last| match last {
                Constant::Char(last) => Some(last),
                _ => None,
            });
            let last = required("a character", character).parse_next(input)?;
            Ok(Pattern::p_range(first.min(last), first.max(last)))
        }
        constant => Ok(Pattern::p_constant(constant)),
    }
}

/// A `_` stands for the other fields, which may be left out anyway.
fn record(input: &mut Input) -> Parsed<Pattern> {
    let fields =
        fields(alt((key("_").value(None), labelled(pattern).map(Some)))).parse_next(input)?;
    let named: Vec<_> = fields.iter().flatten().cloned().collect();
    Ok(if named.is_empty() { Pattern::PAny } else { Pattern::p_record(named.into()) })
}
