//! Which values can be shown. That of a type variable cannot, and a bound on it would change a signature.
//! So a polymorphic relation is copied for each type that rules use it at.

use std::collections::HashMap;

use crate::analysis::effects::EffectAnalysis;
use crate::program::types::{Ability, Ty};
use crate::program::{Abilities, Definition, GoalKind, Program};

pub fn copy_for_each_type(program: &mut Program) {
    let relations =
        program.definitions.iter().filter(|(_, it)| !it.is_val && !it.rules().is_empty());
    program.copy_for_each_type(relations.map(|(id, _)| id).collect());
}

/// Puts the right mark in the place of each `observe`.
pub fn choose_observations(program: &mut Program) {
    let observers = ["observe", "observe_list", "observe_option"].map(|name| program.builtin(name));
    let (effects, abilities, mut marks) =
        (EffectAnalysis::new(program), Abilities::new(program), HashMap::<Ty, _>::new());
    for rule in program.definitions.values().flat_map(Definition::rules) {
        rule.for_each_instance(&mut |instance, _| {
            if let (true, [ty]) =
                (observers.contains(&instance.definition), &instance.type_args[..])
            {
                let is_shown = !ty.has_params() && abilities.in_rust(Ability::Show, ty);
                marks.insert(ty.clone(), is_shown.then(|| effects.is_mutable(ty)));
            }
        });
    }
    program.for_each_rule_mut(|program, _, rule| {
        for goal in &mut rule.premises {
            let Some(called) =
                goal.called().filter(|called| observers.contains(&called.definition)).cloned()
            else {
                continue;
            };
            let GoalKind::Call { callee, arguments, .. } = &mut goal.kind else { continue };
            match marks[&called.type_args[0]] {
                None => {
                    (*callee, *arguments) = (program.library("observe_opaque", &[]), Vec::new())
                }
                Some(true) if arguments.len() == 1 => {
                    *callee = program.library("observe_changing", &called.type_args)
                }
                Some(_) => {}
            }
        }
    });
}
