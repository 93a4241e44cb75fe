//! Once types tell them from calls: plugging a context, and applying an abstraction.

use crate::base::ids::Table;
use crate::program::types::Head;
use crate::program::{Exp, Goal, GoalKind, Local, LocalId, Pattern, Program, Role};

/// Makes a call of each, and drops the constraints on types, which have been checked.
pub fn make_calls(program: &mut Program) {
    program.for_each_rule_mut(|program, _, rule| {
        rule.for_each_level_mut(&mut |goals, locals| {
            for goal in std::mem::take(goals) {
                if program.role_of(&goal) != Some(Role::Constraint) {
                    add(program, goal, goals, locals);
                }
            }
        });
    });
}

fn add(
    program: &Program,
    mut goal: Goal,
    goals: &mut Vec<Goal>,
    locals: &mut Table<LocalId, Local>,
) {
    if let GoalKind::Call { callee, arguments, .. } = &mut goal.kind {
        let span = goal.span;
        let apply = |abstraction: &Exp| {
            program.mention(program.builtin("apply"), abstraction.ty.args().to_vec(), span)
        };
        while callee.ty.head() == Head::Abs && arguments.len() > 1 {
            let body = locals.push(Local { name: None, ty: callee.ty.args()[1].clone(), span });
            let abstraction = std::mem::replace(callee, Exp::local(locals, body, span));
            goals.push(Goal::call(
                apply(&abstraction),
                vec![abstraction, arguments.remove(0)],
                vec![Pattern::variable(body, span)],
            ));
        }
        let relation = match callee.ty.head() {
            Head::Abs => Some(apply(callee)),
            Head::Data(data) => match program.datatypes[data]
                .context
                .map(|context| program.definitions[context].role)
            {
                Some(Role::Context { plug, .. }) => {
                    Some(program.mention(plug, callee.ty.args().to_vec(), callee.span))
                }
                _ => None,
            },
            _ => None,
        };
        if let Some(relation) = relation {
            arguments.insert(0, std::mem::replace(callee, relation));
        }
    }
    goals.push(goal);
}
