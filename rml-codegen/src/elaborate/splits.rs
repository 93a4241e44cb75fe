//! The search of `[a ..., p, b ...]`.
//!
//! The front of a list is a context, `Front = BOX | _ :: Front`, so a split is a decomposition like
//! any other: steps enumerate it, machines refocus over it, and the analyses know its shape. What
//! the pattern asks of each element of the front is part of that context.
//!
//! ```text
//! [(v : V) ..., x, rest ...]      Front_V(list) => (front, x :: rest)  &  plug(front, []) => vs
//! ```
//!
//! `scan` is the search itself, where a rule wants only its first success.

mod scan;

use super::groups::{Premise, Rewriter};
use super::search::inline::substitute;
use crate::analysis::flow;
use crate::base::source::Span;
use crate::program::types::{Head, Ty};
use crate::program::{
    Case, Exp, ExpKind, Goal, GoalKind, LocalId, Pattern, PatternKind, Program, Role, Rule,
};

/// Gives each `split` among the premises its context.
pub fn declare(rewriter: &mut Rewriter<'_>, premises: &mut Vec<Premise>) {
    for position in (0..premises.len()).rev() {
        let Premise::Plain(split) = &premises[position] else { continue };
        if !rewriter.program.calls_builtin(split, "split") {
            continue;
        }
        let (split, span) = (split.clone(), split.span);
        let (list, [front, back]) =
            (split.arguments()[0].clone(), [0, 1].map(|it| flow::patterns(&split)[it].clone()));
        let test = take_test(rewriter, premises, &front).unwrap_or_else(|| Rule {
            arguments: vec![Pattern::wildcard(span)],
            ..Rule::blank(span)
        });
        let (context, plug) = context(rewriter, test, &list.ty, span);
        let (stack, empty) =
            (rewriter.rule.variable("", &context.outputs()[0]), Exp::empty(&list.ty));
        let decomposition = Goal::call(context, vec![list], vec![stack.pattern(), back]);
        let plugging = Goal::call(plug, vec![stack, empty], vec![front]);
        premises.splice(position..=position, [decomposition, plugging].map(Premise::Plain));
    }
}

/// The test of an element of the front, if it needs nothing else. Its loop goes, unless that collects.
fn take_test(
    rewriter: &Rewriter<'_>,
    premises: &mut Vec<Premise>,
    front: &Pattern,
) -> Option<Rule> {
    // There a pattern may bind an unknown, which a context cannot.
    (!rewriter.is_judgement).then_some(())?;
    let lists = flow::of_patterns([front]);
    let (position, test, collects) =
        premises.iter().enumerate().find_map(|(position, premise)| {
            let Premise::Loop(repetition) = premise else { return None };
            let is_own =
                lists.contains(&repetition.walked.first()?.0) && repetition.span == front.span;
            let test = repetition.shape_test(rewriter.program, rewriter.rule).filter(|_| is_own)?;
            Some((position, test, !repetition.collected.is_empty()))
        })?;
    if !collects {
        premises.remove(position);
    }
    Some(test)
}

/// The relation that decomposes by the context, and the one that plugs it.
fn context(rewriter: &mut Rewriter<'_>, test: Rule, ty: &Ty, span: Span) -> (Exp, Exp) {
    let (relation, is_new) = rewriter.declare_for_shape(Role::Derived, "front", &test, ty, span);
    let (id, program) = (relation.definition(), &mut *rewriter.program);
    if is_new {
        let stack = program.derive_datatype(id, "stack");
        let Head::Data(data) = stack.head() else { unreachable!("it is a datatype") };
        program.add_variant(&stack, "BOX", vec![ty.clone()]);
        program.datatypes[data].context = Some(id);
        let plug = program
            .derive(id, "plug", vec![stack.clone(), ty.clone()], vec![ty.clone()])
            .definition();
        program.definitions[plug].copy_of = Some(id);
        let definition = &mut program.definitions[id];
        (definition.role, definition.scheme.ty) =
            (Role::Context { data, plug }, Ty::relation(vec![ty.clone()], vec![ty.clone()]));
        program.splits.insert(id);
    }
    let Role::Context { data, plug } = program.definitions[id].role else {
        unreachable!("it is a context")
    };
    let stack = program.general_type(data);
    let context = Exp { ty: Ty::relation(vec![ty.clone()], vec![stack, ty.clone()]), ..relation };
    if is_new {
        let (mut here, mut further) = (Rule::blank(span), test);
        let hole = here.variable("", ty);
        program.add_rule(&context, here.taking(std::slice::from_ref(&hole)).giving(vec![hole]));
        let (rest, hole, head) =
            (further.variable("rest", ty), further.variable("", ty), further.arguments.remove(0));
        further.arguments.push(Pattern {
            span,
            kind: PatternKind::Case(Case::Cons, vec![head, rest.pattern()]),
        });
        further.premises.push(Goal::call(
            context.clone(),
            vec![rest],
            vec![Pattern::wildcard(span), hole.pattern()],
        ));
        program.add_rule(&context, further.giving(vec![hole]));
    }
    (context, Exp { span, ..program.own(plug) })
}

