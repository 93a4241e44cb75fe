//! The lints that the syntax of an expression may trip.

use super::Lints;
use super::trees::{Branch, Tree, binds_unused, branches, resemble, separated};

/// Looks at what `trees` begin with.
pub fn check(trees: &[Tree], lints: &mut Lints) {
    let [first, rest @ ..] = trees else { return };
    let next = rest.first();
    match first.text() {
        "if" | "match" => {
            if let Some((branches, _)) = branches(trees) {
                choice(first.is("match"), &branches, lints);
            }
        }
        "loop" => {
            lints.clippy("empty_loop", next.and_then(Tree::block).is_some_and(<[_]>::is_empty))
        }
        "let" => {
            let end = rest.iter().position(|it| it.is(";")).map(|end| &rest[end + 1..]);
            lints.clippy("let_and_return", matches!(end, Some([last]) if Some(last) == next));
            let (pattern, value) =
                rest.split_at(rest.iter().position(|it| it.is("=") || it.is(";")).unwrap_or(0));
            let scope = value.iter().position(|it| it.is(";") || it.block().is_some()).unwrap_or(0);
            lints.rustc("unused_variables", binds_unused(pattern, &[&value[scope..]]));
        }
        "=" => {
            let block = next.and_then(Tree::block);
            lints.rustc("unused_braces", block.is_some_and(|it| !it.iter().any(|it| it.is(";"))));
        }
        "!" => {
            let is_order = |it: &Tree| ["<", "<=", ">", ">="].contains(&it.text());
            let operand = next.and_then(Tree::parenthesised).unwrap_or_default();
            lints.clippy("neg_cmp_op_on_partial_ord", operand.iter().any(is_order));
        }
        "|" => {
            let is_number = |it: &Tree| {
                it.text().starts_with(|c: char| c.is_ascii_digit() || c == '-')
                    || it.text().starts_with("b'")
            };
            lints.clippy("manual_range_patterns", next.is_some_and(is_number));
        }
        "return" => lints.clippy("question_mark", next.is_some_and(|it| it.is("None"))),
        "matches" => {
            let args = rest.get(1).and_then(Tree::parenthesised).unwrap_or_default();
            let pattern = args.rsplit(|it| it.is(",")).next().and_then(<[_]>::first);
            let is_plain = |it: &Tree| ["Some", "None", "true", "false"].contains(&it.text());
            lints.clippy("redundant_pattern_matching", pattern.is_some_and(is_plain));
        }
        "," | "move" => closure(rest, lints),
        "" => closure(first.parenthesised().unwrap_or_default(), lints),
        text => lints.clippy(
            "approx_constant",
            text.starts_with(|c: char| c.is_ascii_digit()) && text.contains('.') && text.len() > 3,
        ),
    }
}

/// Looks at the closure that `trees` begin with, if they do.
fn closure(trees: &[Tree], lints: &mut Lints) {
    let (params, body) = match trees {
        [bars, body @ ..] if bars.is("||") => (&[][..], body),
        [bar, rest @ ..] if bar.is("|") => {
            let Some(end) = rest.iter().position(|it| it.is("|")) else { return };
            (&rest[..end], &rest[end + 1..])
        }
        _ => return,
    };
    lints.rustc("unused_variables", separated(params).any(|param| binds_unused(param, &[body])));
    let body = body.first().and_then(Tree::block).or(separated(body).next()).unwrap_or_default();
    let [callee @ .., last] = body else { return };
    let passes_on = last.parenthesised().is_some_and(|args| {
        separated(args).map(<[_]>::last).eq(separated(params).map(<[_]>::first))
    });
    lints.clippy(
        "redundant_closure",
        passes_on && !callee.iter().any(|it| it.is(";") || it.is("!")),
    );
}

