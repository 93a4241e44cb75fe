//! Keeps the variables of the binders that a context has gone under from getting out of it.

use std::collections::HashSet;

use super::is_decomposition;
use crate::analysis::effects::EffectAnalysis;
use crate::analysis::flow;
use crate::elaborate::binders::Holders;
use crate::elaborate::small_step::Elaborator;
use crate::program::types::Ty;
use crate::program::{DefId, Exp, Goal, Instance, LocalId, Program, Role, Rule};

impl Elaborator<'_> {
    /// A result that comes from a filling, and not by plugging its context, must be without them.
    pub fn add_escape_checks(&mut self) {
        let ids: Vec<_> = self.program.definitions.ids().collect();
        for id in ids {
            let role = self.program.definitions[id].role;
            if !matches!(role, Role::Plain | Role::Rewrite | Role::Transition) {
                continue;
            }
            let mut rules = self.program.definitions[id].take_rules();
            for rule in &mut rules {
                for position in 0..rule.premises.len() {
                    self.check_escapes(id, rule, position);
                }
            }
            self.program.definitions[id].put_rules(rules);
        }
        self.effects = EffectAnalysis::new(self.program);
    }

    fn check_escapes(&mut self, owner: DefId, rule: &mut Rule, position: usize) {
        let site = rule.premises[position].clone();
        let Some(context) = site.called().filter(|_| is_decomposition(self.program, &site)) else {
            return;
        };
        let closings = self.automata[&context.definition]
            .frames()
            .flat_map(|(_, _, frame)| &frame.segment.closing);
        let sorts: Vec<_> = closings.map(|goal| goal.arguments()[0].ty.clone()).collect();
        if sorts.is_empty() {
            return;
        }
        let (own, holders) =
            (flow::of_patterns(&flow::patterns(&site)[..1]), Holders::new(self.program));
        let mut tainted: HashSet<_> =
            flow::of_patterns(&flow::patterns(&site)[1..]).into_iter().collect();
        for goal in &rule.premises[position + 1..] {
            if !is_plugging(self.program, goal, &own)
                && flow::read_by(goal).iter().any(|local| tainted.contains(local))
            {
                tainted.extend(flow::of_patterns(flow::patterns(goal)));
            }
        }
        let stack = rule.variable("context", &flow::outputs(&site)[0]);
        let pattern = &mut flow::patterns_mut(&mut rule.premises[position])[0];
        *pattern = pattern.clone().naming(&stack);
        for local in flow::of_exps(rule.results.iter().flatten()) {
            let value = rule.local(local);
            if tainted.remove(&local) && sorts.iter().any(|sort| holders.may_hold(&value.ty, sort))
            {
                let check = self.define_escape_check(owner, context, &value.ty);
                rule.expect(&check, vec![stack.clone(), value], &[]);
            }
        }
    }

    fn define_escape_check(&mut self, owner: DefId, context: &Instance, ty: &Ty) -> Exp {
        let automaton = self.automata[&context.definition].instance(&context.type_args, 1);
        let check = self.program.derive(
            owner,
            "sealed",
            vec![automaton.stack.clone(), ty.clone()],
            Vec::new(),
        );
        let holders = Holders::new(self.program);
        let mut top = Rule::blank(check.span);
        let value = top.variable("value", ty);
        self.program.add_rule(&check, top.taking(&[automaton.empty_stack(), value]));
        for (_, _, frame) in automaton.frames() {
            let (mut rule, outer) = frame.leaving(&automaton.stack);
            let value = rule.variable("value", ty);
            for closing in std::mem::take(&mut rule.premises) {
                let constant = closing.arguments()[0].clone();
                let avoids =
                    if holders.can_hold(ty, &constant.ty) { "avoids" } else { "pending_avoids" };
                rule.expect(
                    &self.program.library(avoids, &[constant.ty.clone(), ty.clone()]),
                    vec![constant, value.clone()],
                    &[],
                );
            }
            self.program.add_rule(
                &check,
                rule.taking(&[frame.on(&outer), value.clone()]).then(&check, vec![outer, value]),
            );
        }
        check
    }
}

fn is_plugging(program: &Program, goal: &Goal, contexts: &[LocalId]) -> bool {
    goal.called().is_some_and(|called| program.is_plug(called.definition))
        && goal.arguments()[0].as_local().is_some_and(|local| contexts.contains(&local))
}
