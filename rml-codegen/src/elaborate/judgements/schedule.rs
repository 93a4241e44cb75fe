//! Orders the premises of one rule, and makes its repeated variables into equations.
//!
//! It always takes the first premise, in the written order, whose inputs are known. So premises
//! that are already in order stay so.

use std::collections::{HashSet, VecDeque};

use super::deadlock;
use super::passes::Passes;
use super::selector::Attribute;
use crate::analysis::flow::{self, Waiting};
use crate::base::diagnostic::Diagnostics;
use crate::base::ids::Table;
use crate::base::lint::Lint;
use crate::base::source::Span;
use crate::program::types::Ability;
use crate::program::{
    Abilities, DefId, Exp, ExpKind, Finding, Goal, GoalKind, Local, LocalId, Pattern, PatternKind,
    Program, Rule,
};

struct Scheduler<'a> {
    owner: DefId,
    program: &'a mut Program,
    passes: &'a mut Passes,
    diagnostics: &'a mut Diagnostics,
    locals: Table<LocalId, Local>,
    occurrences: Table<LocalId, usize>,
    known: HashSet<LocalId>,
    /// The goals so far, at the present level of `not`.
    goals: Vec<Goal>,
    findings: Vec<Finding>,
}

pub fn rule(
    rule: &mut Rule,
    owner: DefId,
    program: &mut Program,
    passes: &mut Passes,
    diagnostics: &mut Diagnostics,
) -> Vec<Finding> {
    let (written, outer) = (written_premises(rule, program), flow::in_conclusion(rule));
    let mut occurrences = rule.locals.map(|_| 0);
    let in_premises = rule.premises.iter().flat_map(flow::within);
    for local in in_premises.chain(outer.iter().copied()) {
        occurrences[local] += 1;
    }
    let (locals, (known, goals, findings)) = (std::mem::take(&mut rule.locals), Default::default());
    let mut scheduler = Scheduler {
        owner,
        program,
        passes,
        diagnostics,
        locals,
        occurrences,
        known,
        goals,
        findings,
    };
    scheduler.goals = scheduler.bind(&mut rule.arguments);
    scheduler.all(std::mem::take(&mut rule.premises), &outer.into_iter().collect());
    let uncomputed = flow::of_exps(rule.results.iter().flatten());
    scheduler.make_unknowns(&uncomputed, &VecDeque::new());
    (rule.locals, rule.premises) = (scheduler.locals, scheduler.goals);
    let mut order: Vec<_> = rule
        .premises
        .iter()
        .filter_map(|goal| written.binary_search(&goal.span).ok())
        .map(|index| index + 1)
        .collect();
    order.dedup();
    if !order.is_sorted() {
        scheduler.findings.push(Finding::Order(order));
    }
    scheduler.findings
}

/// The spans of the calls and equations that are premises, without the calls that stood in expressions.
fn written_premises(rule: &Rule, program: &Program) -> Vec<Span> {
    let mut spans: Vec<_> = rule.premises.iter().map(|goal| goal.span).collect();
    spans.retain(|span| span.end <= rule.conclusion.start);
    spans.sort_by_key(|span| (span.start, std::cmp::Reverse(span.end)));
    spans.dedup_by(|inner, outer| inner.end <= outer.end);
    // What a `with` computes stands after its call.
    spans.dedup_by(|later, first| {
        program.part_of_rule(*first).is_some_and(|(premise, _)| premise.contains(*later))
    });
    spans
}