fn choice(is_match: bool, branches: &[Branch<'_>], lints: &mut Lints) {
    let Some(&(head, first)) = branches.first() else { return };
    let is_pattern = is_match || head[0].is("let");
    for &(head, body) in branches {
        let (pattern, guard) =
            head.split_at(head.iter().position(|it| it.is("if")).unwrap_or(head.len()));
        lints.rustc("unused_variables", is_match && binds_unused(pattern, &[guard, body]));
        let Some((inner, [])) = super::trees::branches(body) else { continue };
        lints.clippy("collapsible_match", is_pattern && inner.len() <= 2);
        lints.clippy("collapsible_if", !is_match && inner.len() == 1);
    }
    for (index, &(condition, body)) in branches.iter().enumerate().filter(|_| !is_match) {
        let later = &branches[index + 1..];
        let binds = condition.iter().chain(body).any(|it| it.is("let") || it.block().is_some());
        let is_same = |next: &Branch<'_>| next.1 == body || binds && resemble(next.1, body);
        lints.clippy("if_same_then_else", later.first().is_some_and(is_same));
        lints.clippy("ifs_same_cond", later.iter().any(|it| it.0 == condition));
    }
    let values: Vec<_> = branches.iter().map(|it| value(it.1)).collect();
    let is_one_of =
        |value: &[Tree], words: &[&str]| matches!(value, [only] if words.contains(&only.text()));
    let truths = values.iter().filter(|it| is_one_of(it, &["true", "false"])).count();
    lints.clippy(if is_pattern { "match_like_matches_macro" } else { "needless_bool" }, truths > 1);
    if !is_pattern {
        // The same lint sees an `if` that returns a truth value before the opposite one.
        return lints.clippy("needless_bool", truths > 0 && branches.len() == 1);
    }
    let pattern = head.split(|it| it.is("=") || it.is("if")).next().unwrap_or_default();
    if is_match {
        let is_same = |(index, body): (usize, &&[Tree])| values[..index].contains(body);
        lints.clippy("match_same_arms", values.iter().enumerate().any(is_same));
        let has_long_else = matches!(branches, [_, (pattern, body)] if !binds_unused(pattern, &[]) && body.iter().any(|it| it.is(";")));
        lints.clippy("single_match_else", has_long_else);
    }
    let asks_only_which = match pattern {
        [_, word] => ["None", "true", "false"].contains(&word.text()),
        [_, word, fields] => {
            word.is("Some") && fields.parenthesised().is_some_and(|it| it[0].is("_"))
        }
        _ => false,
    };
    lints.clippy("redundant_pattern_matching", !is_match && asks_only_which);
    lints.clippy("needless_match", rebuilds(pattern, value(first)));
    lints.clippy(
        "match_ref_pats",
        branches.iter().filter(|it| it.0.first().is_some_and(|it| it.is("&"))).count() > 1,
    );
    let is_nothing =
        |body: &[Tree]| body.iter().all(|it| it.parenthesised().is_some_and(<[_]>::is_empty));
    lints.clippy(
        "single_match",
        is_match && branches.len() == 2 && values.iter().any(|it| is_nothing(it)),
    );
    if branches.len() > 1
        && head.iter().any(|it| ["Some", "None", "Ok", "Err"].contains(&it.text()))
    {
        lints.clippy("redundant_pattern_matching", truths > 1);
        let gives_none = values.iter().any(|it| is_one_of(it, &["None"]));
        let is_result = head.iter().any(|it| it.is("Ok") || it.is("Err"));
        lints.clippy(if is_result { "manual_ok_err" } else { "manual_map" }, gives_none);
        let unwraps = branches.iter().zip(&values).any(|(branch, value)| {
            let [.., last] = value else { return false };
            value.len() <= 2
                && branch.0.iter().any(|it| it.parenthesised().and_then(<[_]>::last) == Some(last))
        });
        lints.clippy("manual_unwrap_or", unwraps);
        lints.clippy("manual_unwrap_or_default", unwraps);
    }
}

/// `body` without a `return` around it.
fn value(body: &[Tree]) -> &[Tree] {
    match body {
        [word, value @ .., end] if word.is("return") && end.is(";") => value,
        [word, value @ ..] if word.is("return") => value,
        _ => body,
    }
}

/// Whether `value` may be just what `pattern` has matched.
fn rebuilds(pattern: &[Tree], value: &[Tree]) -> bool {
    fn words<'t>(trees: &'t [Tree], all: &mut Vec<&'t str>) {
        for tree in trees {
            match tree {
                Tree::Group(_, inner) => words(inner, all),
                Tree::Text(text) if ["let", "ref", "&", "*"].contains(&text.as_str()) => {}
                Tree::Text(text) => all.push(text),
            }
        }
    }
    let [mut matched, mut built] = Default::default();
    words(pattern, &mut matched);
    words(value, &mut built);
    matched == built
}
