//! Which relations stand between an `assume` and the judgement that it adds to.

use std::collections::BTreeMap;

use super::Hypotheses;
use super::values::{Scopes, Values};
use crate::base::diagnostic::Diagnostics;
use crate::base::graph;
use crate::base::source::Span;
use crate::elaborate::entities;
use crate::elaborate::maps;
use crate::program::{DefId, Exp, Program, Reduction, Role};

/// For each relation that needs any, the judgements whose hypotheses it takes.
pub fn of_hypotheses(
    program: &mut Program,
    hypotheses: &Hypotheses,
    diagnostics: &mut Diagnostics,
) -> BTreeMap<DefId, Vec<DefId>> {
    let judgements = hypotheses.scopes().map(|it| it.0);
    let leads_there =
        graph::reachable(&graph::reversed(&program.reference_graph_with_steps()), judgements);
    maps::specialise(program, &|id| leads_there[id]);
    let program = &*program;
    let (references, values) = (program.reference_graph_with_steps(), Values::new(program));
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
        let within = Scopes { written: scopes, is_under: &is_under };
        let is_blind = |value: &Exp| {
            value.as_relation(program).is_some_and(|it| reaches_judgement[it.definition])
        };
        // What would not see them, and for a call the place where its value is made.
        let (mut blind, mut blind_calls) = (Vec::new(), Vec::new());
        for (id, definition) in program.definitions.iter() {
            // The repeated step passes on all that the step takes.
            let repeats = |it: &&Reduction| it.derived.is_some_and(|derived| derived.star == id);
            let step = program.reductions.iter().find(repeats).map_or(id, |it| it.step);
            if is_under[step] && reaches_judgement[id] && !definition.is_val {
                needs.entry(id).or_default().push(judgement);
                blind.extend(obstacle(program, id).map(|what| (definition.name.span, what, None)));
            }
            let is_inside = |span| is_under[id] || is_in_scope(span);
            for rule in definition.rules() {
                for value in
                    rule.values().into_iter().filter(|it| is_inside(it.span) && is_blind(it))
                {
                    blind.push((value.span, "as a value, this relation".to_owned(), None));
                }
                rule.for_each_goal(&mut |goal| {
                    if is_inside(goal.span)
                        && let Some(made) = values.called_by((id, rule, goal), &within, &is_blind)
                    {
                        let what = "a relation that is called as a value".to_owned();
                        blind_calls.push((goal.span, what, Some(made)));
                    }
                });
            }
        }
        for (span, what, made) in if blind.is_empty() { blind_calls } else { blind } {
            let name = &program.definitions[judgement].name;
            let error =
                diagnostics.error(span, format!("{what} would not see the hypotheses of `{name}`"));
            if let Some(made) = made {
                error.note(made, "it becomes a value here");
            }
            error.note(scopes[0], "one is assumed here").help(
                "hypotheses reach what relations and judgements call by name, or pass to `list_map`",
            );
        }
    }
    needs
}

/// What to call a definition that hypotheses cannot pass through. A reduction answers for its parts.
fn obstacle(program: &Program, id: DefId) -> Option<String> {
    let definition = &program.definitions[id];
    let is_part = |it: &Reduction| it.step != id && it.relations().any(|part| part == id);
    match definition.role {
        Role::Plain | Role::Rewrite => None,
        _ if definition.copy_of.is_some() || entities::carries(program, id) => None,
        _ if program.reductions.iter().any(is_part) => None,
        Role::Alternatives => Some("these alternatives".to_owned()),
        _ => Some(format!("`{}`", definition.name)),
    }
}
