//! The entities of a transition as one value. Most rules only pass them on, and then name just that.

use std::collections::BTreeMap;

use crate::elaborate::small_step::Elaborator;
use crate::program::types::Ty;
use crate::program::{Case, DefId, Exp, GoalKind, Need, Pattern, PatternKind, Rule};

/// A step gives a pack as it takes one. There, only the entities that it can change count.
#[derive(Clone)]
pub struct Packing {
    pub needs: Vec<Need>,
    /// None if there are no entities.
    variant: Option<(Ty, Case)>,
}

/// By transition.
pub type Packings = BTreeMap<DefId, Packing>;

/// A variable for a pack, and those for its entities.
pub struct Unpacked {
    pub whole: Exp,
    pub entities: Vec<Exp>,
}

impl Elaborator<'_> {
    /// One of `known`, if that fits.
    pub(super) fn packing<'p>(
        &mut self,
        step: DefId,
        mut known: impl Iterator<Item = &'p Packing>,
    ) -> Packing {
        let needs = self.program.needs(step).to_vec();
        let key = |need: &Need| (need.channel, need.is_changed);
        known.find(|it| it.needs.iter().map(key).eq(needs.iter().map(key))).cloned().unwrap_or_else(
            || {
                let variant = (!needs.is_empty()).then(|| {
                    let ty = self.program.derive_datatype(step, "pack");
                    let fields = needs.iter().map(|need| need.ty().clone()).collect();
                    (ty.clone(), self.program.add_variant(&ty, "entities", fields))
                });
                Packing { needs, variant }
            },
        )
    }
}

/// `rule` of `step`, in which it and the steps among its premises that `packings` has take packs and
/// give them. The callees keep their types.
pub fn packed(rule: &Rule, step: DefId, packings: &Packings) -> Rule {
    let (mut rule, mut known) = (rule.clone(), Vec::new());
    let entities = rule.arguments.split_off(1);
    let pack = packings[&step].unpack(&mut rule, entities, &mut known);
    rule.arguments.extend(pack);
    for mut goal in std::mem::take(&mut rule.premises) {
        if let Some(packing) = goal.called().and_then(|it| packings.get(&it.definition))
            && let GoalKind::Call { arguments, results, .. } = &mut goal.kind
        {
            let (given, changed) = (arguments.split_off(1), results.split_off(1));
            arguments.extend(packing.pack(given, &known));
            results.extend(packing.unpack_changes(&mut rule, changed, &mut known));
        }
        rule.premises.push(goal);
    }
    if let Some(results) = &mut rule.results {
        let changed = results.split_off(1);
        results.extend(packings[&step].pack_changes(changed, &known));
    }
    rule
}

impl Packing {
    pub fn ty(&self) -> Option<Ty> {
        self.variant.as_ref().map(|it| it.0.clone())
    }

    /// The pack of all the `entities`: one of `known`, or else a new one.
    pub fn pack(&self, entities: Vec<Exp>, known: &[Unpacked]) -> Option<Exp> {
        let (ty, case) = self.variant.as_ref()?;
        let is_same = |it: &&Unpacked| {
            it.whole.ty == *ty
                && it.entities.iter().map(Exp::as_local).eq(entities.iter().map(Exp::as_local))
        };
        let same = known.iter().find(is_same).map(|it| it.whole.clone());
        Some(same.unwrap_or_else(|| Exp::new(case.clone(), ty, entities)))
    }

    /// A pack for the results of a step. What does not change is from the last of `known` that fits.
    pub fn pack_changes(&self, changed: Vec<Exp>, known: &[Unpacked]) -> Option<Exp> {
        let last = known.iter().rfind(|it| Some(&it.whole.ty) == self.ty().as_ref())?;
        let mut changed = changed.into_iter();
        let entities = self.needs.iter().zip(&last.entities).map(|(need, same)| {
            need.is_changed.then(|| changed.next()).flatten().unwrap_or_else(|| same.clone())
        });
        self.pack(entities.collect(), known)
    }

    /// The pattern for a pack of `rule`, given one for each entity. It joins `known`.
    pub fn unpack(
        &self,
        rule: &mut Rule,
        mut patterns: Vec<Pattern>,
        known: &mut Vec<Unpacked>,
    ) -> Option<Pattern> {
        let (ty, case) = self.variant.as_ref()?;
        let mut entities = Vec::new();
        for (need, pattern) in self.needs.iter().zip(&mut patterns) {
            entities.push(if let PatternKind::Bind(local, _) = pattern.kind {
                rule.local(local)
            } else {
                let entity = rule.variable("", need.ty());
                *pattern = pattern.clone().naming(&entity);
                entity
            });
        }
        let whole = rule.variable("entities", ty);
        let pattern = Pattern { kind: PatternKind::Case(case.clone(), patterns), span: rule.span };
        known.push(Unpacked { whole: whole.clone(), entities });
        Some(pattern.naming(&whole))
    }

    /// Likewise, given one for each entity that can change.
    pub fn unpack_changes(
        &self,
        rule: &mut Rule,
        changed: Vec<Pattern>,
        known: &mut Vec<Unpacked>,
    ) -> Option<Pattern> {
        let mut changed = changed.into_iter();
        let patterns = self.needs.iter().map(|need| {
            need.is_changed
                .then(|| changed.next())
                .flatten()
                .unwrap_or(Pattern::wildcard(rule.span))
        });
        let patterns = patterns.collect();
        self.unpack(rule, patterns, known)
    }
}
