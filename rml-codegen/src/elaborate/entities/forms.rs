//! The relations behind the Rust functions that take and return entities.

use super::carries;
use crate::program::types::{Head, Scheme, Ty};
use crate::program::{DefId, EntityForm, Exp, Export, Need, Program, Role, Rule};
use crate::syntax::Flow;

/// What has been emitted, in the order in which it was.
pub fn in_order(program: &Program, rule: &mut Rule, so_far: Exp) -> Exp {
    if so_far.ty.head() == Head::List {
        rule.result_of(&program.library("list_reverse", so_far.ty.args()), vec![so_far])
    } else {
        so_far
    }
}

/// Variables for the entities that Rust gives, and the further arguments of a relation in terms of them.
pub fn given_arguments(rule: &mut Rule, needs: &[Need]) -> [Vec<Exp>; 2] {
    let all: Vec<_> = needs
        .iter()
        .map(
            |need| {
                if need.is_given() { rule.variable("", need.ty()) } else { need.initial.clone() }
            },
        )
        .collect();
    [
        all.iter().zip(needs).filter(|(_, need)| need.is_given()).map(|it| it.0.clone()).collect(),
        all,
    ]
}

pub fn add(program: &mut Program, id: DefId) {
    let plain = program.front(id);
    let is_all = program.reductions.iter().any(|it| it.derived.is_some_and(|it| it.all == id));
    let Some(export) = program.definitions[plain]
        .export
        .clone()
        .filter(|_| program.entities.len() > 0 && carries(program, id) && !is_all)
    else {
        return;
    };
    let needs = program.needs(id).to_vec();
    let relation = needs
        .iter()
        .any(|need| need.entity().is_some())
        .then(|| define(program, id, &needs, export));
    program.entity_forms.insert(id, EntityForm { plain, relation });
}

fn define(program: &mut Program, id: DefId, needs: &[Need], export: Export) -> DefId {
    let changed = || needs.iter().filter(|need| need.is_changed);
    let widened = |ty: &Ty| -> [Vec<Ty>; 2] {
        let ((inputs, outputs), given) =
            (ty.signature().unwrap_or_default(), needs.iter().filter(|need| need.is_given()));
        [
            inputs.iter().cloned().chain(given.map(|it| it.ty().clone())).collect(),
            outputs.iter().cloned().chain(changed().map(|it| it.ty().clone())).collect(),
        ]
    };
    let declared = program.definitions[program.front(id)].scheme.ty.clone();
    let ([inputs, outputs], (own_inputs, own_outputs)) =
        (widened(&declared), declared.signature().unwrap_or_default());
    let relation = program.derive(id, "entities", inputs, outputs);
    let mut rule = Rule::blank(relation.span);
    let (arguments, [given, all]) = (rule.variables(own_inputs), given_arguments(&mut rule, needs));
    let mut results = rule.call(&program.own(id), [arguments.clone(), all].concat());
    for (result, _) in results[own_outputs.len()..]
        .iter_mut()
        .zip(changed())
        .filter(|(_, need)| need.flow == Flow::Emitted)
    {
        *result = in_order(program, &mut rule, result.clone());
    }
    program.add_rule(&relation, rule.taking(&[arguments, given].concat()).giving(results));
    let [inputs, outputs] = widened(&export.scheme.ty);
    let definition = &mut program.definitions[relation.definition()];
    definition.export = Some(Export {
        scheme: Scheme { ty: Ty::relation(inputs, outputs), ..export.scheme },
        ..export
    });
    definition.role = Role::EntityForm;
    relation.definition()
}
