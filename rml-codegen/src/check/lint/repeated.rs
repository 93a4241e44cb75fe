//! Recursive premises that a rule proves again after an earlier rule has proved them and failed.
//!
//! A premise with effects is shared only by rules that begin alike. Anywhere else it runs twice, and
//! if it is recursive, the time doubles with each level of the term.

use std::collections::HashMap;

use super::overlap::rules_out;
use crate::analysis::determinacy::{self, CallId, Callee, Matrix, RowId, Step, Time};
use crate::analysis::effects::EffectAnalysis;
use crate::base::diagnostic::Diagnostics;
use crate::base::graph;
use crate::base::lint::Lint;
use crate::base::source::Span;
use crate::program::{DefId, Program, Role, Rule};

/// How many earlier proofs of a premise each is compared with.
const MOST_COMPARED: usize = 8;

/// One rule's proof of a recursive premise.
struct Proof {
    call: CallId,
    row: RowId,
    /// The steps that lead to it.
    before: Vec<Step>,
    span: Span,
}

pub fn warn(program: &Program, diagnostics: &mut Diagnostics) {
    let effects = EffectAnalysis::new(program);
    for mut group in graph::components(&program.reference_graph()).in_order {
        group.sort_unstable();
        for &id in &group {
            let (definition, own) = (&program.definitions[id], effects.of_definition(id));
            if matches!(definition.role, Role::Plain | Role::Transition)
                && definition.copy_of.is_none()
                && (own.is_visible || own.binds)
                && may_repeat(definition.rules(), &group)
            {
                warn_of_relation(program, &effects, id, &group, diagnostics);
            }
        }
    }
}

/// Whether two rules that overlap call the same member of the group.
fn may_repeat(rules: &[Rule], group: &[DefId]) -> bool {
    let mut callers = HashMap::<DefId, Vec<&Rule>>::new();
    let mut found = false;
    for rule in rules {
        rule.for_each_goal(&mut |goal| {
            let called = goal.called().map(|instance| instance.definition);
            if let Some(called) = called.filter(|id| !found && group.binary_search(id).is_ok()) {
                let earlier = callers.entry(called).or_default();
                let mut nearest = earlier.iter().rev().take(MOST_COMPARED * MOST_COMPARED);
                found = nearest.any(|other| !std::ptr::eq(*other, rule) && other.overlaps(rule));
                earlier.push(rule);
            }
        });
    }
    found
}

fn warn_of_relation(
    program: &Program,
    effects: &EffectAnalysis,
    id: DefId,
    group: &[DefId],
    diagnostics: &mut Diagnostics,
) {
    let mut matrix = determinacy::matrix(program, effects, id, true);
    let mut abandoned = HashMap::<_, Vec<Proof>>::new();
    for row in matrix.order.clone() {
        let rule = matrix.rows.rule(row).map(|index| &program.definitions[id].rules()[index]);
        let Some(rule) = rule.filter(|rule| rule.is_written()) else { continue };
        let steps: Vec<_> = matrix.rows.steps(row).cloned().collect();
        let last_test = steps.iter().rposition(|step| is_test(program, &matrix, step));
        let (mut goals, mut calls) = (Vec::new(), Vec::new());
        rule.for_each_goal(&mut |goal| goals.extend(goal.called().map(|it| (it, goal.span))));
        for (position, step) in steps.iter().enumerate() {
            let mut note = |step: &Step| {
                if let Step::Call(call) = step {
                    calls.push((position, *call));
                }
            };
            match step {
                Step::Not(inner) => matrix.rows.for_each_step(*inner, &mut note),
                _ => note(step),
            }
        }
        let mut goals = goals.into_iter();
        for (position, call) in calls {
            let key = matrix.values.call(call).clone();
            let Callee::Known(called) = &key.callee else { continue };
            if group.binary_search(&called.definition).is_err() {
                continue;
            }
            let Some((_, span)) = goals.find(|goal| goal.0 == called) else { break };
            let proof = Proof { call, row, before: steps[..position].to_vec(), span };
            let earlier = abandoned.entry((called.definition, key.args)).or_default();
            let is_shared = earlier.iter().any(|other| other.call == call);
            let repeated = earlier.iter().rev().take(MOST_COMPARED).find(|other| {
                !is_shared
                    && other.row != row
                    && !rules_out(&mut matrix, &other.before, row)
                    && !rules_out(&mut matrix, &proof.before, other.row)
            });
            if let Some(first) = repeated {
                report(program, called.definition, [first.span, span], diagnostics);
            }
            if last_test.is_some_and(|test| test >= position) {
                earlier.push(proof);
            }
        }
    }
}

/// Whether a step is there to choose among rules. Other calls seldom fail in a run that succeeds.
fn is_test(program: &Program, matrix: &Matrix, step: &Step) -> bool {
    match step {
        Step::Is(_, case) => program.sibling_count(case) != Some(1),
        Step::Compare(_) | Step::Not(_) => true,
        Step::Call(call) => {
            let call = matrix.values.call(*call);
            call.outputs.is_empty() && call.time == Time::Any
        }
        Step::Define(_) | Step::Mark(_) | Step::Undo(_) | Step::Fail => false,
    }
}

fn report(
    program: &Program,
    called: DefId,
    [first, again]: [Span; 2],
    diagnostics: &mut Diagnostics,
) {
    let name = &program.definitions[called].name;
    diagnostics
        .warning(Lint::RepeatedPremise, again, "this premise is proved again after an earlier rule has failed")
        .label(format!("the effects of `{name}` repeat, and the time can double with each level"))
        .help("begin both rules with the same patterns and premises, up to this one, and keep them adjacent")
        .help("or prove it in one rule, and pass its results to a relation that tells the cases apart")
        .note(first, "it is first proved here");
}