impl Scheduler<'_> {
    fn knows(&self, locals: &[LocalId]) -> bool {
        locals.iter().all(|local| self.known.contains(local))
    }

    fn all(&mut self, goals: Vec<Goal>, outer: &HashSet<LocalId>) {
        let outer = outer.iter().copied().chain(goals.iter().flat_map(flow::in_goal)).collect();
        let mut waiting: VecDeque<_> =
            goals.into_iter().map(|goal| Waiting::new(goal, &outer)).collect();
        while !waiting.is_empty() {
            let ready =
                waiting.iter().position(|it| it.needs.iter().any(|needs| self.knows(needs)));
            if let Some(ready) = ready.and_then(|index| waiting.remove(index)) {
                self.run(ready.goal, &outer);
            } else if !self.run_a_pass(&mut waiting, &outer) {
                self.make_unknowns(
                    &deadlock::choose_unknowns(&waiting, &self.known, &self.locals),
                    &waiting,
                );
            }
        }
    }

    fn run(&mut self, mut goal: Goal, outer: &HashSet<LocalId>) {
        let mut checks = Vec::new();
        if let GoalKind::Equal(left, right) = &goal.kind {
            let is_open = |[side, _]: &[&Exp; 2]| !self.knows(&flow::of_exps([*side]));
            let sides = [[left, right], [right, left]].into_iter().find(is_open);
            if let Some([matched, given]) = sides {
                let pattern = matched.to_pattern(&mut |part| match part.kind {
                    ExpKind::Local(local) => local,
                    _ => flow::stand_in(&mut self.locals, part.clone(), &mut checks),
                });
                goal.kind = GoalKind::Let(pattern, given.clone());
            }
        }
        match &mut goal.kind {
            GoalKind::Call { results, .. } => checks.extend(self.bind(results)),
            GoalKind::Let(pattern, _) => checks.extend(self.bind(std::slice::from_mut(pattern))),
            GoalKind::Equal(..) => {}
            GoalKind::Not(inner) => {
                let (earlier, known) = (std::mem::take(&mut self.goals), self.known.clone());
                self.all(std::mem::take(inner), outer);
                (*inner, self.known) = (std::mem::replace(&mut self.goals, earlier), known);
            }
        }
        self.goals.push(goal);
        self.goals.extend(checks);
    }

    /// Gives each variable that is known already a stand-in, and returns the equations between the two.
    fn bind(&mut self, patterns: &mut [Pattern]) -> Vec<Goal> {
        let (mut checks, mut waiting): (_, Vec<_>) =
            (Vec::new(), patterns.iter_mut().rev().collect());
        while let Some(pattern) = waiting.pop() {
            match &mut pattern.kind {
                PatternKind::Wildcard => {}
                PatternKind::Case(_, fields) => waiting.extend(fields.iter_mut().rev()),
                PatternKind::Bind(local, inner) => {
                    if !self.known.insert(*local) {
                        let value = Exp::local(&self.locals, *local, pattern.span);
                        *local = flow::stand_in(&mut self.locals, value, &mut checks);
                    }
                    waiting.push(inner);
                }
            }
        }
        checks
    }

    /// Computes, ahead of its premise, an attribute that some goal waits for and that needs nothing unknown.
    fn run_a_pass(&mut self, waiting: &mut VecDeque<Waiting>, outer: &HashSet<LocalId>) -> bool {
        let needed = waiting.iter().flat_map(|it| it.needs.iter().flatten());
        let awaited: HashSet<_> =
            needed.filter(|local| !self.known.contains(local)).copied().collect();
        for Waiting { goal, .. } in waiting {
            let GoalKind::Call { callee, arguments, results } = &goal.kind else { continue };
            let Some(called) = callee.as_relation(self.program).map(|it| it.definition) else {
                continue;
            };
            let mut outputs = Vec::new();
            for (index, result) in results.iter().enumerate() {
                if flow::of_patterns([result]).iter().any(|local| awaited.contains(local))
                    && let Some(inputs) =
                        self.passes.inputs(self.program, called, [Attribute::Output(index)])
                    && self.knows(&flow::of_exps(inputs.iter().map(|&input| &arguments[input])))
                {
                    outputs.push(index);
                }
            }
            if outputs.is_empty() {
                continue;
            }
            let wanted = outputs.iter().copied().map(Attribute::Output).collect();
            let Some((pass, inputs)) = self.passes.call(self.program, self.owner, goal, &wanted)
            else {
                continue;
            };
            self.run(pass, outer);
            let GoalKind::Call { callee, arguments, results } = &mut goal.kind else { continue };
            // The premise confirms what the pass has found, as far as it can be compared.
            let (abilities, module) =
                (Abilities::new(self.program), self.program.definitions[self.owner].module);
            for &index in &outputs {
                let ty = &callee.ty.args()[arguments.len() + index];
                if abilities.require(Ability::Equality, ty, Some(module), &mut |_, _| {}).is_err() {
                    results[index] = Pattern::wildcard(goal.span);
                }
            }
            self.findings.push(Finding::Pass { of: called, inputs, outputs });
            return true;
        }
        false
    }

    /// Makes an unknown of each of `locals` that is not known.
    fn make_unknowns(&mut self, locals: &[LocalId], waiting: &VecDeque<Waiting>) {
        for &id in locals {
            if self.known.contains(&id) {
                continue;
            }
            let Local { name, ty, span } = self.locals[id].clone();
            if !deadlock::can_be_unknown(&ty) {
                let owner = &self.program.definitions[self.owner];
                let ty = self.program.type_text(&ty, &owner.scheme.params, owner.module);
                deadlock::report(id, &ty, waiting, &self.known, &self.locals, self.diagnostics);
                self.known.insert(id);
                continue;
            }
            if let Some(name) = name.as_ref().filter(|name| !name.text.starts_with('_'))
                && self.occurrences[id] == 1
            {
                let message = format!("`{name}` occurs only here, so it is a new unknown");
                let warning = self.diagnostics.warning(Lint::UnusedVariable, span, message);
                warning.suggest(
                    &name.text,
                    self.locals
                        .values()
                        .filter_map(|it| Some(&*it.name.as_ref()?.text))
                        .filter(|other| **other != *name.text),
                );
                warning.help("if that is meant, write `_`");
            }
            self.known.insert(id);
            let unknown = self.program.mention(self.program.builtin("unknown"), vec![ty], span);
            self.goals.push(Goal::call(unknown, Vec::new(), vec![Pattern::variable(id, span)]));
            let is_circular = deadlock::has_producer(id, waiting);
            self.findings.push(Finding::Unknown { variable: name, is_circular });
        }
    }
}
