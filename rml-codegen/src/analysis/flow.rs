//! Which variables a goal needs, and which it gives.

use std::collections::HashSet;

use crate::base::ids::Table;
use crate::program::types::Ty;
use crate::program::{Exp, ExpKind, Goal, GoalKind, Local, LocalId, Pattern, PatternKind, Rule};

pub fn of_exps<'a>(exps: impl IntoIterator<Item = &'a Exp>) -> Vec<LocalId> {
    let mut locals = Vec::new();
    for exp in exps {
        exp.walk(&mut |part| {
            if let ExpKind::Local(local) = part.kind {
                locals.push(local);
            }
        });
    }
    locals
}

pub fn of_patterns<'a>(patterns: impl IntoIterator<Item = &'a Pattern>) -> Vec<LocalId> {
    let (mut locals, mut waiting): (_, Vec<_>) = (Vec::new(), patterns.into_iter().collect());
    while let Some(pattern) = waiting.pop() {
        match &pattern.kind {
            PatternKind::Wildcard => {}
            PatternKind::Bind(local, inner) => {
                locals.push(*local);
                waiting.push(inner);
            }
            PatternKind::Case(_, fields) => waiting.extend(fields),
        }
    }
    locals
}

/// The index of each field on the way from the top of `pattern` to where it binds `local`.
pub fn path_to(mut pattern: &Pattern, local: LocalId) -> Option<Vec<usize>> {
    let mut path = Vec::new();
    while let Some((_, fields)) = pattern.case() {
        path.push(fields.iter().position(|field| of_patterns([field]).contains(&local))?);
        pattern = &fields[path[path.len() - 1]];
    }
    of_patterns([pattern]).contains(&local).then_some(path)
}

/// What the results of the goal are matched against.
pub fn patterns(goal: &Goal) -> &[Pattern] {
    match &goal.kind {
        GoalKind::Call { results, .. } => results,
        GoalKind::Let(pattern, _) => std::slice::from_ref(pattern),
        GoalKind::Equal(..) | GoalKind::Not(_) => &[],
    }
}

pub fn patterns_mut(goal: &mut Goal) -> &mut [Pattern] {
    match &mut goal.kind {
        GoalKind::Call { results, .. } => results,
        GoalKind::Let(pattern, _) => std::slice::from_mut(pattern),
        GoalKind::Equal(..) | GoalKind::Not(_) => &mut [],
    }
}

/// The types of the results of a call.
pub fn outputs(goal: &Goal) -> &[Ty] {
    if let GoalKind::Call { callee, .. } = &goal.kind { callee.outputs() } else { &[] }
}

/// The variables that scheduled goals use and do not bind, each once.
pub fn free_in(goals: &[Goal]) -> Vec<LocalId> {
    free(goals, &[])
}

/// Likewise for the premises and results of a rule, whatever its arguments bind.
pub fn free_in_rule(rule: &Rule) -> Vec<LocalId> {
    free(&rule.premises, rule.results.as_deref().unwrap_or_default())
}

fn free(goals: &[Goal], results: &[Exp]) -> Vec<LocalId> {
    let (mut read, mut bound) = (Vec::new(), HashSet::new());
    for goal in goals {
        goal.walk(&mut |part| {
            read.extend(read_by(part));
            bound.extend(of_patterns(patterns(part)));
        });
    }
    read.into_iter().chain(of_exps(results)).filter(|&local| bound.insert(local)).collect()
}

/// The variables in a goal's expressions, without those under `not`.
pub fn read_by(goal: &Goal) -> Vec<LocalId> {
    match &goal.kind {
        GoalKind::Call { callee, arguments, .. } => of_exps([callee].into_iter().chain(arguments)),
        GoalKind::Equal(left, right) => of_exps([left, right]),
        GoalKind::Let(_, exp) => of_exps([exp]),
        GoalKind::Not(_) => Vec::new(),
    }
}

/// Every occurrence of a variable in a goal, without those under `not`.
pub fn in_goal(goal: &Goal) -> Vec<LocalId> {
    [read_by(goal), of_patterns(patterns(goal))].concat()
}

/// Every occurrence of a variable in a goal.
pub fn within(goal: &Goal) -> Vec<LocalId> {
    let mut locals = Vec::new();
    goal.walk(&mut |part| locals.extend(in_goal(part)));
    locals
}

pub fn in_conclusion(rule: &Rule) -> Vec<LocalId> {
    [of_patterns(&rule.arguments), of_exps(rule.results.iter().flatten())].concat()
}

/// A new variable for a pattern, with the equation that ties it to `value`.
pub fn stand_in(locals: &mut Table<LocalId, Local>, value: Exp, checks: &mut Vec<Goal>) -> LocalId {
    let span = value.span;
    let local = locals.push(Local { name: None, ty: value.ty.clone(), span });
    checks.push(Goal { kind: GoalKind::Equal(Exp::local(locals, local, span), value), span });
    local
}

/// A goal that has yet to run.
pub struct Waiting {
    pub goal: Goal,
    /// It can run once all of one of these are known. An equation has one for each side.
    pub needs: Vec<Vec<LocalId>>,
    pub gives: Vec<LocalId>,
}

impl Waiting {
    /// A variable that is not among the `outer` ones belongs to each `not` that it occurs in.
    pub fn new(goal: Goal, outer: &HashSet<LocalId>) -> Self {
        let (needs, gives) = match &goal.kind {
            GoalKind::Equal(left, right) => {
                // To invent the parts of a term is cheaper than to invent it and take it apart.
                let mut sides = [right, left];
                sides.sort_by_key(|side| matches!(side.kind, ExpKind::Local(_)));
                (sides.map(|side| of_exps([side])).to_vec(), read_by(&goal))
            }
            GoalKind::Not(_) => {
                let shared = within(&goal).into_iter().filter(|local| outer.contains(local));
                (vec![shared.collect()], Vec::new())
            }
            _ => (vec![read_by(&goal)], of_patterns(patterns(&goal))),
        };
        Self { goal, needs, gives }
    }
}
