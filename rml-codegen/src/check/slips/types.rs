//! Slips that show as errors of types.

use super::Faulty;
use crate::base::source::Span;
use crate::program::types::{Head, Ty};
use crate::program::{Exp, Goal, GoalKind};
use crate::syntax::{Slip, symbol_of};

/// Each with the span whose errors it explains.
pub(super) fn slips(faulty: &Faulty<'_>) -> Vec<(Span, Slip)> {
    let mut slips = Vec::new();
    let mut closures = Vec::new();
    faulty.rule.for_each_goal(&mut |goal| {
        let GoalKind::Call { callee, arguments, .. } = &goal.kind else { return };
        if !faulty.has_error_in(goal.span) {
            return;
        }
        if faulty.program.calls_builtin(goal, "close") {
            closures.push(goal.span);
        }
        let inputs = callee.ty.signature().unwrap_or_default().0;
        let is_closure = |(argument, ty): &(&Exp, &Ty)| {
            closures.contains(&argument.span) && ty.signature().is_some()
        };
        if let Some((closure, _)) = arguments.iter().zip(inputs).find(is_closure) {
            let help = "declare `relation f = axiom f x => ... end`, and pass its name";
            let bar = faulty.token(faulty.index(closure.span));
            slips = vec![(
                faulty.rule.span,
                Slip::new(bar, "`|x| e` is a binder in a term, not an anonymous function", help),
            )];
        } else if slips
            .iter()
            .any(|(span, _)| span.contains(goal.span) || goal.span.contains(*span))
        {
            // One slip in an expression is enough: its result has the wrong type too.
        } else if let Some(slip) = operator(faulty, goal) {
            slips.push((whole_expression(faulty, goal.span), slip));
        }
    });
    slips
}

/// The premise or the result that `span` lies in.
fn whole_expression(faulty: &Faulty<'_>, span: Span) -> Span {
    faulty.program.part_of_rule(span).map_or(span, |(part, _)| part)
}

/// An operator on operands of a type that has another.
fn operator(faulty: &Faulty<'_>, goal: &Goal) -> Option<Slip> {
    if let [operand] = goal.arguments()
        && let minus = faulty.token(faulty.index(goal.span))
        && minus.is("-")
        && operand.ty.head().is_float()
    {
        return Some(Slip::new(
            minus,
            "`-` does not take an operand of the type `real`",
            "write `-. x`",
        ));
    }
    let [left, right] = goal.arguments() else { return None };
    let called = &faulty.program.definitions[goal.called()?.definition];
    let between = faulty.tokens.iter().skip(faulty.index(left.span));
    let mut between = between
        .filter(|it| it.at >= left.span.end as usize)
        .take_while(|it| it.at < right.span.start as usize);
    let token = *between
        .find(|it| !it.is("( )"))
        .filter(|it| !it.is(", = -> =>") && symbol_of(&called.name.text).is_some())?;
    let wanted = match called.name.text.split_once('_')?.0 {
        "number" => Head::Int,
        "float" => Head::Real,
        "value" => return None,
        _ => called.scheme.ty.args().first()?.head(),
    };
    let family = |ty: &Ty| match ty.head() {
        Head::Word(_) => Head::Int,
        Head::Float32 => Head::Real,
        head => head,
    };
    let found = [left, right].into_iter().find(|it| {
        faulty.has_error_in(it.span) && ![wanted, Head::Error].contains(&family(&it.ty))
    })?;
    let (symbol, head) = (token.text, family(&found.ty));
    let plain = symbol.trim_end_matches(['.', '&']);
    let is_mixed = left.ty.head() != right.ty.head();
    let help = match (plain, head) {
        (_, Head::Real) if plain != "@" => format!(
            "the operators on reals end in a dot: write `a {plain}. b`{}",
            if is_mixed { ", and convert an int with `int_real`" } else { "" }
        ),
        (_, Head::Int) if is_mixed && wanted == Head::String => {
            "convert the int with `int_string`".into()
        }
        (_, Head::Int) if !is_mixed && !matches!(plain, "@" | "^") => {
            format!("for ints, write `a {plain} b`")
        }
        ("+" | "@" | "^", Head::String) => "join strings with `a +& b`".into(),
        ("+", Head::List) => "join lists with `a @ b`".into(),
        (_, Head::Int) => return None,
        ("==" | "!=" | "<>" | "<" | "<=" | ">" | ">=", _) => {
            format!("write `a {plain} b`, which takes any type")
        }
        _ => return None,
    };
    let definition = faulty.definition;
    let ty = faulty.program.type_text(&found.ty, &definition.scheme.params, definition.module);
    Some(Slip::new(token, format!("`{symbol}` does not take operands of the type `{ty}`"), help))
}
