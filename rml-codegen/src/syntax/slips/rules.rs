//! Slips in the frame of a rule: its keyword, what joins its premises, its dashes and its arrows.

use super::words::{CONDITION, EITHER};
use super::{Site, Slip, ends_rule};
use crate::syntax::tokens::Token;

const RULE: &str = "write `rule premise & premise --- conclusion`, or `axiom conclusion`";
const JOIN: &str = "premises are separated by `&`";

pub(super) fn slip(site: &Site<'_>) -> Option<Slip> {
    let found = site.found();
    let is_in_premises = site.is_in_premises();
    if found.is("; ;; .")
        && !(is_in_premises && site.near(1).starts_term())
        && site.bracket().is_none()
    {
        return site
            .slip(format!("no `{}` ends a rule or a declaration", found.text), "leave it out");
    }

    if found.is("end")
        && (site.is_closed() || site.is_in("datatype val type dynamic context"))
        && site.near(-1).is("end") != site.near(-1).is_name()
        && site.bracket().is_none()
    {
        return site.slip(
            "this `end` closes nothing",
            "leave it out: only rules and a module's header have one",
        );
    }
    if found.is(",") && site.is_in("dynamic context") && found.depth == 0 {
        return site.slip("alternatives are separated by `|`", "write `dynamic V = Num _ | Var _`");
    }
    if !site.has_rules() || site.is_closed() {
        return None;
    }
    if found.is("|")
        && (site.rule.is_none() || found.starts_line || site.near(1).is("rule axiom"))
        && !is_in_premises
        && found.depth == 0
    {
        return site.slip("a rule starts with `rule` or `axiom`, not with `|`", RULE);
    }
    if site.rule.is_none() {
        let is_first = site.near(-1).is("= default") && (found.starts_term() || found.is("|- ⊢"));
        return is_first.then(|| Slip::new(found, "a rule starts with `rule` or `axiom`", RULE));
    }
    dashes(site).or_else(|| guard(site)).or_else(|| separator(site)).or_else(|| arrow(site))
}

/// The grammar takes a name, a full stop and the next keyword for `Module.name`.
pub(super) fn full_stop(site: &Site<'_>) -> Option<Slip> {
    let mut triples = site.tokens[..site.index].windows(3);
    let stop = triples
        .find(|it| it[0].is_name() && it[1].is(".") && it[2].starts_line && ends_rule(it[2]))?;
    Some(Slip::new(stop[1], "no `.` ends a rule or a declaration", "leave it out"))
}

fn dashes(site: &Site<'_>) -> Option<Slip> {
    let (found, keyword, before) = (site.found(), site.before()[0], site.before());
    let is_line = |it: &&Token<'_>| it.text.len() > 2 && it.text.chars().all(|c| "_=~".contains(c));
    if let Some(line) =
        before.iter().chain([&found]).find(is_line).filter(|_| site.is_in_premises())
    {
        return Some(Slip::new(*line, "the line of a rule is made of dashes", RULE));
    }
    if keyword.is("axiom")
        && (found.is_dashes() || found.is("& :-") && !before.iter().any(|it| it.is("with")))
        || found.is(":-")
    {
        return site
            .slip("premises stand after `rule`, before the dashes and the conclusion", RULE);
    }
    if site.near(-1).is_dashes() && found.is("[ (") && site.is_in("relation") {
        return site.slip(
            "a rule's name stands after its keyword",
            "write `rule name: premises --- conclusion`",
        );
    }
    if !ends_rule(found)
        || site.bracket().is_some()
        || before.iter().filter(|it| it.is("( [")).count()
            > before.iter().filter(|it| it.is(") ]")).count()
    {
        return None;
    }
    let is_complete = site.near(-1).starts_term() || site.near(-1).is(") ]");
    if site.is_in_premises() && is_complete {
        return Some(match before.iter().any(|it| it.is("&")) {
            true => {
                Slip::new(keyword, "this rule has no line of dashes before its conclusion", RULE)
            }
            false => Slip::new(
                keyword,
                "this rule has no line of dashes",
                "a rule without premises is an axiom: write `axiom conclusion`, or else `rule premise --- conclusion`",
            ),
        });
    }
    let kind = site.tokens[site.keyword].text;
    let is_unclosed = is_complete && !found.is("rule axiom inference default end");
    is_unclosed
        .then(|| Slip::new(found, "`end` is missing here", format!("a {kind} is closed by `end`")))
}

/// A condition, or a conjunction, in a conclusion.
fn guard(site: &Site<'_>) -> Option<Slip> {
    let found = site.found();
    if site.is_in_premises() || found.depth > 0 {
        return None;
    }
    if site.is_in("reduction transition") {
        let help = "put `when` after the left side: `axiom Num n when n > 0`";
        return found
            .is("when")
            .then(|| Slip::new(found, "the condition stands before the arrow", help));
    }
    if found.is("|") && site.after().iter().any(|it| it.is("=> = :"))
        || found.is(",") && site.near(1).is("if when where")
    {
        return site.slip("a condition cannot stand here", CONDITION);
    }
    let mut pairs = site.tokens[..site.index].windows(2).skip(site.rule?);
    let and =
        pairs.rfind(|pair| pair[0].is("and") && !pair[0].starts_line && !pair[1].starts_line)?[0];
    (!site.before().iter().any(|it| it.at > and.at && it.is("= :")))
        .then(|| Slip::new(and, "`and` is not an operator", "write `a && b`"))
}

