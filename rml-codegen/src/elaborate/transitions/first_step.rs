//! Packs the entities of a large transition's own rules, once its machine is written.
//!
//! A congruence that may fail keeps a copy of each entity for the next rule. With many rules and
//! entities, those copies are most of the code, and a pack is copied by one increment.

use super::packing::{Packings, packed};
use crate::analysis::effects::EffectAnalysis;
use crate::elaborate::small_step::Elaborator;
use crate::program::types::{Head, Scheme, Ty};
use crate::program::{DefId, ExpKind, Goal, GoalKind, Refocusing, Rule, patterns_of};
use crate::syntax::Flow;

const FEWEST_RULES: usize = 48;
const FEWEST_ENTITIES: usize = 4;

impl Elaborator<'_> {
    pub(super) fn pack_first_step(&mut self, index: usize, packings: &Packings) {
        let reduction = &self.program.reductions[index];
        let step = reduction.step;
        if !matches!(reduction.refocusing, Refocusing::Except(_))
            || reduction.derived.is_none()
            || !self.gains_by_packing(step)
        {
            return;
        }
        let (packing, rules) = (&packings[&step], self.program.definitions[step].take_rules());
        let as_written = self.program.own(step);
        let (inputs, outputs) = as_written.ty.signature().unwrap_or_default();
        let unpacked = self.program.derive(step, "unpacked", inputs.to_vec(), outputs.to_vec());
        self.program.for_each_rule_mut(|_, _, rule| {
            rule.for_each_exp_mut(&mut |exp| match &mut exp.kind {
                ExpKind::Global(it) if it.definition == step => {
                    it.definition = unpacked.definition()
                }
                _ => {}
            });
        });
        let both: Vec<_> = [inputs[0].clone()].into_iter().chain(packing.ty()).collect();
        self.program.definitions[step].scheme = Scheme::from(Ty::relation(both.clone(), both));
        let (own, only) = (self.program.own(step), Packings::from([(step, packing.clone())]));
        for rule in rules {
            let mut rule = packed(&rule, step, &only);
            rule.for_each_exp_mut(&mut |exp| match &exp.kind {
                ExpKind::Global(it) if it.definition == step => exp.ty = own.ty.clone(),
                _ => {}
            });
            self.program.add_rule(&own, rule);
        }
        let mut rule = Rule::blank(unpacked.span);
        let (arguments, results) = (rule.variables(inputs), rule.variables(outputs));
        let given =
            [arguments[0].clone()].into_iter().chain(packing.pack(arguments[1..].to_vec(), &[]));
        let pack = packing.unpack_changes(&mut rule, patterns_of(&results[1..]), &mut Vec::new());
        let found = [results[0].pattern()].into_iter().chain(pack).collect();
        rule.premises.push(Goal::call(own, given.collect(), found));
        self.program.add_rule(&unpacked, rule.taking(&arguments).giving(results));
        self.effects = EffectAnalysis::new(self.program);
    }

    fn gains_by_packing(&self, step: DefId) -> bool {
        let (rules, needs) = (self.program.definitions[step].rules(), self.program.needs(step));
        // A step under `not` is proved once with the same step before it, but only as written.
        let mut negates_step = false;
        for goal in rules.iter().flat_map(|rule| &rule.premises) {
            let is_negation = matches!(goal.kind, GoalKind::Not(_));
            goal.walk(&mut |it| negates_step |= is_negation && self.is_step(it));
        }
        // In a pack that is shared, these would be copied whole.
        let mut is_block = |head| matches!(head, Head::Vector | Head::Bytes);
        let has_block = needs.iter().any(|need| {
            need.flow == Flow::Mutable
                && (matches!(need.ty().head(), Head::Data(_)) || need.ty().contains(&mut is_block))
        });
        rules.len() >= FEWEST_RULES && needs.len() >= FEWEST_ENTITIES && !negates_step && !has_block
    }
}