/// Builds each front as late as can be, and only if it is used. The rules must be scheduled.
pub fn delay_fronts(program: &mut Program) {
    if !program.splits.is_empty() {
        program.for_each_rule_mut(|program, _, rule| delay_in(program, rule));
    }
}

/// The variable that `goal` gives, if it plugs the front of a list.
fn as_front(program: &Program, goal: &Goal) -> Option<Pattern> {
    let context = program.definitions[goal.called()?.definition].copy_of?;
    let is_front = program.splits.contains(&context) && program.is_plug(goal.called()?.definition);
    flow::patterns(goal).first().filter(|it| is_front && it.case().is_none()).cloned()
}

fn delay_in(program: &Program, rule: &mut Rule) {
    for position in (0..rule.premises.len()).rev() {
        if let GoalKind::Not(goals) = &mut rule.premises[position].kind {
            let mut inner = Rule { premises: std::mem::take(goals), ..Rule::blank(rule.span) };
            delay_in(program, &mut inner);
            *goals = inner.premises;
        } else if let Some(pattern) = as_front(program, &rule.premises[position]) {
            let plugging = rule.premises.remove(position);
            delay(program, rule, plugging, flow::of_patterns([&pattern]), position);
        }
    }
}

/// Puts `plugging`, whose result has these `names`, before its first use from `position` on.
fn delay(
    program: &Program,
    rule: &mut Rule,
    mut plugging: Goal,
    mut names: Vec<LocalId>,
    mut position: usize,
) {
    let Some(&first) = names.first() else { return };
    let (span, is_empty) =
        (plugging.span, matches!(plugging.arguments()[1].kind, ExpKind::Construct(Case::Nil, _)));
    let front = Exp { kind: ExpKind::Local(first), ty: flow::outputs(&plugging)[0].clone(), span };
    flow::patterns_mut(&mut plugging)[0] = front.pattern();
    let mut first_use = None;
    loop {
        for name in names.drain(..) {
            substitute(rule, name, &front);
        }
        let Some(goal) = rule.premises.get_mut(position) else { break };
        let takes_front = goal.arguments().first().and_then(Exp::as_local) == Some(first);
        if let GoalKind::Let(pattern, value) = &goal.kind
            && value.as_local() == Some(first)
            && pattern.case().is_none()
        {
            names = flow::of_patterns([pattern]);
            rule.premises.remove(position);
            continue;
        }
        if is_empty && takes_front && program.calls_builtin(goal, "list_append") {
            let GoalKind::Call { callee, arguments, .. } = &mut goal.kind else { break };
            let GoalKind::Call { callee: plug, arguments: plugged, .. } = &plugging.kind else {
                break;
            };
            (*callee, arguments[0]) = (plug.clone(), plugged[0].clone());
        }
        first_use = first_use.or(flow::within(goal).contains(&first).then_some(position));
        position += 1;
    }
    let is_result = flow::of_exps(rule.results.iter().flatten()).contains(&first);
    if let Some(position) = first_use.or(is_result.then_some(rule.premises.len())) {
        rule.premises.insert(position, plugging);
    }
}
