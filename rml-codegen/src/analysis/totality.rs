//! Which goals surely succeed, as far as the form of the rules shows.
//!
//! `lower` finds out exactly; this serves the passes before it. A relation is *total* if one of its
//! rules takes any arguments, and has only premises that surely succeed. Recursion is presumed to.

use crate::analysis::flow;
use crate::base::graph;
use crate::base::ids::{Id, Table};
use crate::program::{Body, DefId, Goal, GoalKind, Program, Role, Rule};

/// Later definitions than those it has seen count as ones that can fail.
pub struct Totality(Table<DefId, bool>);

impl Totality {
    pub fn new(program: &Program) -> Self {
        let mut totality = Self(program.definitions.map(|_| true));
        let users = graph::reversed(&program.reference_graph());
        let mut waiting: Vec<_> = program.definitions.ids().collect();
        while let Some(id) = waiting.pop() {
            if totality.0[id] && !totality.holds_of(program, id) {
                totality.0[id] = false;
                waiting.extend(&users[id]);
            }
        }
        totality
    }

    fn holds_of(&self, program: &Program, id: DefId) -> bool {
        let always_applies = |rule: &Rule| {
            rule.results.is_some()
                && rule.arguments.iter().all(|pattern| pattern.is_irrefutable(program))
                && rule.premises.iter().all(|goal| self.succeeds(program, goal))
        };
        match &program.definitions[id].body {
            Body::Builtin(builtin) => !builtin.can_fail,
            Body::Extern(_) => false,
            Body::Rules(_) if matches!(program.definitions[id].role, Role::Context { .. }) => false,
            Body::Rules(rules) => {
                program.is_plug(id) || program.is_star(id) || rules.iter().any(always_applies)
            }
        }
    }

    pub fn succeeds(&self, program: &Program, goal: &Goal) -> bool {
        let gives_results = match &goal.kind {
            GoalKind::Call { callee, .. } => callee.as_relation(program).is_some_and(|called| {
                called.definition.index() < self.0.len() && self.0[called.definition]
            }),
            GoalKind::Let(..) => true,
            GoalKind::Equal(..) | GoalKind::Not(_) => false,
        };
        gives_results && takes_any_results(program, goal)
    }
}

pub fn takes_any_results(program: &Program, goal: &Goal) -> bool {
    flow::patterns(goal).iter().all(|pattern| pattern.is_irrefutable(program))
}
