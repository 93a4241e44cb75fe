//! Slips in patterns and expressions.

use super::words::EITHER;
use super::{Site, Slip};

pub(super) fn slip(site: &Site<'_>) -> Option<Slip> {
    let (found, last, next) = (site.found(), site.near(-1), site.near(1));
    if site.rule.is_none() && !site.is_in("val entity dynamic context") {
        return None;
    }
    let bracket = site.bracket().map_or("", |it| it.text);
    let is_between_premises = site.is_in_premises() && found.depth == 0;
    let wants_value = last.is("= => : ( , [ -> ==>");
    let is_number = |text: &str| text.starts_with(|c: char| c.is_ascii_digit());
    let help = match found.text {
        text if text.len() > 2 && text.starts_with('\'') && text.ends_with('\'') => {
            let inside = &text[1..text.len() - 1];
            return match inside.len() == 1 || inside.starts_with('\\') {
                true => site.slip(
                    "a character is written with `#` and double quotes",
                    format!("write `#\"{inside}\"`"),
                ),
                false => {
                    site.slip("a string stands in double quotes", format!("write `\"{inside}\"`"))
                }
            };
        }
        text if text.starts_with('\'') => {
            return site.slip(
                "a string stands in double quotes",
                "write `\"text\"`, or `#\"c\"` for a character",
            );
        }
        ";" if bracket == "[" => {
            return site.slip("the elements of a list are separated by commas", "write `[a, b]`");
        }
        ";" if bracket == "(" && !site.is_in_premises() => {
            let help = "write `(a, b)` for a tuple; what is done first is a premise";
            return site.slip("terms are separated by commas", help);
        }
        ".." | "..." | "…" => {
            let help = "`...` follows an element of a list, as in `[x, rest ...]`, or premises in parentheses: `(f x => y) ...`";
            return site.slip(format!("`{}` cannot stand here", found.text), help);
        }
        _ if bracket == "{" && !site.before().iter().any(|it| it.is("with")) => {
            let help = "build with a constructor, `Point(x = 1, y = 2)`, or change a value: `{p with x = 1}`";
            return Some(Slip::new(site.bracket()?, "braces hold only an update", help));
        }
        "." if is_number(last.text) && last.end() == found.at
            || is_number(next.text) && next.at == found.end() && !last.is_name() =>
        {
            return site
                .slip("a real has digits on both sides of its point", "write `1.0` or `0.5`");
        }
        "." if next.at == found.end() && next.starts_term() => {
            return site.slip(
                "only a field's name or `[i]` can follow a dot",
                "take a tuple apart with `let (a, b) = pair`",
            );
        }
        "let" if wants_value => {
            return site.slip(
                "`let` is a premise, not an expression",
                "write `rule let y = x + 1 --- f x => y`",
            );
        }
        "not" if wants_value => {
            return site.slip("`not` applies to a premise, not to a value", "write `bool_not(b)`");
        }
        "++" => "join lists with `@`, and strings with `+&`",
        "^" => "join strings with `+&`; the power of reals is `^.`",
        "**" => "the power of reals is `^.`",
        "!" | "~" | "¬" | "\\+"
            if site.is_in_premises() && last.is("rule &") && next.starts_term() =>
        {
            "write `not premise`, or `test => false`"
        }
        "!" if last.is("& ,") && !next.starts_term() => {
            "there is no cut: a call never gives a second answer"
        }
        "!" | "¬" => "write `bool_not(b)`, or the premise `not goal`",
        "!!" => "write `xs.[i]`",
        "/=" | "\\=" | "=/=" | "!==" | "=\\=" | "\\==" | "≠" => "write `a != b`",
        "===" | "=:="
            if !found.starts_line
                && site.after().iter().any(|it| it.is_dashes()) == site.is_in_premises() =>
        {
            "write `a == b`, or the premise `a = b`"
        }
        "=<" | "≤" | "≥" => "write `<=` or `>=`",
        ":=" | "+=" | "←" if site.is_in_premises() => {
            "variables do not change; bind a new one with `let y = e` or `f x => y`"
        }
        "|>" | "$" | "`" => "write a call as `f(a, b)`",
        "∧" | "/\\" if !is_between_premises => "write `a && b`, or two premises joined by `&`",
        "∨" | "\\/" => EITHER,
        _ => return curried(site),
    };
    site.slip(format!("there is no operator `{}`", found.text), help)
}

/// `f 1 2`, or `f (g x) y`.
fn curried(site: &Site<'_>) -> Option<Slip> {
    let (found, last) = (site.found(), site.near(-1));
    let ends_term = last.starts_term() && !last.is("( [") || last.is(") ]");
    if !found.starts_term()
        || found.starts_line
        || !ends_term
        || found.is("when in strict")
        || site.rule.is_none() && !site.is_in("val")
    {
        return None;
    }
    if site.bracket().is_some()
        && site
            .before()
            .iter()
            .rev()
            .take_while(|it| it.depth >= found.depth)
            .filter(|it| it.depth == found.depth)
            .take_while(|it| !it.is(","))
            .all(|it| !it.is_name())
    {
        return site.slip("a comma is missing", "write `(a, b)` or `[a, b]`");
    }
    let goal =
        site.before().iter().rev().take_while(|it| !it.is("& rule axiom") && !it.is_dashes());
    let is_after_result = found.depth == 0 && goal.clone().any(|it| it.is("=> = : -> ==>"));
    let rest = site.after().iter().take_while(|it| !it.is("&") && !it.is_dashes());
    let starts_goal = found.is_name() && site.near(1).starts_term()
        || rest.clone().any(|it| it.is("=>")) && is_after_result;
    if found.depth == 0
        && site.rule.is_some()
        && starts_goal
        && (site.is_in_premises() || is_after_result)
    {
        return None;
    }
    site.slip("several arguments stand in parentheses, with commas", "write `f(a, b)`, not `f a b`")
}
