//! Puts an axiom in the place of a premise, and tidies what comes of it.

use crate::analysis::flow;
use crate::elaborate::small_step::Elaborator;
use crate::program::{Case, Exp, ExpKind, Goal, GoalKind, LocalId, Pattern, PatternKind, Rule};
use crate::syntax::Literal;

/// `rule`, with `axiom` for its premise at `position`.
pub fn inline(rule: &Rule, position: usize, axiom: &Rule) -> Rule {
    let mut rule = rule.clone();
    let (axiom, goal) = (rule.absorb(axiom), rule.premises[position].clone());
    let entering = axiom.arguments.into_iter().zip(goal.arguments().to_vec());
    let leaving =
        flow::patterns(&goal).iter().cloned().zip(axiom.results.clone().unwrap_or_default());
    let mut goals: Vec<_> =
        entering.map(|(pattern, value)| Goal::matching(pattern, value)).collect();
    goals.extend(axiom.premises);
    goals.extend(leaving.map(|(pattern, value)| Goal::matching(pattern, value)));
    if axiom.results.is_none() {
        rule.premises.truncate(position + 1);
        rule.results = None;
    }
    rule.premises.splice(position..=position, goals);
    rule
}

/// Cuts `rule` before its premise at `position`. Returns the variables that the rest needs of
/// the beginning, and the rest, whose arguments are `bound` and then those.
pub fn cut(rule: &mut Rule, position: usize, bound: Vec<Pattern>) -> (Vec<Exp>, Rule) {
    let mut rest = Rule {
        premises: rule.premises.split_off(position),
        results: rule.results.take(),
        ..rule.sibling()
    };
    let given = flow::of_patterns(&bound);
    let live = flow::free_in_rule(&rest).into_iter().filter(|local| !given.contains(local));
    let live: Vec<_> = live.map(|local| rule.local(local)).collect();
    rest.arguments = bound.into_iter().chain(live.iter().map(Exp::pattern)).collect();
    (live, rest)
}

impl Elaborator<'_> {
    /// Does away with the `let`s that only name a value, or look further into one.
    pub fn simplify(&self, rule: &mut Rule) {
        let mut position = 0;
        while let Some(goal) = rule.premises.get(position) {
            let GoalKind::Let(pattern, value) = goal.kind.clone() else {
                position += 1;
                continue;
            };
            let parts = match (pattern.kind.clone(), &value.kind) {
                (PatternKind::Wildcard, _) => Vec::new(),
                (PatternKind::Bind(local, inner), _) => {
                    substitute(rule, local, &value);
                    vec![Goal::matching(*inner, value)]
                }
                (PatternKind::Case(case, patterns), ExpKind::Construct(built, fields))
                    if case == *built && !is_real(&case) =>
                {
                    patterns
                        .into_iter()
                        .zip(fields)
                        .map(|(pattern, field)| Goal::matching(pattern, field.clone()))
                        .collect()
                }
                (_, ExpKind::Local(local)) if self.refine(rule, position, *local, &pattern) => {
                    Vec::new()
                }
                _ => {
                    position += 1;
                    continue;
                }
            };
            rule.premises.splice(position..=position, parts);
        }
    }

    /// Makes `pattern` part of the one that binds `local`, unless that would skip an effect.
    fn refine(&self, rule: &mut Rule, position: usize, local: LocalId, pattern: &Pattern) -> bool {
        let binds = |goal: &Goal| flow::of_patterns(flow::patterns(goal)).contains(&local);
        let mut between = rule.premises[..position].iter().rev().take_while(|goal| !binds(goal));
        if !between.all(|goal| self.is_pure(goal)) {
            return false;
        }
        let mut is_done = false;
        rule.for_each_pattern_mut(&mut |binder| {
            if matches!(binder.kind, PatternKind::Bind(bound, _) if bound == local)
                && binder.case().is_none()
            {
                let names = flow::of_patterns([&*binder]).into_iter();
                let named = |inner: Pattern, local| Pattern {
                    span: inner.span,
                    kind: PatternKind::Bind(local, Box::new(inner)),
                };
                if !std::mem::replace(&mut is_done, true) {
                    *binder = names.fold(pattern.clone(), named);
                }
            }
        });
        is_done
    }
}

fn is_real(case: &Case) -> bool {
    matches!(case, Case::Literal(Literal::Real(_)))
}

pub fn substitute(rule: &mut Rule, local: LocalId, value: &Exp) {
    rule.for_each_exp_mut(&mut |exp| {
        if exp.as_local() == Some(local) {
            *exp = value.clone();
        }
    });
}
