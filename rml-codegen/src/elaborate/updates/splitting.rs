//! The check and the commit of a relation that updates.
//!
//! ```text
//! store((m, n), x) = (vector_put(m, n, x), n + 1)    if vector_reaches(m, n), and n + 1 fits
//! store_check((m, n), x)                             if vector_reaches(m, n), and n + 1 fits
//! store_commit(s, x) = store(s, x)                   which is known to succeed
//! ```

use std::collections::BTreeSet;

use super::{Updates, calls_one_of};
use crate::analysis::effects::Effects;
use crate::analysis::flow;
use crate::analysis::totality::takes_any_results;
use crate::base::ids::Id;
use crate::program::{DefId, Goal, GoalKind, Rule};

impl Updates<'_, '_> {
    /// Whether `goal` calls a check or a commit, which the analyses have not seen.
    fn calls_half(&self, goal: &Goal) -> bool {
        goal.called().is_some_and(|it| it.definition.index() >= self.components.index_of.len())
    }

    pub(super) fn effects_of(&self, goal: &Goal) -> Effects {
        if self.calls_half(goal) {
            return Effects::default();
        }
        self.elaborator.effects.of_goal(self.elaborator.program, goal)
    }

    pub(super) fn is_pure(&self, goal: &Goal) -> bool {
        self.effects_of(goal) == Effects::default()
    }

    pub(super) fn succeeds(&self, goal: &Goal) -> bool {
        // Of the two halves, only a commit has results.
        self.calls_half(goal) && !flow::outputs(goal).is_empty()
            || self.elaborator.totality.succeeds(self.elaborator.program, goal)
    }

    /// `goal`, which is known to succeed, in a form of which `lower` knows that too.
    pub(super) fn commit(&mut self, mut goal: Goal) -> Goal {
        let GoalKind::Call { callee, .. } = &mut goal.kind else { return goal };
        let program = &mut *self.elaborator.program;
        let Some(called) = callee.as_relation(program).cloned() else { return goal };
        let id = called.definition;
        if !self.commits.contains_key(&id) {
            let whole = program.own(id);
            let (inputs, outputs) = whole.ty.signature().unwrap_or_default();
            let commit = program.derive(id, "commit", inputs.to_vec(), outputs.to_vec());
            program.add_default(&commit, |rule, arguments| rule.then(&whole, arguments));
            self.elaborator.add_impossible(&commit);
            self.commits.insert(id, commit.definition());
            if self.of_vectors.contains(&id) {
                self.of_vectors.insert(commit.definition());
            }
        }
        *callee = self.elaborator.program.mention(self.commits[&id], called.type_args, callee.span);
        goal
    }

    /// A goal that updates no vector, and succeeds just if the pure `goal`, which does, would.
    pub(super) fn check(&mut self, goal: &Goal) -> Option<Goal> {
        let called = goal.called().filter(|_| calls_one_of(&self.of_vectors, goal))?;
        if !self.checks.contains_key(&called.definition) {
            self.define_checks(called.definition);
        }
        let check = self.checks[&called.definition]?;
        let check = self.elaborator.program.mention(check, called.type_args.clone(), goal.span);
        Some(Goal::call(check, goal.arguments().to_vec(), Vec::new()))
    }

    /// The relations that are recursive with `id` all have a check, or none has.
    fn define_checks(&mut self, id: DefId) {
        let mut members = self.components.in_order[self.components.index_of[id]].clone();
        members.retain(|member| self.of_vectors.contains(member));
        let mut checks = Vec::new();
        for &member in &members {
            let program = &mut *self.elaborator.program;
            let inputs = program.own(member).ty.signature().unwrap_or_default().0.to_vec();
            let check = program.derive(member, "check", inputs, Vec::new());
            program.add_default(&check, |rule, _| Rule { results: None, ..rule });
            checks.push(check.definition());
            self.checks.insert(member, Some(check.definition()));
        }
        let sliced = members.iter().map(|&member| {
            let rules = self.elaborator.program.definitions[member].rules().to_vec();
            let sliced: Option<Vec<_>> = rules.into_iter().map(|it| self.slice(it)).collect();
            sliced.filter(|rules| !rules.is_empty())
        });
        match sliced.collect::<Option<Vec<_>>>() {
            Some(all) => {
                for (check, rules) in checks.into_iter().zip(all) {
                    self.elaborator.program.definitions[check].put_rules(rules);
                }
            }
            None => self.checks.extend(members.into_iter().map(|member| (member, None))),
        }
    }

    /// What of `rule` decides whether it succeeds, unless that needs an updated vector.
    fn slice(&mut self, mut rule: Rule) -> Option<Rule> {
        let (mut kept, mut needed) = (Vec::new(), BTreeSet::new());
        while let Some(mut goal) = rule.premises.pop() {
            let bound = flow::of_patterns(flow::patterns(&goal));
            let is_unused = takes_any_results(self.elaborator.program, &goal)
                && bound.iter().all(|local| !needed.contains(local));
            if is_unused && self.succeeds(&goal) {
                continue;
            }
            if calls_one_of(&self.of_vectors, &goal) {
                goal = is_unused.then(|| self.check(&goal))??;
            }
            needed.extend(flow::within(&goal));
            kept.push(goal);
        }
        kept.reverse();
        Some(Rule { premises: kept, results: rule.results.take().map(|_| Vec::new()), ..rule })
    }
}
