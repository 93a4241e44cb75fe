//! Operators at `int` and `real` are the built-ins of those types, of which later passes know more.

use std::collections::HashMap;

use crate::program::types::Head;
use crate::program::{DefId, ExpKind, Instance, Program};

pub fn specialise(program: &mut Program) {
    let mut known = HashMap::<(DefId, Head), Option<DefId>>::new();
    program.for_each_rule_mut(|program, _, rule| {
        rule.for_each_exp_mut(&mut |exp| {
            if let ExpKind::Global(instance) = &mut exp.kind
                && let [ty] = &instance.type_args[..]
                && program.definitions[instance.definition].is_internal()
                && let Some(definition) = *known
                    .entry((instance.definition, ty.head()))
                    .or_insert_with(|| special(program, instance.definition, ty.head()))
            {
                *instance = Instance { definition, type_args: Vec::new() };
            }
        });
    });
}

fn special(program: &Program, operator: DefId, head: Head) -> Option<DefId> {
    let name = match (program.definitions[operator].name.text.split_once('_')?, head) {
        (("number" | "value", operation), Head::Int) => format!("int_{operation}"),
        (("float" | "value", operation), Head::Real) => format!("real_{operation}"),
        _ => return None,
    };
    Some(program.builtin(&name))
}
