//! The lints that the names and types of an item may trip.

use heck::ToSnakeCase;

use super::Lints;
use super::trees::{Tree, at_block, binds_unused, separated};

/// Clippy's limits.
const MOST_ARGUMENTS: usize = 7;
const MOST_COMPLEXITY: usize = 250;

/// The methods that clippy expects to come from a trait of the standard library.
const TRAIT_METHODS: &str = "add as_mut as_ref bitand bitor bitxor borrow borrow_mut clone cmp default deref deref_mut div drop eq extend from_iter from_str hash index index_mut into_iter mul neg next not rem shl shr sub";

/// Looks at what `trees` begin with.
pub fn check(trees: &[Tree], lints: &mut Lints) {
    let [first, rest @ ..] = trees else { return };
    match first.text() {
        "fn" => function(rest, lints),
        "enum" => variants(rest, lints),
        "impl" | "trait" => methods(trees, lints),
        "mod" => {
            let items = at_block(rest).map(|it| it.1).unwrap_or_default();
            lints.clippy("module_inception", items.windows(2).any(|it| it == &trees[..2]));
        }
        ":" | "->" => lints.clippy("type_complexity", is_complex(rest)),
        "struct" => {
            let fields = rest.iter().take_while(|it| !it.is(";") && it.block().is_none());
            let mut fields = fields.filter_map(Tree::parenthesised).flat_map(separated);
            lints.clippy("type_complexity", fields.any(is_complex));
        }
        _ => {}
    }
}

/// The parameters of the function whose name `trees` begin with, and what follows them.
fn params(trees: &[Tree]) -> Option<(&[Tree], &[Tree])> {
    let mut depth = 0;
    let position = trees.iter().position(|tree| {
        depth += i32::from(tree.is("<")) - i32::from(tree.is(">"));
        depth == 0 && tree.parenthesised().is_some()
    })?;
    Some((trees[position].parenthesised()?, &trees[position + 1..]))
}

fn function(trees: &[Tree], lints: &mut Lints) {
    let Some((params, rest)) = params(trees) else { return };
    lints.clippy("too_many_arguments", separated(params).count() > MOST_ARGUMENTS);
    let end = rest.iter().find(|it| it.is(";") || it.block().is_some());
    let Some(body) = end.and_then(Tree::block) else { return };
    lints.rustc(
        "unused_variables",
        separated(params).any(|param| !param[0].is("&") && binds_unused(param, &[body])),
    );
}

fn variants(trees: &[Tree], lints: &mut Lints) {
    let Some((head, body, _)) = at_block(trees) else { return };
    let own = head[0].text();
    let names: Vec<_> =
        body.iter().map(Tree::text).filter(|it| it.starts_with(char::is_alphabetic)).collect();
    let repeats_own = names.iter().any(|it| it.starts_with(own) || it.ends_with(own));
    let words: Vec<_> = names.iter().map(|name| name.to_snake_case()).collect();
    let share =
        |part: fn(&String) -> Option<&str>| words.iter().all(|it| part(it) == part(&words[0]));
    let share_a_word = share(|it| it.split('_').next()) || share(|it| it.rsplit('_').next())
        // Clippy may divide words with digits or runs of capitals otherwise.
        || names.iter().all(|it| it.len() > 1 && it.get(..2) == names[0].get(..2));
    lints.clippy("enum_variant_names", names.len() > 1 && (repeats_own || share_a_word));
    let mut fields = body.iter().filter_map(Tree::parenthesised).flat_map(separated);
    lints.clippy("type_complexity", fields.any(is_complex));
}

fn methods(trees: &[Tree], lints: &mut Lints) {
    let Some((head, body, _)) = at_block(trees) else { return };
    if head.iter().any(|it| it.is("for") || it.is(";")) {
        return;
    }
    let plain = |name: &str| name.replace('_', "").to_lowercase();
    for (position, _) in body.iter().enumerate().filter(|it| it.1.is("fn")) {
        let Some((params, _)) = params(&body[position + 1..]) else { continue };
        let name = body[position + 1].text();
        lints.clippy("new_ret_no_self", name == "new");
        lints.clippy(
            "self_named_constructors",
            head.iter().any(|it| plain(it.text()) == plain(name)),
        );
        lints.clippy("should_implement_trait", TRAIT_METHODS.split(' ').any(|it| it == name));
        let borrows_self = matches!(params, [sign, word, ..] if sign.is("&") && word.is("self"));
        let has_prefix = |prefixes: &[&str]| prefixes.iter().any(|it| name.starts_with(it));
        lints.clippy(
            "wrong_self_convention",
            name == "new"
                || has_prefix(&["from_", "into_", "to_"])
                || has_prefix(&["as_", "is_"]) && !borrows_self,
        );
    }
}

/// Whether the type that `trees` begin with is too complex for clippy.
fn is_complex(trees: &[Tree]) -> bool {
    let mut depth = 0;
    let end = trees.iter().position(|it| {
        depth += i32::from(it.is("<")) - i32::from(it.is(">"));
        depth < 0 || it.is("=") || it.is(";") || it.block().is_some()
    });
    separated(&trees[..end.unwrap_or(trees.len())])
        .next()
        .is_some_and(|ty| complexity(ty, 1) > MOST_COMPLEXITY)
}

/// At least what clippy counts: ten for each level at which a name or a tuple stands, and fifty for a function.
fn complexity(trees: &[Tree], mut level: usize) -> usize {
    let mut score = 0;
    for (position, tree) in trees.iter().enumerate() {
        let is_prefix = trees.get(position + 1).is_some_and(|it| it.is("::"));
        match tree {
            Tree::Group(_, inner) => score += 10 * level + complexity(inner, level + 1),
            _ if tree.is("<") => level += 1,
            _ if tree.is(">") => level = level.saturating_sub(1).max(1),
            _ if tree.is("&") => score += 1,
            _ if ["fn", "dyn", "impl"].contains(&tree.text()) => {
                (score, level) = (score + 50 * level, level + 1)
            }
            _ if tree.text().starts_with(|c: char| c.is_alphabetic() || c == '_') && !is_prefix => {
                score += 10 * level
            }
            _ => {}
        }
    }
    score
}
