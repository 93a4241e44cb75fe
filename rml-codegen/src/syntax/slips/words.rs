//! Comments and keywords of other languages. The grammar reads such a keyword as a name, so the
//! error comes later, or only when names are resolved.

use super::{Site, Slip};
use crate::syntax::tokens::Token;

pub(super) fn comment(site: &Site<'_>) -> Option<Slip> {
    let (before, found) = (site.before(), site.found());
    let all = || before.iter().chain(site.after());
    let is_one_too_many = site.rule.is_none()
        || before[0].is("axiom") && !all().any(|it| it.is("&"))
        || all().filter(|it| it.is_dashes()).count() > 1;
    let is_comment = |pair: &&[Token<'_>]| {
        let is_text =
            pair[1].is_name() && !pair[1].starts_line || pair[1].is("| rule axiom end not and the");
        match pair[0].text {
            "--" => is_one_too_many && is_text,
            "%" | "%%" => pair[0].starts_line || pair[0].at == found.at,
            "#" => {
                !pair[1].text.starts_with(['"', '!', '['])
                    && (pair[0].starts_line || pair[1].at > pair[0].end())
            }
            "{" => pair[1].text.starts_with('-') && pair[1].at == pair[0].end(),
            _ => false,
        }
    };
    let last = (site.index + 2).min(site.tokens.len());
    let opener = site.tokens[site.index - before.len()..last].windows(2).find(is_comment)?[0];
    let text = if opener.is("{") { "{-" } else { opener.text };
    Some(Slip::new(
        opener,
        format!("`{text}` starts no comment"),
        "write `// comment` or `(* comment *)`",
    ))
}

pub(super) fn before_error(site: &Site<'_>) -> Option<Slip> {
    if site.rule.is_none()
        && !site.is_in("val entity dynamic context")
        && !site.before().iter().any(|it| it.is("="))
        || site.is_in("datatype type")
    {
        return None;
    }
    let (start, end) = (site.index - site.before().len(), site.index + site.after().len());
    let has_conditions = site.is_in("dynamic context reduction transition");
    let mut candidates =
        (start..=site.index).filter(|&it| !(has_conditions && site.tokens[it].is("when")));
    candidates.find_map(|it| foreign_word(site.tokens.get(it..end)?, has_conditions))
}

/// The slip that the first of `tokens` starts. They reach to the end of its rule.
pub fn foreign_word(tokens: &[Token<'_>], has_conditions: bool) -> Option<Slip> {
    let [word, next, rest @ ..] = tokens else { return None };
    let has = |texts| rest.iter().any(|it| it.is(texts));
    let starts_term = next.starts_term() || next.is("not ! -");
    let text = word.text;
    let (message, help) = match text {
        "case" | "match" | "switch" if starts_term && has("of with {") => {
            (format!("there is no `{text}` expression"), CASES)
        }
        "function" if next.is("|") || starts_term && has("->") => {
            ("there is no `function` expression".into(), CASES)
        }
        "fun" | "fn" | "lambda" | "\\" if starts_term && has("-> => → . :") => {
            (NO_CLOSURES.into(), NAME_IT)
        }
        _ if text.starts_with('λ') && (next.is(".") || next.is_name() && rest.first()?.is(".")) => {
            (NO_CLOSURES.into(), NAME_IT)
        }
        "if" if starts_term && has("then else {") => (
            "this `if` has the wrong form".into(),
            "write `if test then a else b`, in a rule that uses none of these three words as a name",
        ),
        "if" | "where" | "provided" if starts_term && has_conditions => (
            format!("a rule has no `{text}`"),
            "a condition stands before the arrow, after `when`: `Num n when n > 0`",
        ),
        "if" | "when" | "provided" if starts_term && !has_conditions => {
            (format!("a condition cannot stand here, after `{text}`"), CONDITION)
        }
        "where" if starts_term => (
            "a rule has no `where`".into(),
            "make it a premise, above the dashes: `rule let m = n + 1 --- conclusion`",
        ),
        "throw" | "failwith" if starts_term => (
            format!("there is no `{text}`"),
            "write the result `=> raise e` for an error, or `=> fail` to make the rule fail",
        ),
        "return" if starts_term => {
            ("there is no `return`".into(), "the result stands after the arrow: `axiom f x => x`")
        }
        "mod" | "div" | "rem" if starts_term => (
            format!("`{text}` is not an operator"),
            "write `a / b` for the quotient, and `a % b` for the remainder",
        ),
        "andalso" if starts_term => {
            ("`andalso` is not an operator".into(), "join premises with `&`, and values with `&&`")
        }
        "or" | "orelse" if starts_term => (format!("`{text}` is not an operator"), EITHER),
        _ => return None,
    };
    Some(Slip::new(*word, message, help))
}

const CASES: &str =
    "write one rule for each case, with its pattern in the conclusion: `axiom f(Num n) => n`";
const NO_CLOSURES: &str = "there are no anonymous functions";
const NAME_IT: &str = "declare `relation f = axiom f x => ... end`, and pass its name; a binder in a term is `|x| body`";
pub(super) const EITHER: &str =
    "write one rule for each alternative, or join two `bool` values with `||`";
pub(super) const CONDITION: &str =
    "it stands after `when`, before the arrow of a relation: `axiom f n when n > 0 => n`";
