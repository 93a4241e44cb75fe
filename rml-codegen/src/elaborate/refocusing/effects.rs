//! Keeps the effects of a machine those of the repeated step.
//!
//! A machine tries a rule again when in doubt, and does not come back to one that has failed. Both
//! go unseen only if the rule is *atomic*: when it fails, it has had no observable effect.
//!
//! ```text
//! when print a ==> Num a          atomic: it runs in place
//! when print a ==> Num(a / b)     guarded: the machine divides first, and if that fails, leaves
//!                                 the rule to an ordinary step, which prints and then fails
//! when tick => n & n > 9 ==> ..   neither: an ordinary step from the root decides
//! ```

use std::collections::BTreeSet;

use crate::analysis::flow;
use crate::analysis::totality::takes_any_results;
use crate::elaborate::search::is_choice;
use crate::elaborate::small_step::Elaborator;
use crate::program::{Body, DefId, Goal, GoalKind, Rule};

/// What is reported of a rule that is neither atomic nor guarded.
pub const MAY_FAIL_AFTER_EFFECT: &str = "may fail after it has had an effect";

/// How a machine can try a rule.
pub enum Attempt {
    Atomic,
    /// In this form, which is atomic. If that fails, an ordinary step from the root must follow.
    Guarded(Rule),
    FromRoot,
}

impl Elaborator<'_> {
    pub fn is_observable(&self, goal: &Goal) -> bool {
        self.effects.of_goal(self.program, goal).is_observable
    }

    pub fn attempt(&self, rule: &Rule) -> Attempt {
        let is_atomic = |rule: &Rule| self.is_atomic_rule(rule, &mut BTreeSet::new());
        if is_atomic(rule) {
            return Attempt::Atomic;
        }
        self.with_tests_first(rule).filter(is_atomic).map_or(Attempt::FromRoot, Attempt::Guarded)
    }

    pub fn is_atomic(&self, relation: DefId) -> bool {
        self.is_atomic_relation(relation, &mut BTreeSet::new())
    }

    fn is_atomic_relation(&self, id: DefId, seen: &mut BTreeSet<DefId>) -> bool {
        match &self.program.definitions[id].body {
            Body::Builtin(_) => id != self.program.builtin("list_map"),
            Body::Extern(_) => false,
            Body::Update(_) => true,
            // The rules of a reduction's step may be yet to come.
            Body::Rules(rules) => {
                !seen.insert(id)
                    || !rules.is_empty() && rules.iter().all(|it| self.is_atomic_rule(it, seen))
            }
        }
    }

    fn is_atomic_rule(&self, rule: &Rule, seen: &mut BTreeSet<DefId>) -> bool {
        let succeeds = |goal: &Goal| self.totality.succeeds(self.program, goal);
        let mut goals = rule.premises.iter().skip_while(|goal| !self.is_observable(goal));
        let Some(first) = goals.next() else { return true };
        if rule.results.is_none() || !goals.all(succeeds) || is_choice(self.program, first) {
            return false;
        }
        let GoalKind::Call { callee, .. } = &first.kind else { return false };
        succeeds(first)
            || takes_any_results(self.program, first)
                && callee
                    .as_relation(self.program)
                    .is_some_and(|called| self.is_atomic_relation(called.definition, seen))
    }

    /// `rule`, with the pure premises that need nothing from its effects before those.
    fn with_tests_first(&self, rule: &Rule) -> Option<Rule> {
        let mut rule = rule.clone();
        let first = rule.premises.iter().position(|goal| self.is_observable(goal))?;
        // The effect would be had for each answer that is tried.
        if rule.premises[..first].iter().any(|goal| is_choice(self.program, goal)) {
            return None;
        }
        let (mut later, mut unknown) = (Vec::<Goal>::new(), Vec::new());
        for goal in rule.premises.split_off(first) {
            // A relation may end only on the arguments that an earlier premise lets through.
            let ends = goal.called().is_some_and(|called| {
                matches!(self.program.definitions[called.definition].body, Body::Builtin(_))
            }) || matches!(goal.kind, GoalKind::Let(..) | GoalKind::Equal(..))
                || later.iter().all(|goal| self.totality.succeeds(self.program, goal));
            let is_ready = flow::within(&goal).iter().all(|local| !unknown.contains(local));
            if ends && is_ready && self.is_pure(&goal) {
                rule.premises.push(goal);
            } else {
                unknown.extend(flow::of_patterns(flow::patterns(&goal)));
                later.push(goal);
            }
        }
        rule.premises.append(&mut later);
        Some(rule)
    }
}
