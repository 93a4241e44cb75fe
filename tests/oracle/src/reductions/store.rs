//! Puts a store beside the terms of a rule, and lets the rule read and change it.

use super::parts::{Generator, plug, variable};
use super::syntax::{Exp, Pattern, Rule, Tag, Tree};

/// The premise of a pure inference does not see the store.
pub fn stored(g: &mut Generator, tag: Tag, mut rule: Rule, is_pure: bool) -> Rule {
    let (mut before, mut after) = (Pattern::Variable("s".to_owned()), variable("s"));
    match rule.premise.take() {
        Some(premise) if is_pure => rule.premise = Some(premise),
        Some((from, to)) => {
            let to = Pattern::node(tag, vec![Pattern::Variable("s1".to_owned()), to]);
            rule.premise = Some((Exp::node(tag, vec![after, from]), to));
            after = variable("s1");
        }
        // A log makes the order of steps show in the result.
        None if g.chance(40) => after = Exp::node("Q", vec![g.exp(0), after]),
        None if g.chance(60) => {
            if g.chance(g.oddness * 3) {
                before = Pattern::As("s".to_owned(), g.pattern(1).into());
            }
            g.scope.terms.push("s".to_owned());
            after = g.exp(1);
            rule.right = match rule.right {
                Exp::Plug(context, _) => plug(&context, g.exp(1)),
                _ => g.exp(1),
            };
            if g.chance(g.oddness * 3) {
                rule.conditions = g.conditions();
            }
        }
        None => {}
    }
    let (mut left, mut right) = (vec![before, rule.left], vec![after, rule.right]);
    // Then the store is a second thread, which takes steps or changes places with the first.
    if g.chance(g.oddness / 2) {
        right.reverse();
        if g.random.bool() {
            left.reverse();
        }
    }
    Rule { left: Pattern::node(tag, left), right: Exp::node(tag, right), ..rule }
}
