//! Carries a step that has emitted something out to the frames that watch it, in a loop.
//!
//! A frame that does not watch is a congruence, and puts the step's result back into its node.
//! One that watches runs its rules from their step on. Where that does not settle the step,
//! this fails, and the machine widens.

use super::leaving::Leaving;
use super::plan::{Congruence, Plan};
use super::registers::Registers;
use crate::elaborate::contexts::automaton::Frame;
use crate::elaborate::small_step::Elaborator;
use crate::program::{DefId, Exp, Need, Rule, types_of};

/// For each state. They take the step's result, the stack, the registers as they were before the
/// step, and what it gave for the entities. They give the term, the stack and the registers to go
/// on with.
pub struct Propagation {
    propagate: Vec<Exp>,
    /// For the first state, in which all of them end. It propagates only if the step concerns a
    /// frame further out.
    settle: Exp,
}

impl Plan {
    /// For each register, what a step from `before` has made of it: `results`, where its transition
    /// has one.
    fn outcome(&self, needs: &[Need], before: &Registers, results: &[Exp]) -> Vec<Exp> {
        let changed = || needs.iter().filter(|need| need.is_changed).zip(results);
        let value = |need: &Need| {
            changed()
                .find(|it| it.0.channel == need.channel)
                .map_or(before.input(self, need), |it| it.1.clone())
        };
        self.changing().map(value).collect()
    }
}

impl Elaborator<'_> {
    pub(super) fn define_propagation(
        &mut self,
        star: DefId,
        plan: &Plan,
        leavings: &[Leaving<'_>],
    ) -> Propagation {
        let place = |state: usize| {
            [
                vec![plan.automaton.states[state].ty.clone(), plan.automaton.stack.clone()],
                plan.register_types(),
            ]
            .concat()
        };
        let mut derive = |suffix, state| {
            let inputs = place(state)
                .into_iter()
                .chain(plan.changing().map(|need| need.ty().clone()))
                .collect();
            self.program.derive(star, suffix, inputs, place(0))
        };
        let propagation = Propagation {
            propagate: (0..plan.transitions.len()).map(|state| derive("rise", state)).collect(),
            settle: derive("settle", 0),
        };
        for Leaving { states: (outer, inner), mut rule, inside, outside, watcher } in
            leavings.iter().cloned()
        {
            if let Some((frame, congruence)) = watcher {
                self.propagate_to_watcher(plan, &propagation, outer, frame, congruence);
                continue;
            }
            let outcome = changes(plan, &mut rule);
            let rule = rule.taking(&[inside, outcome.clone()].concat());
            self.program.add_rule(
                &propagation.propagate[inner],
                rule.then(&propagation.propagate[outer], [outside, outcome].concat()),
            );
        }
        let mut rule = Rule::blank(propagation.settle.span);
        let (term, before, outcome) = (
            rule.variable("term", &place(0)[0]),
            Registers::new(plan, &mut rule),
            changes(plan, &mut rule),
        );
        let mut after = before.clone();
        self.store_changes(plan, plan.changing().zip(&outcome), &mut rule, &mut after);
        let term = [term];
        self.program.add_rule(
            &propagation.settle,
            rule.taking(&[before.with(&term), outcome].concat()).giving(after.with(&term)),
        );
        self.program.add_default(&propagation.settle, |rule, arguments| {
            rule.then(&propagation.propagate[0], arguments)
        });
        for propagate in &propagation.propagate {
            self.program.add_default(propagate, |rule, _| Rule { results: None, ..rule });
        }
        propagation
    }

    fn propagate_to_watcher(
        &mut self,
        plan: &Plan,
        propagation: &Propagation,
        state: usize,
        frame: &Frame,
        congruence: &Congruence,
    ) {
        let (segment, mut rule) = (&frame.segment, frame.segment.rule.sibling());
        let ([inside, outside], outcome) =
            (Registers::around(plan, frame, congruence, &mut rule), changes(plan, &mut rule));
        let mut rule = rule
            .taking(&[inside.with(std::slice::from_ref(&segment.child)), outcome.clone()].concat());
        let mut resumed = congruence.descent.resumed.clone();
        resumed.sort_by_key(|(position, _)| *position);
        let rules: Vec<_> = resumed.into_iter().map_while(|(_, rule)| rule).collect();
        if rules.is_empty() || state != 0 {
            return;
        }
        let [needs, inner] =
            [state, frame.target].map(|state| self.program.needs(plan.transitions[state]).to_vec());
        let of_inner = plan
            .changing()
            .zip(&outcome)
            .filter(|(need, _)| inner.iter().any(|it| it.is_changed && it.channel == need.channel));
        let given = needs.iter().map(|need| outside.input(plan, need));
        let arguments: Vec<_> = [segment.rebuilt.clone()]
            .into_iter()
            .chain(given)
            .chain(of_inner.map(|it| it.1.clone()))
            .collect();
        // A relation of their own, so that the first rule that applies is final.
        let outputs = self.program.own(plan.transitions[state]).outputs().to_vec();
        let watch = self.program.derive(
            propagation.propagate[state].definition(),
            "watch",
            types_of(&arguments),
            outputs,
        );
        self.program.definitions[watch.definition()].put_rules(rules);
        let results = rule.call(&watch, arguments);
        let arguments =
            [outside.with(&results[..1]), plan.outcome(&needs, &outside, &results[1..])].concat();
        self.program.add_rule(
            &propagation.propagate[frame.target],
            rule.then(&propagation.settle, arguments),
        );
    }

    /// Adds to `rule`, whose step in `state` has these results, the premise that carries it out.
    /// Returns where it has come to.
    pub(super) fn propagate(
        &self,
        plan: &Plan,
        propagation: &Propagation,
        state: usize,
        rule: &mut Rule,
        before: &Registers,
        results: &[Exp],
    ) -> Vec<Exp> {
        let outcome =
            plan.outcome(self.program.needs(plan.transitions[state]), before, &results[1..]);
        rule.call(&propagation.propagate[state], [before.with(&results[..1]), outcome].concat())
    }
}

fn changes(plan: &Plan, rule: &mut Rule) -> Vec<Exp> {
    plan.changing().map(|need| rule.variable("", need.ty())).collect()
}
