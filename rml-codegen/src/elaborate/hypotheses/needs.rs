//! Which relations stand between an `assume` and the judgement that it adds to.

use std::collections::BTreeMap;

use super::Hypotheses;
use crate::analysis::flow;
use crate::base::diagnostic::Diagnostics;
use crate::base::graph;
use crate::base::ids::Table;
use crate::base::source::Span;
use crate::elaborate::entities;
use crate::program::{DefId, Exp, ExpKind, Goal, Program, Role, Rule};

/// For each relation that needs any, the judgements whose hypotheses it takes.
pub fn of_hypotheses(
    program: &mut Program,
    hypotheses: &Hypotheses,
    diagnostics: &mut Diagnostics,
) -> BTreeMap<DefId, Vec<DefId>> {
    specialise_maps(program, hypotheses);
    let references = references(program);
    let (users, mut needs) = (graph::reversed(&references), BTreeMap::<_, Vec<_>>::new());
    for (judgement, scopes) in hypotheses.scopes() {
        let is_in_scope = |span: Span| scopes.iter().any(|scope| scope.contains(span));
        let mut entered = Vec::new();
        for rule in program.definitions.values().flat_map(|definition| definition.rules()) {
            rule.for_each_instance(&mut |instance, span| {
                if is_in_scope(span) {
                    entered.push(instance.definition);
                }
            });
        }
        let (is_under, reaches_judgement) =
            (graph::reachable(&references, entered), graph::reachable(&users, [judgement]));
        for (id, definition) in program.definitions.iter() {
            if is_under[id] && reaches_judgement[id] && !definition.is_val {
                needs.entry(id).or_default().push(judgement);
            }
            let mut refuse = |span, what: &str| {
                let error = diagnostics.error(
                    span,
                    format!(
                        "{what} would not see the hypotheses of `{}`",
                        program.definitions[judgement].name
                    ),
                );
                error.note(scopes[0], "one is assumed here").help("hypotheses reach what relations and judgements call by name, or pass to `list_map`");
            };
            if is_under[id]
                && reaches_judgement[id]
                && definition.role != Role::Plain
                && definition.copy_of.is_none()
                && !entities::carries(program, id)
            {
                refuse(definition.name.span, &format!("`{}`", definition.name));
            }
            for rule in definition.rules() {
                for value in
                    values(rule).into_iter().filter(|value| is_under[id] || is_in_scope(value.span))
                {
                    if value.as_relation(program).is_some_and(|it| reaches_judgement[it.definition])
                    {
                        refuse(value.span, "as a value, this relation");
                    }
                }
            }
        }
    }
    needs
}

/// For each definition, those that it mentions or that its steps are made of.
fn references(program: &Program) -> Table<DefId, Vec<DefId>> {
    let mut references = program.reference_graph();
    for reduction in &program.reductions {
        for id in reduction.relations() {
            references[id].extend(
                reduction.axioms.iter().chain(&reduction.inferences).chain([&reduction.step]),
            );
        }
    }
    references
}

/// The expressions of a rule that are not called.
fn values(rule: &Rule) -> Vec<&Exp> {
    let (mut callees, mut values) = (Vec::new(), Vec::new());
    rule.for_each_goal(&mut |goal| callees.extend(goal.called().map(std::ptr::from_ref)));
    rule.for_each_exp(&mut |exp| {
        if let ExpKind::Global(instance) = &exp.kind
            && !callees.contains(&std::ptr::from_ref(instance))
        {
            values.push(exp);
        }
    });
    values
}

/// Replaces each `list_map` of a relation that leads to an assumed judgement by a relation that calls it.
fn specialise_maps(program: &mut Program, hypotheses: &Hypotheses) {
    let reaches_judgement = graph::reachable(
        &graph::reversed(&program.reference_graph()),
        hypotheses.scopes().map(|it| it.0),
    );
    for id in program.definitions.ids() {
        let mut rules = program.definitions[id].take_rules();
        for rule in &mut rules {
            rule.for_each_level_mut(&mut |goals, _| {
                for goal in goals {
                    if program.calls_builtin(goal, "list_map")
                        && goal.arguments()[1]
                            .as_relation(program)
                            .is_some_and(|it| reaches_judgement[it.definition])
                    {
                        specialise_map(program, id, goal);
                    }
                }
            });
        }
        program.definitions[id].put_rules(rules);
    }
}

fn specialise_map(program: &mut Program, owner: DefId, goal: &mut Goal) {
    let [list, each] = [0, 1].map(|index| goal.arguments()[index].clone());
    let results = each.outputs()[0].list();
    let map = Exp {
        span: goal.span,
        ..program.derive(owner, "map", vec![list.ty.clone()], vec![results.clone()])
    };
    let mut rule = Rule::blank(goal.span);
    program.add_rule(
        &map,
        rule.clone().taking(&[Exp::empty(&list.ty)]).giving(vec![Exp::empty(&results)]),
    );
    let (head, tail) = (rule.variable("head", &list.ty.args()[0]), rule.variable("tail", &list.ty));
    let (first, others) =
        (rule.result_of(&each, vec![head.clone()]), rule.result_of(&map, vec![tail.clone()]));
    program.add_rule(&map, rule.taking(&[head.cons(&tail)]).giving(vec![first.cons(&others)]));
    *goal = Goal::call(map, vec![list], flow::patterns(goal).to_vec());
}
