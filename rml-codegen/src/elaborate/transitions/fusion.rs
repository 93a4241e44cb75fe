//! Spares a machine from building a node only to take it apart.

use crate::analysis::effects::EffectAnalysis;
use crate::analysis::flow;
use crate::elaborate::search::inline::inline;
use crate::elaborate::small_step::Elaborator;
use crate::program::{Exp, ExpKind, Role, Rule};

impl Elaborator<'_> {
    /// Each rule of `up` puts a part back into its node, and goes on in one of `downs`. Before it
    /// come those rules of that which would then be tried first, on the parts themselves.
    pub(super) fn add_shortcuts(&mut self, up: &Exp, downs: &[Exp], may_step: &Exp) {
        self.effects = EffectAnalysis::new(self.program);
        let mut rules = Vec::new();
        for leaving in self.program.definitions[up.definition()].take_rules() {
            if let Some(shortcuts) = self.shortcuts(&leaving, downs, may_step) {
                rules.extend(shortcuts);
            }
            rules.push(leaving);
        }
        self.program.definitions[up.definition()].put_rules(rules);
    }

    /// Leaves out the tests of the focus by a dynamic that its pattern has settled.
    fn drop_implied_dynamics(&self, rule: &mut Rule) {
        let Some((case, fields)) = rule.arguments[0].case() else { return };
        let (names, parts) = (flow::of_patterns(&rule.arguments[..1]), flow::of_patterns(fields));
        let takes_case = |alternative: &Rule| {
            alternative.premises.is_empty()
                && alternative.arguments[0].case().is_some_and(|(own, fields)| {
                    own == case && fields.iter().all(|it| it.case().is_none())
                })
        };
        rule.premises.retain(|goal| {
            let subject = goal.arguments().first().and_then(Exp::as_local);
            let called = goal.called().map(|it| &self.program.definitions[it.definition]);
            !(subject.is_some_and(|it| names.contains(&it) && !parts.contains(&it))
                && called.is_some_and(|it| {
                    it.role == Role::Dynamic && it.rules().iter().any(takes_case)
                })
                && self.is_pure(goal))
        });
    }

    fn shortcuts(&self, leaving: &Rule, downs: &[Exp], may_step: &Exp) -> Option<Vec<Rule>> {
        let ends_in_down = |rule: &Rule| {
            rule.premises.last().and_then(|goal| goal.called()).is_some_and(|called| {
                downs.iter().any(|down| down.definition() == called.definition)
            })
        };
        let call = leaving.premises.last().filter(|_| ends_in_down(leaving))?;
        let ExpKind::Construct(case, _) = &call.arguments()[0].kind else { return None };
        let all = self.program.definitions[call.called()?.definition].rules();
        let candidates =
            all.iter().filter(|rule| rule.arguments[0].case().is_none_or(|(own, _)| own == case));
        // What is tried here is tried again if it fails, so it must have no effect.
        let is_safe = |rule: &&Rule| {
            rule.arguments[0].case().is_some()
                && ends_in_down(rule)
                && rule.premises.iter().rev().skip(1).all(|goal| self.is_pure(goal))
        };
        let fused = candidates.take_while(is_safe).map(|rule| {
            let mut fused = inline(leaving, leaving.premises.len() - 1, rule);
            self.simplify(&mut fused);
            self.drop_implied_dynamics(&mut fused);
            fused
        });
        // The machine leaves a part only when that has no step.
        let part = flow::of_patterns(&leaving.arguments[..1]);
        let returns_to_part = |rule: &Rule| {
            rule.premises.iter().any(|goal| {
                goal.called().is_some_and(|called| called.definition == may_step.definition())
                    && goal.arguments()[0].as_local().is_some_and(|it| part.contains(&it))
            })
        };
        Some(fused.filter(|rule| !returns_to_part(rule)).collect())
    }
}
