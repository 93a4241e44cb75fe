//! Brings updates into the rule whose later premises they must wait for.

use super::{Updates, calls_one_of};
use crate::analysis::flow;
use crate::elaborate::search::inline::inline;
use crate::elaborate::small_step::Elaborator;
use crate::program::{DefId, Goal, GoalKind, Rule};

/// The number of premises up to which a rule takes in those of others.
const MOST_PREMISES: usize = 64;

impl Elaborator<'_> {
    /// Gives `repetition`, whose first rule takes a step and goes on, one such rule for each of
    /// `step`. Each can then give up the old state as soon as it is sure to succeed.
    pub(super) fn inline_step(&mut self, repetition: DefId, step: DefId) {
        let steps = self.program.definitions[step].rules();
        // A last premise is proved once with its negation, which it would not be any more.
        let negates_effect =
            |goal: &Goal| matches!(goal.kind, GoalKind::Not(_)) && !self.is_pure(goal);
        if steps.iter().flat_map(|rule| &rule.premises).any(negates_effect) {
            return;
        }
        let Some((first, others)) = self.program.definitions[repetition].rules().split_first()
        else {
            return;
        };
        let inlined = steps.iter().map(|rule| {
            let mut inlined = inline(first, 0, rule);
            if rule.results.is_none() {
                inlined.premises.truncate(rule.arguments.len() + rule.premises.len());
            }
            self.simplify(&mut inlined);
            inlined
        });
        let rules = inlined.chain(others.iter().cloned()).collect();
        self.program.definitions[repetition].put_rules(rules);
    }
}

impl Updates<'_, '_> {
    /// A check gives no result. So where a premise that can fail needs the result of an update, as
    /// a second update does, the relations that have one rule are written out.
    pub(super) fn inline_chains(&mut self, id: DefId) {
        let mut rules = self.elaborator.program.definitions[id].rules().to_vec();
        for rule in rules.iter_mut().filter(|rule| self.has_chain(rule)) {
            for position in (0..rule.premises.len()).rev() {
                if let Some(only) = self.only_rule(id, &rule.premises[position])
                    && rule.premises.len() + only.premises.len() <= MOST_PREMISES
                {
                    *rule = inline(rule, position, &only);
                }
            }
            self.elaborator.simplify(rule);
        }
        self.elaborator.program.definitions[id].put_rules(rules);
    }

    fn has_chain(&self, rule: &Rule) -> bool {
        let (mut updated, mut has_chain) = (Vec::new(), false);
        for goal in &rule.premises {
            let is_later = flow::within(goal).iter().any(|local| updated.contains(local));
            has_chain |= is_later && !self.succeeds(goal);
            if is_later || calls_one_of(&self.of_vectors, goal) {
                updated.extend(flow::of_patterns(flow::patterns(goal)));
            }
        }
        // Rules share an effect if they are alike up to it, and must stay so.
        let before_last = rule.premises.len() - usize::from(rule.tail_call().is_some());
        has_chain
            && !rule.premises[..before_last].iter().any(|it| self.effects_of(it).is_observable)
    }

    fn only_rule(&self, owner: DefId, goal: &Goal) -> Option<Rule> {
        let called = goal.called().filter(|_| calls_one_of(&self.of_vectors, goal))?;
        let [rule] = self.elaborator.program.definitions[called.definition].rules() else {
            return None;
        };
        let is_recursive = self.components.together(owner, called.definition);
        (!is_recursive && rule.results.is_some() && self.is_pure(goal))
            .then(|| rule.at_types(&called.type_args))
    }
}
