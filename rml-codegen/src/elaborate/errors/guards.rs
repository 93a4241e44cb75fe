//! Makes a relation of each `g else e`.

use std::collections::HashSet;

use crate::analysis::flow;
use crate::elaborate::groups::{Group, Rewriter};
use crate::elaborate::outlining::{Branch, variables};
use crate::program::{Goal, LocalId, patterns_of};

impl Rewriter<'_> {
    pub fn guard(&mut self, group: Group) -> Goal {
        let Group { parts: [goals, handler], inputs, shared, .. } = &group;
        let own = variables(goals);
        let is_only_bound_here = |local: &&LocalId| {
            own.contains(*local)
                && if self.is_judgement {
                    !shared.premises.contains(local)
                } else {
                    !inputs.contains(local)
                }
        };
        if let Some(&local) = flow::free_in(handler).iter().find(is_only_bound_here) {
            self.report_unbound(local, handler);
        }
        // Results that this rule ignores are given too, so that a neighbour that uses them shares the
        // call. Not so beside a constant, which could leave its scope in them.
        let has_constant = goals.iter().any(|goal| self.program.calls_builtin(goal, "constant"));
        let matched: HashSet<_> = self
            .outside_groups(goals)
            .iter()
            .flat_map(|goal| flow::of_patterns(flow::patterns(goal)))
            .collect();
        let is_output = |local: &&LocalId| {
            let is_named = self.rule.locals[**local].name.is_some();
            !inputs.contains(local)
                && (shared.has(**local) || !has_constant && is_named && matched.contains(local))
        };
        let (outputs, inputs) = (self.exps(own.iter().filter(is_output)), self.exps(inputs));
        let [goals, handler] = group.parts;
        let branches = vec![
            Branch { premises: goals, results: Some(outputs.clone()) },
            Branch { premises: handler, results: None },
        ];
        Goal::call(self.part("guard", &inputs, branches, group.span), inputs, patterns_of(&outputs))
    }

    fn report_unbound(&mut self, local: LocalId, handler: &[Goal]) {
        let variable = &self.rule.locals[local];
        let mut used_at = variable.span;
        for goal in &mut handler.to_vec() {
            goal.walk_exps_mut(&mut |exp| {
                if exp.as_local() == Some(local) {
                    used_at = exp.span;
                }
            });
        }
        let name = variable.name.as_ref().map_or("_", |name| &name.text);
        self.diagnostics
            .error(used_at, format!("`{name}` has no value when the premise before `else` fails"))
            .note(variable.span, "only that premise binds it")
            .help("prove the premise first, and put `else` on a test of its result");
    }
}
