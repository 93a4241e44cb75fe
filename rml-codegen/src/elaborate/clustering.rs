//! Puts rules that look at the same places of a term next to each other.
//!
//! # The problem
//!
//! ```text
//! axiom (a : V) :: Neg :: k            ==> ..
//! axiom (a : V) :: (b : V) :: Add :: k ==> ..
//! axiom (a : V) :: Abs :: k            ==> ..
//! ```
//!
//! To the match automaton a dynamic is a call, so it takes `Add` to be possible after `Neg` and
//! before `Abs`. With many such rules, each arm of a switch gets its own selection of the others.
//! But `b` cannot be `Abs`. So the third rule may go before the second, and all the arms then share
//! one way to go on.
//!
//! # Invariant
//!
//! Two rules change places only if no arguments pass the patterns and first dynamics of both. A
//! rule that may share an effect with a neighbour stays, and none passes it.

use std::collections::{BTreeMap, BTreeSet};

use crate::analysis::effects::EffectAnalysis;
use crate::analysis::totality::Totality;
use crate::elaborate::small_step::Elaborator;
use crate::program::{
    Body, Case, DefId, Goal, GoalKind, LocalId, Pattern, PatternKind, Role, Rule,
};

/// Fewer rules than this make a small automaton in any order.
const FEWEST_RULES: usize = 16;

/// A rule, with the constructors that dynamics leave possible for its variables.
struct Guarded {
    rule: Rule,
    heads: BTreeMap<LocalId, BTreeSet<Case>>,
}

/// The path to each constructor in the patterns of a rule.
type Places = Vec<Vec<usize>>;

impl Elaborator<'_> {
    pub fn cluster_rules(&mut self, mut relations: Vec<DefId>) {
        relations.retain(|&id| self.program.definitions[id].rules().len() >= FEWEST_RULES);
        // An inspector reports the rules in the order in which they are tried.
        if relations.is_empty() || self.program.inspection.is_some() {
            return;
        }
        (self.effects, self.totality) =
            (EffectAnalysis::new(self.program), Totality::new(self.program));
        for id in relations {
            let rules = self.program.definitions[id].take_rules();
            let rules = self.clustered(rules);
            self.program.definitions[id].put_rules(rules);
        }
    }

    fn clustered(&self, rules: Vec<Rule>) -> Vec<Rule> {
        let (mut clusters, mut first_open) = (Vec::<(Places, Vec<Guarded>)>::new(), 0);
        for rule in rules {
            let mut places = Places::new();
            add_places(&rule.arguments, &[], &mut places);
            let (stays, rule) = (self.may_share_effect(&rule), self.guarded(rule));
            let is_end = |(own, members): &(Places, Vec<Guarded>)| {
                *own == places || !members.iter().all(|member| member.excludes(&rule))
            };
            match clusters[first_open..].iter_mut().rfind(|it| is_end(it)) {
                Some((own, members)) if *own == places && !stays => members.push(rule),
                _ => clusters.push((places, vec![rule])),
            }
            if stays {
                first_open = clusters.len();
            }
        }
        clusters.into_iter().flat_map(|it| it.1).map(|it| it.rule).collect()
    }

    /// A last call that cannot fail is never tried twice.
    fn may_share_effect(&self, rule: &Rule) -> bool {
        let is_final = rule.tail_call().is_some_and(|it| self.totality.succeeds(self.program, it));
        rule.premises.iter().rev().skip(usize::from(is_final)).any(|goal| {
            let effects = self.effects.of_goal(self.program, goal);
            effects.is_visible || effects.binds
        })
    }

    fn guarded(&self, rule: Rule) -> Guarded {
        // Any other premise might not end on what an earlier rule was to take.
        let ends = |goal: &&Goal| match goal.called() {
            Some(called) => {
                let called = &self.program.definitions[called.definition];
                called.role == Role::Dynamic || matches!(called.body, Body::Builtin(_))
            }
            None => matches!(goal.kind, GoalKind::Let(..) | GoalKind::Equal(..)),
        };
        let heads = rule.premises.iter().take_while(ends).filter_map(|goal| {
            let called = &self.program.definitions[goal.called()?.definition];
            let alternatives = Some(called).filter(|it| it.role == Role::Dynamic)?.rules().iter();
            let cases = alternatives.map(|it| Some(it.arguments[0].case()?.0.clone()));
            Some((goal.arguments()[0].as_local()?, cases.collect::<Option<_>>()?))
        });
        Guarded { heads: heads.collect(), rule }
    }
}

impl Guarded {
    fn excludes(&self, other: &Self) -> bool {
        self.clashes(&self.rule.arguments, other, &other.rule.arguments)
    }

    fn clashes(&self, own: &[Pattern], other: &Self, others: &[Pattern]) -> bool {
        own.iter().zip(others).any(|(left, right)| match (left.case(), right.case()) {
            (Some(left), Some(right)) => left.0 != right.0 || self.clashes(left.1, other, right.1),
            (Some((case, _)), None) => other.heads_of(right).is_some_and(|it| !it.contains(case)),
            (None, Some((case, _))) => self.heads_of(left).is_some_and(|it| !it.contains(case)),
            (None, None) => false,
        })
    }

    fn heads_of(&self, pattern: &Pattern) -> Option<&BTreeSet<Case>> {
        let PatternKind::Bind(local, inner) = &pattern.kind else { return None };
        self.heads.get(local).or_else(|| self.heads_of(inner))
    }
}

fn add_places(patterns: &[Pattern], path: &[usize], places: &mut Places) {
    for (index, pattern) in patterns.iter().enumerate() {
        if let Some((_, fields)) = pattern.case() {
            let path = [path, &[index]].concat();
            add_places(fields, &path, places);
            places.push(path);
        }
    }
}
