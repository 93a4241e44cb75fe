//! The marks around a call.

use super::{mark, observation};
use crate::program::types::Head;
use crate::program::{DefId, ExpKind, Goal, Program, Rule};
use crate::syntax::Flow;

/// Moves the rules of `id` into a new relation, and calls that between marks.
pub fn add(program: &mut Program, id: DefId, subject: usize, can_raise: bool) {
    let own = program.own(id);
    let (inputs, outputs) = own.ty.signature().unwrap_or_default();
    let inner = program.derive(id, "rules", inputs.to_vec(), outputs.to_vec());
    let rules = program.definitions[id].take_rules();
    program.definitions[inner.definition()].put_rules(rules);
    if program.reductions.iter().any(|it| it.derived.is_some_and(|it| it.star == id)) {
        keep_looping(program, id, inner.definition());
    }

    let (needs, mut rule) = (program.needs(id), Rule::blank(own.span));
    let arguments = rule.variables(inputs);
    let (declared, further) = arguments.split_at(arguments.len() - needs.len());
    let given = further.iter().zip(needs).filter(|(_, need)| need.is_given()).map(|it| it.0);
    // Of a part of a rule, only the position is told.
    let part = program.parts_of_rules.get(&id).map(|&has_position| usize::from(has_position));
    let observed = declared.iter().chain(given).take(part.unwrap_or(usize::MAX));
    rule.premises.extend(observed.map(|value| observation(program, value)));
    if can_raise {
        rule.premises.push(mark(program, "framed", &[]));
    }
    rule.premises.push(mark(program, "entered", &[subject]));

    let results = rule.call(&inner, arguments.clone());
    let changed: Vec<_> = further.iter().zip(needs).filter(|(_, need)| need.is_changed).collect();
    let (declared, further) = results.split_at(results.len() - changed.len());
    rule.premises.extend(
        declared.iter().filter(|_| part.is_none()).map(|value| observation(program, value)),
    );
    for ((before, need), after) in changed.into_iter().zip(further).filter(|_| part.is_none()) {
        let name = if after.ty.head() == Head::List { "observe_list" } else { "observe_option" };
        let emitted = || {
            Goal::call(
                program.library(name, std::slice::from_ref(&after.ty)),
                vec![before.clone(), after.clone()],
                Vec::new(),
            )
        };
        rule.premises.push(if need.flow == Flow::Emitted {
            emitted()
        } else {
            observation(program, after)
        });
    }
    rule.premises.push(mark(program, "exited", &[subject]));

    let mut failing = Rule { results: None, ..rule.sibling() }.taking(&arguments);
    failing.premises.push(mark(program, "failed", &[]));
    program.definitions[id].put_rules(vec![rule.taking(&arguments).giving(results), failing]);
}

/// The steps of `star` are to be the premises of one call, so its loop goes on in `inner`.
fn keep_looping(program: &mut Program, star: DefId, inner: DefId) {
    let mut parts = program.reference_graph()[inner].clone();
    parts.retain(|&part| program.definitions[part].copy_of == Some(star));
    for part in parts.into_iter().chain([inner]) {
        let mut rules = program.definitions[part].take_rules();
        for rule in &mut rules {
            rule.for_each_exp_mut(&mut |exp| match &mut exp.kind {
                ExpKind::Global(called) if called.definition == star => called.definition = inner,
                _ => {}
            });
        }
        program.definitions[part].put_rules(rules);
    }
}
