//! What a loop does with each of its parameters, from round to round.

use std::collections::HashSet;

use super::provenance::Provenance;
use crate::base::graph;
use crate::base::ids::Table;
use crate::ir::{End, Expr, FnId, Functions};
use crate::program::types::Ty;

/// In how many places a loop goes on with each kind of value for a parameter.
#[derive(Clone, Copy, Default)]
pub struct Habit {
    /// A part of the old one.
    pub walks: usize,
    /// One that is built around the old one, or around a part of it.
    pub pushes: usize,
    /// One from elsewhere.
    pub jumps: usize,
    /// Whether the loop, or what it calls, builds anything of this type.
    is_built: bool,
}

impl Habit {
    /// Like the code of a machine, it is gone through again and again. So it is shared, and to take
    /// it apart would only clone the parts.
    pub fn is_program(self) -> bool {
        self.walks > 0 && self.jumps > 0 && !self.is_built
    }
}

pub fn habits(
    functions: &Functions,
    provenance: &Table<FnId, Provenance>,
    calls: &Table<FnId, Vec<FnId>>,
) -> Table<FnId, Vec<Habit>> {
    let built = functions.map(|function| {
        let mut built = HashSet::<Ty>::new();
        function.for_each_expr(&mut |expr| {
            if let Expr::Construct(_, ty, parts) | Expr::List(ty, parts) = expr
                && parts.iter().any(has_variable)
            {
                built.insert(ty.clone());
            }
        });
        built
    });
    let of_function = |id: FnId| {
        let (function, provenance) = (&functions[id], &provenance[id]);
        let mut habits = vec![Habit::default(); function.params.len()];
        function.for_each_block(&mut |block| {
            let End::Repeat(args) = &block.end else { return };
            for (param, (arg, habit)) in args.iter().zip(&mut habits).enumerate() {
                let mut has_own_part = false;
                arg.value
                    .for_each_var(&mut |var| has_own_part |= provenance.param(var) == Some(param));
                match (arg.value.as_var(), has_own_part) {
                    (Some(var), _) if var == function.params[param] => {}
                    (Some(_), true) => habit.walks += 1,
                    (None, true) => habit.pushes += 1,
                    (_, false) => habit.jumps += 1,
                }
            }
        });
        if habits.iter().any(|habit| habit.is_program()) {
            let is_reached = graph::reachable(calls, [id]);
            for (habit, ty) in habits.iter_mut().zip(function.inputs()) {
                habit.is_built =
                    functions.ids().any(|other| is_reached[other] && built[other].contains(ty));
            }
        }
        habits
    };
    functions.ids().map(of_function).collect()
}

fn has_variable(expr: &Expr) -> bool {
    expr.as_var().is_some() || expr.children().iter().any(has_variable)
}
