//! The cases of a function, and the bindings of a `let`.

use rml_runtime::List;
use winnow::combinator::{alt, not, opt, preceded, repeat};
use winnow::prelude::*;

use super::expressions::expression;
use super::names::*;
use super::patterns::{atomic_pattern, pattern};
use super::tokens::*;
use super::types::annotation;
use super::{Parsed, fatal};
use crate::syntax::{Case, Definition, Exp, Pattern, TypeExp};

/// What is matched, the guard, and the result.
type Arm<P> = (P, Option<Exp>, Exp);

fn arms<'t, P>(matched: impl Rule<'t, P>) -> impl Rule<'t, Vec<Arm<P>>> {
    let guard = opt(preceded(key("when"), expression));
    preceded(opt(key("|")), one_or_more((matched, guard, preceded(need("->"), expression)), "|"))
}

pub fn cases(input: &mut Input) -> Parsed<List<Case<Pattern>>> {
    let arms = arms(pattern).parse_next(input)?;
    Ok(arms.into_iter().map(|(pattern, guard, body)| Case::case(pattern, guard, body)).collect())
}

/// What follows `fun`.
pub fn curried_cases(input: &mut Input) -> Parsed<Exp> {
    let mut arity = None;
    let parameters = |input: &mut Input| {
        let start = next(input).offset;
        let patterns: Vec<_> =
            required("a pattern", repeat(1.., atomic_pattern)).parse_next(input)?;
        if *arity.get_or_insert(patterns.len()) != patterns.len() {
            return fatal(start, "the cases of a `fun` must have equally many patterns");
        }
        Ok(patterns)
    };
    arms(parameters).map(curried).parse_next(input)
}

fn curried(arms: Vec<Arm<Vec<Pattern>>>) -> Exp {
    let is_unary = arms.iter().all(|(patterns, ..)| patterns.len() == 1);
    let arms = arms.into_iter();
    if is_unary {
        Exp::function(arms.map(|(mut p, guard, e)| Case::case(p.remove(0), guard, e)).collect())
    } else {
        Exp::fun(arms.map(|(p, guard, e)| Case::case(p.into(), guard, e)).collect())
    }
}

/// What follows `let` or `where`.
pub fn definition(input: &mut Input) -> Parsed<Definition> {
    if accept(input, "rec")? {
        one_or_more(recursive_binding, "and")
            .map(|all| Definition::recursive(all.into()))
            .parse_next(input)
    } else {
        one_or_more(binding, "and").map(|all| Definition::simple(all.into())).parse_next(input)
    }
}

fn binding(input: &mut Input) -> Parsed<(Pattern, Exp)> {
    // `ref x` is a pattern.
    let function =
        preceded(not(alt((constructor.void(), key("ref")))), variable).map(Pattern::p_var);
    let head = opt((function, repeat(1.., atomic_pattern))).parse_next(input)?;
    let (bound, parameters): (_, Vec<_>) = match head {
        Some(head) => head,
        None => (pattern(input)?, Vec::new()),
    };
    let (annotation, (), body) = (annotation, need("="), expression).parse_next(input)?;
    let Some(start) = parameters.first().and_then(Pattern::span).map(|span| span.range().start)
    else {
        // The blame for a wrong annotation falls on the value.
        let body = annotation.iter().cloned().fold(body, typed);
        return Ok((annotation.into_iter().fold(bound, Pattern::p_typed), body));
    };
    let function = curried(vec![(parameters, None, annotation.into_iter().fold(body, typed))]);
    Ok((bound, function.at(since(input, start))))
}

fn typed(exp: Exp, annotation: TypeExp) -> Exp {
    let span = exp.span();
    span.into_iter().fold(Exp::typed(exp, annotation), Exp::at)
}

fn recursive_binding(input: &mut Input) -> Parsed<(Pattern, Exp)> {
    let start = next(input).offset;
    let (bound, body) = binding(input)?;
    match bound.bare() {
        Pattern::PVar(_) => Ok((bound, body)),
        Pattern::PTyped(typed) if matches!(typed.0.bare(), Pattern::PVar(_)) => Ok((bound, body)),
        _ => fatal(start, "`rec` can define only variables"),
    }
}
