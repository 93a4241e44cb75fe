//! Makes a relation of each `g else e`.

use std::collections::HashSet;

use super::modes::{self, Premise};
use crate::analysis::flow;
use crate::base::diagnostic::Diagnostics;
use crate::base::source::Span;
use crate::elaborate::outlining::{Branch, Outliner, variables};
use crate::program::{DefId, Exp, Goal, GoalKind, LocalId, Program, Role, Rule, patterns_of};

/// A premise with `else`.
pub struct Guard {
    pub goals: Vec<Goal>,
    /// Computes the error, and raises it.
    pub handler: Vec<Goal>,
    pub span: Span,
}

struct Rewriter<'a> {
    program: &'a mut Program,
    is_judgement: bool,
    outliner: &'a mut Outliner,
    rule: &'a Rule,
    /// The variables that only one guard binds and uses.
    spent: Vec<LocalId>,
    diagnostics: &'a mut Diagnostics,
}

pub fn outline(
    program: &mut Program,
    owner: DefId,
    outliner: &mut Outliner,
    rule: &mut Rule,
    diagnostics: &mut Diagnostics,
) {
    let (is_judgement, goals) =
        (program.definitions[owner].judgement.is_some(), std::mem::take(&mut rule.premises));
    let given = flow::of_patterns(&rule.arguments).into_iter().collect();
    let wanted = flow::of_exps(rule.results.iter().flatten()).into_iter().collect();
    let spent = Vec::new();
    let mut rewriter = Rewriter { program, is_judgement, outliner, rule, spent, diagnostics };
    let (premises, spent) = (rewriter.level(goals, &given, &wanted), rewriter.spent);
    rule.premises = premises;
    // With their names, they would look unused.
    for local in spent {
        rule.locals[local].name = None;
    }
}

/// The premises, with the goals between the markers of each outermost `else` taken together.
fn group(program: &Program, goals: Vec<Goal>) -> Vec<Premise> {
    let (mut premises, mut depth, mut is_in_handler) = (Vec::new(), 0, false);
    for goal in goals {
        let [opens, turns, closes] =
            ["guard", "otherwise", "guarded"].map(|marker| program.calls_builtin(&goal, marker));
        let outer = depth - usize::from(closes);
        depth = outer + usize::from(opens);
        match premises.last_mut() {
            _ if opens && outer == 0 => {
                let (goals, handler) = Default::default();
                premises.push(Premise::Guarded(Guard { goals, handler, span: goal.span }));
            }
            _ if turns && outer == 1 || closes && outer == 0 => is_in_handler = turns,
            Some(Premise::Guarded(guard)) if outer > 0 && is_in_handler => guard.handler.push(goal),
            Some(Premise::Guarded(guard)) if outer > 0 => guard.goals.push(goal),
            _ => premises.push(Premise::Plain(goal)),
        }
    }
    premises
}

impl Rewriter<'_> {
    /// `given` are the variables that are known before `goals`, and `wanted` those that are used after them.
    fn level(
        &mut self,
        goals: Vec<Goal>,
        given: &HashSet<LocalId>,
        wanted: &HashSet<LocalId>,
    ) -> Vec<Goal> {
        let mut has_guard = false;
        for goal in &goals {
            goal.walk(&mut |part| has_guard |= self.program.calls_builtin(part, "guard"));
        }
        if !has_guard {
            return goals;
        }
        let premises = group(self.program, goals);
        let occurrences: Vec<_> = premises.iter().map(Premise::variables).collect();
        let inputs = modes::inputs(&premises, given, self.is_judgement);
        let mut rewritten = Vec::new();
        for ((position, premise), inputs) in premises.into_iter().enumerate().zip(inputs) {
            let others = occurrences.iter().enumerate().filter(|it| it.0 != position);
            let elsewhere = || others.clone().flat_map(|it| it.1).chain(given).copied().collect();
            rewritten.push(match premise {
                Premise::Guarded(guard) => self.call(guard, &inputs, &elsewhere(), wanted),
                Premise::Plain(Goal { kind: GoalKind::Not(inner), span }) => {
                    let outer = &elsewhere() | wanted;
                    Goal { kind: GoalKind::Not(self.level(inner, &outer, &HashSet::new())), span }
                }
                Premise::Plain(goal) => goal,
            });
        }
        rewritten
    }

    fn call(
        &mut self,
        Guard { goals, handler, span }: Guard,
        inputs: &[LocalId],
        elsewhere: &HashSet<LocalId>,
        wanted: &HashSet<LocalId>,
    ) -> Goal {
        let own = variables(&goals);
        let is_only_bound_here = |local: &&LocalId| {
            own.contains(*local)
                && if self.is_judgement {
                    !elsewhere.contains(local)
                } else {
                    !inputs.contains(local)
                }
        };
        if let Some(&local) = flow::free_in(&handler).iter().find(is_only_bound_here) {
            self.report_unbound(local, &handler);
        }
        // Results that this rule ignores are given too, so that a neighbour that uses them shares the
        // call. Not so beside a constant, which could leave its scope in them.
        let has_constant = goals.iter().any(|goal| self.program.calls_builtin(goal, "constant"));
        let matched: HashSet<_> =
            goals.iter().flat_map(|goal| flow::of_patterns(flow::patterns(goal))).collect();
        let is_output = |local: &&LocalId| {
            let is_named = self.rule.locals[**local].name.is_some();
            !inputs.contains(local)
                && (elsewhere.contains(local)
                    || wanted.contains(local)
                    || !has_constant && is_named && matched.contains(local))
        };
        let exps = |locals: &mut dyn Iterator<Item = &LocalId>| -> Vec<Exp> {
            let locals_of_rule = &self.rule.locals;
            locals.map(|&it| Exp::local(locals_of_rule, it, locals_of_rule[it].span)).collect()
        };
        let (outputs, inputs) = (exps(&mut own.iter().filter(is_output)), exps(&mut inputs.iter()));
        let occurrences: Vec<_> = goals.iter().chain(&handler).flat_map(flow::within).collect();
        self.spent.extend(own.iter().filter(|local| {
            !elsewhere.contains(local)
                && !wanted.contains(local)
                && occurrences.iter().filter(|it| it == local).count() > 1
        }));
        let branches = vec![
            Branch { premises: goals, results: Some(outputs.clone()) },
            Branch { premises: handler, results: None },
        ];
        let kind = (Role::Outlined, "guard");
        let relation =
            self.outliner.relation(self.program, kind, self.rule, &inputs, branches, span);
        Goal::call(relation, inputs, patterns_of(&outputs))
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
