//! Variables that a relation binds again, where a judgement would ask for equal values.
//!
//! To bind a name again is also how state is passed along, as in `f s => s & g s => s`, and how a
//! name is used for one thing after another. So the warning needs one of the two values to go
//! nowhere, and the second not to come from the first.

use std::collections::{HashMap, HashSet};

use crate::analysis::effects::EffectAnalysis;
use crate::analysis::flow;
use crate::base::diagnostic::Diagnostics;
use crate::base::lint::Lint;
use crate::program::{Goal, GoalKind, LocalId, Program, Role, Rule};

/// Each costs a search of the rule.
const MOST_IN_A_RULE: usize = 32;

/// A goal that binds `second`, and so hides `first`.
struct Rebinding<'a> {
    goal: &'a Goal,
    first: LocalId,
    second: LocalId,
}

pub fn warn(program: &Program, diagnostics: &mut Diagnostics) {
    let mut effects = None;
    let relations =
        program.as_written().filter(|(_, it)| it.role == Role::Plain && it.judgement.is_none());
    for rule in relations.flat_map(|(_, relation)| relation.rules()) {
        let arguments = flow::of_patterns(&rule.arguments).into_iter();
        let mut visible = arguments.filter_map(|it| Some((name_of(rule, it)?, it))).collect();
        let mut found = Vec::new();
        find(program, rule, &rule.premises, &mut visible, &mut found);
        for rebinding in found.iter().take(MOST_IN_A_RULE) {
            let effects = effects.get_or_insert_with(|| EffectAnalysis::new(program));
            if seems_equation(program, effects, rule, rebinding) {
                report(rule, rebinding, diagnostics);
            }
        }
    }
}

fn name_of(rule: &Rule, local: LocalId) -> Option<&str> {
    rule.locals[local].name.as_ref().map(|name| &*name.text).filter(|name| !name.starts_with('_'))
}

fn find<'a>(
    program: &Program,
    rule: &'a Rule,
    goals: &'a [Goal],
    visible: &mut HashMap<&'a str, LocalId>,
    found: &mut Vec<Rebinding<'a>>,
) {
    for goal in goals {
        if let GoalKind::Not(inner) = &goal.kind {
            find(program, rule, inner, &mut visible.clone(), found);
        }
        if ["constant", "parameter"].iter().any(|binder| program.calls_builtin(goal, binder)) {
            continue;
        }
        // These say that the variable is new, or name an entity.
        let is_deliberate = matches!(&goal.kind, GoalKind::Let(pattern, _) if pattern.case().is_none())
            || ["unknown", "current"].iter().any(|name| program.calls_builtin(goal, name));
        for second in flow::of_patterns(flow::patterns(goal)) {
            if let Some(first) = name_of(rule, second).and_then(|name| visible.insert(name, second))
                && rule.locals[first].ty == rule.locals[second].ty
                && !is_deliberate
            {
                found.push(Rebinding { goal, first, second });
            }
        }
    }
}

fn seems_equation(
    program: &Program,
    effects: &EffectAnalysis,
    rule: &Rule,
    &Rebinding { goal, first, second }: &Rebinding<'_>,
) -> bool {
    let mut goals = Vec::new();
    rule.for_each_goal(&mut |goal| goals.push(goal));
    let readers = |local| goals.iter().filter(move |goal| flow::read_by(goal).contains(&local));
    let is_result = |local| flow::of_exps(rule.results.iter().flatten()).contains(&local);
    let is_test = |goal: &&Goal| {
        flow::of_patterns(flow::patterns(goal)).is_empty()
            && !effects.of_goal(program, goal).is_visible
            && !program.calls_builtin(goal, "give")
    };
    let is_used = |local| is_result(local) || readers(local).next().is_some();
    let bound_by = |goal: &Goal| flow::of_patterns(flow::patterns(goal));
    // A premise that gives something else may name this result only for want of a `_`.
    let gives_no_more = bound_by(goal).into_iter().all(|local| local == second || !is_used(local));
    if !is_result(first) && readers(first).all(is_test) {
        let origin = goals.iter().find(|earlier| bound_by(earlier).contains(&first));
        let is_parallel = origin.is_some_and(|origin| origin.called() == goal.called());
        return is_used(first)
            || is_parallel && (gives_no_more || is_used(second))
            || gives_no_more && readers(second).all(is_test);
    }
    if is_used(second) || !gives_no_more {
        return false;
    }
    let mut derived = HashSet::from([first]);
    for earlier in goals.iter().take_while(|other| !std::ptr::eq(**other, goal)) {
        if flow::read_by(earlier).iter().any(|local| derived.contains(local)) {
            derived.extend(bound_by(earlier));
        }
    }
    !flow::read_by(goal).iter().any(|local| derived.contains(local))
}

fn report(rule: &Rule, rebinding: &Rebinding<'_>, diagnostics: &mut Diagnostics) {
    let name = name_of(rule, rebinding.second).unwrap_or_default();
    let [first, second] = [rebinding.first, rebinding.second].map(|local| rule.locals[local].span);
    diagnostics
        .warning(Lint::ReboundVariable, second, format!("`{name}` is bound again, not compared"))
        .label("in a relation, this matches any value")
        .help(format!(
            "to ask for equal values, match `{name}2` and add the premise `{name} = {name}2`"
        ))
        .help("if they may differ, give them different names")
        .note(first, "it is first bound here");
}
