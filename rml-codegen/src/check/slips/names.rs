//! Slips that leave names without a meaning.

use super::Faulty;
use crate::base::diagnostic::{Diagnostics, Severity};
use crate::base::source::{Sources, Span};
use crate::program::{ExpKind, Goal, GoalKind, Role};
use crate::syntax::{Slip, foreign_word};

/// Names that other languages have, each with what to write.
const FOREIGN: &[(&str, &str)] = &[
    ("Some Just", "write `SOME x`"),
    ("None Nothing null", "write `NONE`"),
    ("Nil", "write `[]`"),
    ("Cons", "write `x :: xs`"),
    ("Maybe Option", "write the type as `int option`"),
    ("List Vec", "write the type as `int list`, and call `list_map`, `list_length` and the like"),
    ("float double Float Double", "the type is `real`"),
    ("integer Integer nat usize isize", "the type is `int`"),
    ("str", "the type is `string`"),
    ("boolean", "the type is `bool`"),
    ("import open use include", "write `with \"file.rml\"`"),
    ("unit void", "write `()`"),
    (
        "fst snd hd tl head tail",
        "take it apart with a pattern: `let (a, b) = pair`, or `let x :: xs = list`",
    ),
    ("println print_endline print_string putStrLn printf writeln", "write `print x`"),
    ("string_of_int", "write `int_string`"),
    ("length len", "write `list_length` or `string_length`"),
];

/// Adds our name to the errors that mark a foreign one.
pub fn suggest_ours(sources: &Sources, diagnostics: &mut Diagnostics) {
    for error in diagnostics.all.iter_mut().filter(|it| it.severity == Severity::Error) {
        let Some(span) = error.span else { continue };
        let text =
            sources[span.file].text.get(span.start as usize..span.end as usize).unwrap_or_default();
        let is_unknown =
            error.message.starts_with("unknown") || error.message.ends_with("not imported");
        let known = FOREIGN.iter().find(|(names, _)| names.split(' ').any(|name| name == text));
        if let Some((_, help)) = known.filter(|_| is_unknown) {
            // A name of the user's may still be the one that was meant.
            error.help.retain(|it| {
                it.starts_with("did you mean") && !help.contains(it.split('`').nth(1).unwrap_or(""))
            });
            error.help.insert(0, (*help).to_owned());
        }
    }
}

pub(super) fn slip(faulty: &Faulty<'_>) -> Option<Slip> {
    keyword(faulty)
        .or_else(|| symbol(faulty))
        .or_else(|| equation(faulty))
        .or_else(|| juxtaposition(faulty))
}

/// How many arguments or fields the relation or the constructor of this name has, and whether it is a relation.
fn arity(faulty: &Faulty<'_>, name: &str) -> Option<(usize, bool)> {
    let mut relations = faulty
        .program
        .definitions
        .values()
        .filter(|it| *it.name.text == *name && !it.is_internal());
    let mut constructors = faulty.program.datatypes.values().flat_map(|it| it.written());
    let constructor =
        constructors.find(|it| *it.name.text == *name).map(|it| (it.fields.len(), false));
    constructor.or_else(|| relations.find_map(|it| Some((it.scheme.ty.signature()?.0.len(), true))))
}

fn is_variable(faulty: &Faulty<'_>, text: &str) -> bool {
    faulty.rule.locals.values().flat_map(|local| &local.name).any(|name| *name.text == *text)
}

fn keyword(faulty: &Faulty<'_>) -> Option<Slip> {
    let has_conditions = faulty.definition.role != Role::Plain;
    let is_in_let = |index: usize| {
        faulty.tokens[..index].iter().rev().take_while(|it| !it.is("&")).any(|it| it.is("let"))
    };
    let is_conditional = |index: usize| {
        let is_if = |goal: &Goal| {
            faulty.program.calls_builtin(goal, "branch") && faulty.index(goal.span) == index
        };
        let mut found = false;
        for premise in &faulty.rule.premises {
            premise.walk(&mut |goal| found |= is_if(goal));
        }
        found
    };
    let is_ours = |index: usize| faulty.tokens[..index].iter().any(|it| it.is("forall ∀ assume"));
    (0..faulty.tokens.len()).find_map(|index| {
        let word = faulty.tokens[index];
        let slip = match word.text {
            "in" if is_in_let(index) && !is_ours(index) => Slip::new(
                word,
                "`let` has no `in`",
                "it is a premise like any other: `let y = e & f y => z`",
            ),
            "is" if faulty.token(index + 1).starts_term() => {
                Slip::new(word, "`is` is not an operator", "write the premise `let n = m + 1`")
            }
            "if" if is_conditional(index) => return None,
            _ => foreign_word(&faulty.tokens[index..], has_conditions)?,
        };
        (arity(faulty, word.text).is_none() && !is_variable(faulty, word.text)).then_some(slip)
    })
}

