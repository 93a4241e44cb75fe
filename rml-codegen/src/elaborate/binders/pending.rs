//! Scope checks of values that can hold the constant only through a type parameter.
//!
//! Looking into such a value would put a bound on the parameter, and so change a signature. The
//! check is *pending* instead, until the relation has been copied for each type that rules use it at.

use super::Holders;
use crate::analysis::flow;
use crate::program::types::{Ability, Ty, TypeParam};
use crate::program::{Abilities, Definition, Exp, Goal, Program, types_of};

/// Each pending check, what it becomes, and what it becomes with an abstraction to walk the value.
const CHECKS: [[&str; 3]; 2] = [
    ["pending_avoids", "avoids", "body_avoids"],
    ["pending_avoids_unknowns", "avoids_unknowns", "body_avoids_unknowns"],
];

/// Takes the elaborated program. Afterwards no check is pending.
pub fn settle_checks(program: &mut Program) {
    let pending = CHECKS.map(|[name, ..]| program.builtin(name));
    let references = program.reference_graph();
    let has_checks = references.iter().filter(|it| it.1.iter().any(|id| pending.contains(id)));
    let has_checks: Vec<_> = has_checks.map(|(id, _)| id).collect();
    if has_checks.is_empty() {
        return;
    }
    program.copy_for_each_type(has_checks);
    let holders = Holders::new(program);
    let abilities = Abilities::new(program);
    let settle = |definition: &Definition| {
        let mut rules = definition.rules().to_vec();
        for rule in &mut rules {
            rule.for_each_level_mut(&mut |goals, _| {
                for goal in std::mem::take(goals) {
                    let is_called = |it: &[&str; 3]| program.calls_builtin(&goal, it[0]);
                    let (Some([_, plain, of_body]), [constant, value]) =
                        (CHECKS.into_iter().find(is_called), goal.arguments())
                    else {
                        goals.push(goal);
                        continue;
                    };
                    if !holders.may_hold(&value.ty, &constant.ty) {
                        continue;
                    }
                    let (mut name, mut arguments) = (plain, goal.arguments().to_vec());
                    let mut type_args = types_of(&arguments);
                    if !is_scoped(&abilities, &value.ty, &definition.scheme.params) {
                        let Some(abstraction) = opened(program, goals, &value.ty) else { continue };
                        type_args.push(abstraction.ty.args()[0].clone());
                        arguments.push(abstraction.clone());
                        name = of_body;
                    }
                    let callee = program.mention(program.builtin(name), type_args, goal.span);
                    goals.push(Goal::call(callee, arguments, Vec::new()));
                }
            });
        }
        rules
    };
    let settled: Vec<_> = program.definitions.values().map(settle).collect();
    for (definition, rules) in program.definitions.values_mut().zip(settled) {
        definition.put_rules(rules);
    }
}

/// Whether the bounds that the parameters have anyway let Rust walk a `ty`.
fn is_scoped(abilities: &Abilities<'_>, ty: &Ty, params: &[TypeParam]) -> bool {
    use Ability::{Open, Read, Scoped, Unify};
    let mut has_bounds = true;
    let outcome = abilities.require(Scoped, ty, None, &mut |param, ability| {
        let has = |ability| params[param].bounds.has(ability);
        has_bounds &= has(ability) || ability == Scoped && [Read, Unify, Open].into_iter().any(has);
    });
    outcome.is_ok() && has_bounds
}

/// An abstraction that one of `goals` has opened to a `body`. It knows how to walk any other.
fn opened<'a>(program: &Program, goals: &'a [Goal], body: &Ty) -> Option<&'a Exp> {
    let opens =
        |goal: &&Goal| program.calls_builtin(goal, "apply") && flow::outputs(goal)[0] == *body;
    goals.iter().rfind(opens).map(|goal| &goal.arguments()[0])
}
