//! Moves the updates of a rule behind its premises that can fail.

use std::collections::BTreeMap;

use super::{Updates, calls_one_of};
use crate::analysis::flow;
use crate::analysis::totality::takes_any_results;
use crate::elaborate::records::split_block_update;
use crate::program::{DefId, Exp, Goal, GoalKind, LocalId, Rule};

/// The built-ins that fail only for a position, each with that of the first element.
const INDEXING: [(&str, &str, usize); 4] = [
    ("vector_setnth", "vector_put", 0),
    ("vector_update", "vector_put", 1),
    ("vector_nth", "vector_at", 0),
    ("vector_get", "vector_at", 1),
];

/// The premises that wait.
#[derive(Default)]
struct Deferred {
    goals: Vec<Goal>,
    bound: Vec<LocalId>,
    /// For a vector among `bound`, the one that it is an update of, and so as long as.
    originals: BTreeMap<LocalId, Exp>,
}

impl Deferred {
    fn is_needed_by(&self, goal: &Goal) -> bool {
        flow::within(goal).iter().any(|local| self.bound.contains(local))
    }

    fn push(&mut self, goal: Goal) {
        self.bound.extend(flow::of_patterns(flow::patterns(&goal)));
        self.goals.push(goal);
    }

    fn original(&self, vector: &Exp) -> Exp {
        vector.as_local().and_then(|local| self.originals.get(&local)).unwrap_or(vector).clone()
    }
}

impl Updates<'_, '_> {
    pub(super) fn defer_in(&mut self, id: DefId) {
        let mut rules = self.elaborator.program.definitions[id].rules().to_vec();
        for index in 0..rules.len() {
            let has_alternative = rules[index + 1..].iter().any(|it| it.overlaps(&rules[index]));
            self.defer(id, &mut rules[index], has_alternative);
        }
        self.elaborator.program.definitions[id].put_rules(rules);
    }

    fn defer(&mut self, owner: DefId, rule: &mut Rule, has_alternative: bool) {
        let last_call = rule.tail_call().map(|_| rule.premises.len() - 1);
        let mut deferred = Deferred::default();
        for (position, goal) in std::mem::take(&mut rule.premises).into_iter().enumerate() {
            let is_last_call = Some(position) == last_call;
            let (now, later) = if is_last_call && self.succeeds(&goal) {
                (Some(goal), None)
            } else {
                self.split(owner, goal, &mut deferred, has_alternative)
            };
            if let Some(goal) = now {
                let effects = self.effects_of(&goal);
                if deferred.is_needed_by(&goal)
                    || effects.is_visible
                    || is_last_call && later.is_none()
                {
                    rule.premises.extend(std::mem::take(&mut deferred).goals);
                }
                rule.premises.push(goal);
            }
            if let Some(goal) = later {
                deferred.push(goal);
            }
        }
        rule.premises.extend(deferred.goals);
    }

    /// What of `goal` runs in its place, and what can wait.
    fn split(
        &mut self,
        owner: DefId,
        goal: Goal,
        deferred: &mut Deferred,
        has_alternative: bool,
    ) -> (Option<Goal>, Option<Goal>) {
        let program = &*self.elaborator.program;
        let is_recursive =
            goal.called().is_some_and(|it| self.components.together(owner, it.definition));
        let waits = calls_one_of(&self.of_any, &goal) || deferred.is_needed_by(&goal);
        if !waits || is_recursive || !self.is_pure(&goal) || !takes_any_results(program, &goal) {
            return (Some(goal), None);
        }
        if self.succeeds(&goal) {
            // The rules that fill a context need not cover every value of its type.
            let plugs = goal.called().is_some_and(|it| program.is_plug(it.definition));
            return (None, Some(if plugs { self.commit(goal) } else { goal }));
        }
        if let Some((check, commit)) =
            self.split_indexing(&goal, deferred).or_else(|| self.split_block(&goal, deferred))
        {
            return (Some(check), Some(commit));
        }
        match has_alternative.then(|| self.check(&goal)).flatten() {
            Some(check) => (Some(check), Some(self.commit(goal))),
            None => (Some(goal), None),
        }
    }

    fn split_indexing(&self, goal: &Goal, deferred: &mut Deferred) -> Option<(Goal, Goal)> {
        let program = &*self.elaborator.program;
        let &(_, total, first) = INDEXING.iter().find(|it| program.calls_builtin(goal, it.0))?;
        let GoalKind::Call { arguments, results, .. } = &goal.kind else { return None };
        let builtin = |name| program.library(name, arguments[0].ty.args());
        let (original, first) = (deferred.original(&arguments[0]), Exp::int(first));
        if total == "vector_put" {
            let updated = flow::of_patterns(results).into_iter();
            deferred.originals.extend(updated.map(|local| (local, original.clone())));
        }
        let place = vec![original, arguments[1].clone(), first.clone()];
        let arguments = [&arguments[..2], &[first], &arguments[2..]].concat();
        Some((
            Goal::call(builtin("vector_reaches"), place, Vec::new()),
            Goal::call(builtin(total), arguments, results.clone()),
        ))
    }

    fn split_block(&self, goal: &Goal, deferred: &mut Deferred) -> Option<(Goal, Goal)> {
        let (mut check, commit) = split_block_update(self.elaborator.program, goal)?;
        let original = deferred.original(&goal.arguments()[0]);
        deferred.originals.extend(
            flow::of_patterns(flow::patterns(goal)).into_iter().map(|it| (it, original.clone())),
        );
        if let GoalKind::Call { arguments, .. } = &mut check.kind {
            arguments[0] = original;
        }
        Some((check, commit))
    }
}