/// Foreign symbols that mean something else here.
fn symbol(faulty: &Faulty<'_>) -> Option<Slip> {
    let has_error = |index: usize| faulty.errors.iter().any(|it| faulty.index(*it) == index);
    (1..faulty.tokens.len()).find_map(|index| {
        let (last, token, next) =
            (faulty.token(index - 1), faulty.token(index), faulty.token(index + 1));
        let recurs = || {
            faulty.errors.iter().any(|it| {
                faulty.index(*it) > index + 1 && faulty.token(faulty.index(*it)).text == next.text
            })
        };
        let is_in_list = || {
            faulty.tokens[..index]
                .iter()
                .rfind(|it| it.depth < token.depth)
                .is_some_and(|it| it.is("["))
        };
        let is_tail = next.is_name() && faulty.token(index + 2).is(") ]");
        let (message, help) = match token.text {
            "<-" if has_error(index - 1) => {
                ("there is no operator `<-`", "the result stands after the call: `f x => y`")
            }
            "::" if has_error(index - 1)
                && last.end() == token.at
                && last.text.starts_with(char::is_uppercase)
                && next.is_name() =>
            {
                (
                    "`::` builds a list, and does not qualify a name",
                    "write a constructor alone, `Num 1`, or after its module, `Syntax.Num 1`",
                )
            }
            "[" if has_error(index - 1)
                && last.end() == token.at
                && is_variable(faulty, last.text) =>
            {
                ("brackets build a list, and do not index one", "write `xs.[i]`")
            }
            "|" if is_tail && is_in_list() && arity(faulty, next.text).is_none() => {
                ("`|` does not part the head of a list from its tail", "write `x :: xs`")
            }
            ":" if is_tail
                && has_error(index + 1)
                && last.is_name()
                && (recurs() || next.text.strip_suffix('s') == Some(last.text)) =>
            {
                ("`:` gives a type, and does not build a list", "write `x :: xs`")
            }
            _ => return None,
        };
        Some(Slip::new(token, message, help))
    })
}

/// An equation with a pattern on one side.
fn equation(faulty: &Faulty<'_>) -> Option<Slip> {
    let mut found = None;
    faulty.rule.for_each_goal(&mut |goal| {
        let GoalKind::Equal(left, right) = &goal.kind else { return };
        let is_new = |span: Span| {
            let (index, name) = (faulty.index(span), faulty.token(faulty.index(span)));
            let is_used_later = faulty.tokens.iter().skip(index + 1).any(|it| it.text == name.text);
            faulty.errors.contains(&span)
                && name.span(span.file) == span
                && name.is_name()
                && (is_used_later || name.is("_") || name.text.len() < 3)
        };
        let [left_binds, right_binds] = [left, right].map(|side| {
            let mut binds = false;
            side.walk(&mut |part| {
                binds |= matches!(part.kind, ExpKind::Error) && is_new(part.span)
            });
            binds
        });
        let mut between = faulty
            .tokens
            .iter()
            .skip(faulty.index(left.span))
            .take_while(|it| it.at < right.span.start as usize);
        let Some(&equals) = between.find(|it| it.is("=")).filter(|_| found.is_none()) else {
            return;
        };
        let is_call = left.as_local().is_some_and(|local| faulty.rule.locals[local].name.is_none());
        if right_binds && is_call {
            found = Some(Slip::new(
                equals,
                "`=` compares here, and does not name the result of the call",
                "write `=>` before a result: `f(x) => y`",
            ));
        } else if left_binds != right_binds
            && !matches!([left, right][usize::from(right_binds)].kind, ExpKind::Error)
        {
            found = Some(Slip::new(
                equals,
                "`=` compares here, and does not match a pattern",
                "write `let pattern = value`",
            ));
        }
    });
    found
}

/// Names side by side, where commas or an `&` should part them.
fn juxtaposition(faulty: &Faulty<'_>) -> Option<Slip> {
    let is_in_premises = |index: usize| faulty.tokens[index..].iter().any(|it| it.is_dashes());
    faulty.errors.iter().find_map(|&error| {
        let index = faulty.index(error);
        // The error is at the whole call, or at its first argument.
        [index, index.checked_sub(1)?].into_iter().find_map(|head| {
            let [name, first, second] = [0, 1, 2].map(|offset| faulty.token(head + offset));
            let is_plain =
                first.is_name() && arity(faulty, first.text).is_none_or(|it| it == (0, false));
            if !is_plain
                || !second.starts_term()
                || second.is("when in")
                || faulty.token(head).depth != second.depth
            {
                return None;
            }
            let is_call = arity(faulty, second.text).is_some_and(|it| it.1)
                && faulty.token(head + 3).starts_term();
            if is_call
                && second.depth == 0
                && is_in_premises(head)
                && (second.starts_line || head + 1 == index && !name.is("=>"))
            {
                return Some(Slip::new(
                    second,
                    "`&` is missing before this premise",
                    "premises are separated by `&`, even on separate lines",
                ));
            }
            let help = format!("write `{0}(a, b)`, not `{0} a b`", name.text);
            (arity(faulty, name.text)?.0 > 1).then(|| {
                Slip::new(name, "several arguments stand in parentheses, with commas", help)
            })
        })
    })
}
