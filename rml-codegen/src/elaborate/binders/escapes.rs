//! Checks that no constant leaves its scope, wherever types do not already rule that out.
//!
//! A pattern under a binder opens it with a fresh constant, which the pattern's variables must not
//! hold:
//!
//! ```text
//! eta Lam(|x| App(f, x)) => f
//! eta Lam(m) => f   if  constant => x  &  apply(m, x) => App(f, y)  &  y = x  &  avoids(x, f)
//! ```
//!
//! Name resolution writes that `avoids`. This pass adds those for `forall` and `close`, and then
//! drops each that repeats another, or whose value cannot hold the constant.

use std::collections::{BTreeMap, HashSet};

use super::Holders;
use crate::analysis::flow;
use crate::base::ids::Table;
use crate::program::types::{Head, Ty};
use crate::program::{DataId, Exp, Goal, GoalKind, Local, LocalId, Program, Rule};

struct Checker {
    holders: Holders,
    holds_unknowns: Table<DataId, bool>,
}

pub fn add_checks(program: &mut Program) {
    let holders = Holders::new(program);
    if holders.0.is_empty() {
        return;
    }
    let checker = Checker { holders, holds_unknowns: program.holders_of_unknowns() };
    program.for_each_rule_mut(|program, id, rule| {
        let (everywhere, is_val) = (occurrences(rule), program.definitions[id].is_val);
        rule.for_each_level_mut(&mut |goals, locals| {
            for position in (0..goals.len()).rev() {
                if program.calls_builtin(&goals[position], "parameter") {
                    check_scope(program, goals, position, locals, &everywhere);
                } else if program.calls_builtin(&goals[position], "close") && !is_val {
                    // Closing waits, and must not see what is bound or undone meanwhile.
                    let closed = Exp::local(
                        locals,
                        flow::of_patterns(flow::patterns(&goals[position]))[0],
                        goals[position].span,
                    );
                    goals.insert(
                        position + 1,
                        escape_check(program, &goals[position].arguments()[0], closed),
                    );
                }
            }
            checker.simplify(program, goals);
        });
    });
}

fn occurrences(rule: &Rule) -> Table<LocalId, usize> {
    let mut counts = rule.locals.map(|_| 0);
    for local in rule.premises.iter().flat_map(flow::within).chain(flow::in_conclusion(rule)) {
        counts[local] += 1;
    }
    counts
}

fn escape_check(program: &Program, constant: &Exp, value: Exp) -> Goal {
    let callee = program.mention(
        program.builtin("avoids"),
        vec![constant.ty.clone(), value.ty.clone()],
        value.span,
    );
    Goal::call(callee, vec![constant.clone(), value], Vec::new())
}

/// Checks what is bound after the constant of a `forall`, and is used both in it and outside.
fn check_scope(
    program: &Program,
    goals: &mut Vec<Goal>,
    start: usize,
    locals: &Table<LocalId, Local>,
    everywhere: &Table<LocalId, usize>,
) {
    let scope = goals[start].span;
    let constant = Exp::local(locals, flow::of_patterns(flow::patterns(&goals[start]))[0], scope);
    let is_inside = |goal: &Goal| scope.contains(goal.span);
    let end = goals.iter().rposition(is_inside).unwrap_or(start) + 1;
    let mut inside = BTreeMap::<LocalId, usize>::new();
    let written = goals[start..end]
        .iter()
        .filter(|goal| is_inside(goal) && !program.calls_builtin(goal, "avoids"));
    for local in written.flat_map(flow::within) {
        *inside.entry(local).or_default() += 1;
    }
    let newer = flow::of_patterns(goals[start + 1..end].iter().flat_map(flow::patterns));
    let leaving = newer
        .into_iter()
        .filter(|local| inside.get(local).is_some_and(|&count| count < everywhere[*local]));
    let checks: Vec<_> = leaving
        .map(|local| escape_check(program, &constant, Exp::local(locals, local, scope)))
        .collect();
    goals.splice(end..end, checks);
}

impl Checker {
    /// Whether some unknown can hold such a constant.
    fn is_watched(&self, program: &Program, constant: &Ty) -> bool {
        let mut open = program.datatypes.ids().filter(|&data| program.datatypes[data].is_open);
        open.any(|data| {
            !program.datatypes[data].params.is_empty()
                || self.holders.can_hold(&program.general_type(data), constant)
        })
    }

    /// Drops the checks that cannot fail, and chooses the built-ins that unknowns call for.
    fn simplify(&self, program: &Program, goals: &mut Vec<Goal>) {
        // Pairs of a constant and a variable that is known to be without it.
        let (mut closed, mut checked) = (HashSet::new(), HashSet::new());
        goals.retain_mut(|goal| {
            let is = |name| program.calls_builtin(goal, name);
            let pair = |value: Option<LocalId>| goal.arguments()[0].as_local().zip(value);
            let replacement = if is("close") {
                let (result, body) =
                    (flow::of_patterns(flow::patterns(goal)).pop(), goal.arguments()[1].as_local());
                let inherited: Vec<_> = closed
                    .iter()
                    .filter(|&&(_, value)| Some(value) == body)
                    .filter_map(|&(constant, _)| Some((constant, result?)))
                    .collect();
                closed.extend(inherited.into_iter().chain(pair(result)));
                return true;
            } else if is("constant") || is("parameter") {
                if self.is_watched(program, &flow::outputs(goal)[0]) {
                    "watched_constant"
                } else {
                    "constant"
                }
            } else if let (true, [constant, value]) = (is("avoids"), goal.arguments()) {
                let pair = pair(value.as_local());
                let has_unknowns = self.is_watched(program, &constant.ty)
                    && value.ty.contains(&mut |head| match head {
                        Head::Data(data) => self.holds_unknowns[data],
                        head => matches!(head, Head::Param(_)),
                    });
                let is_needless = !self.holders.may_hold(&value.ty, &constant.ty)
                    || !has_unknowns && pair.is_some_and(|pair| closed.contains(&pair));
                if is_needless || pair.is_some_and(|pair| !checked.insert(pair)) {
                    return false;
                }
                let is_pending = !self.holders.can_hold(&value.ty, &constant.ty);
                match (has_unknowns, pair.is_some_and(|pair| closed.contains(&pair))) {
                    (true, _) if is_pending => "pending_avoids_unknowns",
                    (false, _) if is_pending => "pending_avoids",
                    (true, true) => "seal",
                    (true, false) => "avoids_unknowns",
                    (false, _) => "avoids",
                }
            } else {
                return true;
            };
            let type_args =
                goal.called().map(|called| called.type_args.clone()).unwrap_or_default();
            if let GoalKind::Call { callee, .. } = &mut goal.kind {
                *callee = program.mention(program.builtin(replacement), type_args, callee.span);
            }
            true
        });
    }
}