/// What stands, or is missing, between two premises or two rules.
fn separator(site: &Site<'_>) -> Option<Slip> {
    let (found, is_in_premises) = (site.found(), site.is_in_premises());
    if found.depth > 0 {
        return None;
    }
    if is_in_premises && found.is(", ; and && ∧ /\\") {
        let is_result =
            found.is(",") && site.near(2).is("& ,") || found.is(",") && site.near(2).is_dashes();
        return match is_result {
            true => site.slip("several results stand in parentheses", "write `f x => (a, b)`"),
            false => site.slip(format!("{JOIN}, not by `{}`", found.text), RULE),
        };
    }
    if found.is("|") && is_in_premises && !site.is_in("reduction transition") {
        return site.slip("premises have no alternatives", EITHER);
    }
    if found.is(",") && site.near(1).is("rule axiom end") {
        return site.slip("no `,` ends a rule", "leave it out");
    }
    if found.is(",") && site.is_in("relation") {
        return site.slip(
            "several arguments or results stand in parentheses",
            "write `f(a, b) => (c, d)`",
        );
    }
    let mut after_arrow = site.before().iter().rev().take_while(|it| !it.is("=>"));
    if let Some(&connective) = after_arrow
        .find(|it| it.depth == 0 && it.is("&& ||"))
        .filter(|_| is_in_premises && found.is("=>"))
    {
        return Some(match connective.text {
            "&&" => Slip::new(connective, format!("{JOIN}, not by `&&`"), RULE),
            _ => Slip::new(connective, "premises have no alternatives", EITHER),
        });
    }
    let start = site.before().iter().rposition(|it| it.depth == 0 && it.is("&") || it.is_dashes());
    let goal = &site.before()[start.map_or(1, |start| start + 1)..];
    if goal.first().is_some_and(|it| it.is("let"))
        && let Some(word) = goal.iter().chain([&found]).find(|it| it.is("in"))
    {
        return Some(Slip::new(
            *word,
            "`let` has no `in`",
            "it is a premise like any other: `let y = e & f y => z`",
        ));
    }
    let is_mark = |it: &Token<'_>| {
        it.depth == 0
            && it.is(if site.is_in("judgement") && found.is("|- ⊢") {
                "|- ⊢ => ="
            } else {
                "=> ⇒ = ==> ⟹ -> → |- ⊢"
            })
    };
    let first_mark = goal.iter().position(is_mark);
    let is_second = first_mark.is_some_and(|first| {
        is_mark(&found)
            && !(goal[first].is("|- ⊢")
                && !found.is("|- ⊢")
                && !goal[first..].iter().any(|it| it.is(": => ->")))
    });
    let is_juxtaposed = found.starts_term() && !found.is("when") || found.is("let not");
    if !is_second && !is_juxtaposed
        || goal.is_empty()
        || goal.iter().any(|it| it.is("with")) && !found.starts_line
    {
        return None;
    }
    let second = &goal[first_mark.map_or(goal.len(), |first| (first + 2).min(goal.len()))..];
    let place =
        *second.iter().find(|it| it.starts_line || it.depth == 0 && it.is(",")).unwrap_or(&found);
    let is_last = !site.after().iter().any(|it| it.is_dashes());
    Some(match (is_in_premises, is_last) {
        (true, false) if place.is(",") => Slip::new(place, format!("{JOIN}, not by `,`"), RULE),
        (true, false) => Slip::new(
            place,
            "`&` is missing before this premise",
            format!("{JOIN}, even on separate lines"),
        ),
        (true, true) => Slip::new(place, "a line of dashes is missing before the conclusion", RULE),
        (false, _) if place.starts_line => {
            Slip::new(place, "a rule starts with `rule` or `axiom`", RULE)
        }
        (false, _) if is_second => Slip::new(found, "a conclusion has one arrow", RULE),
        (false, _) => return None,
    })
}

fn arrow(site: &Site<'_>) -> Option<Slip> {
    let found = site.found();
    let is_arrow = found.is("=> ⇒ ⇓ -> → ==> ⟹ --> ⟶ ~> ⇝ |-> ↦ ↓ = := == ->> =>>");
    if site.is_in("judgement") {
        let has_turnstile = site
            .before()
            .iter()
            .rev()
            .take_while(|it| !it.is("&") && !it.is_dashes())
            .any(|it| it.is("|- ⊢"));
        let form = "write it in the form that the judgement declares, such as `env |- e : t` or `|- e => v`";
        return match () {
            () if found.is("|= ⊨ |-- ⊦") => {
                site.slip(format!("the turnstile is `|-`, not `{}`", found.text), form)
            }
            () if is_arrow && has_turnstile => site
                .slip(format!("a sequent has `:`, `=>` or `->` here, not `{}`", found.text), form),
            () if (is_arrow || found.is(":")) && !has_turnstile => {
                site.slip("this sequent has no `|-`", form)
            }
            () => None,
        };
    }
    if found.is("|- ⊢ :") && site.is_in("relation") && found.depth == 0 {
        let help = "declare `judgement j : env |- exp : ty = rules end`, or write `f(env, e) => t`";
        return site.slip("only a judgement's rules are made of sequents", help);
    }
    let kind = site.tokens[site.keyword].text;
    let (arrow, form) = match kind {
        "relation" => ("=>", "f x => y"),
        "reduction" => ("==>", "axiom Neg(Num n) ==> Num(0 - n)"),
        _ => ("->", "axiom Neg(Num n) -> Num(0 - n)"),
    };
    (is_arrow
        && found.text != arrow
        && found.depth == 0
        && !site.before().iter().any(|it| it.is("with")))
    .then(|| {
        Slip::new(
            found,
            format!("expected `{arrow}`, the arrow of a {kind}, found `{}`", found.text),
            format!("write `{form}`"),
        )
    })
}
