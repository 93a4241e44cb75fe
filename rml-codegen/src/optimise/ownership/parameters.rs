//! Chooses between passing by value and by reference.
//!
//! A parameter starts as a value if its function has any demand for one. It goes
//! back to a reference when callers would have to clone for it, or when none
//! has a value to give. That can make further callers clone, until nothing changes.
//! Not every clone counts against it: see `pays`. A machine owns all its state, to update it in place.

use std::collections::{BTreeMap, BTreeSet};

use super::demand::{Demand, demands, is_rebuilt};
use super::habits::{Habit, habits};
use super::moves;
use super::provenance::Provenance;
use crate::base::graph;
use crate::base::ids::Table;
use crate::ir::layout::Layouts;
use crate::ir::{self, Access, End, Expr, FnId, Functions, Passing};
use crate::program::{Program, Role};

/// How often one caller moves a value into a parameter, and how often it clones.
#[derive(Clone, Copy, Default)]
struct ArgumentCounts {
    moves: usize,
    clones: usize,
}

/// For each function and parameter, the counts of each caller.
type CountsByCaller = Table<FnId, Vec<BTreeMap<FnId, ArgumentCounts>>>;

pub fn choose(
    program: &Program,
    layouts: &Layouts,
    functions: &mut Functions,
    provenance: &Table<FnId, Provenance>,
) {
    for function in
        functions.values_mut().filter(|it| program.definitions[it.origin].role == Role::Machine)
    {
        function.passing.fill(Passing::Value);
    }
    let calls = ir::call_graph(functions);
    let habits = habits(functions, provenance, &calls);
    let demands = demands(program, functions, provenance, &habits);
    for id in functions.ids().filter(|&id| functions[id].body.is_some()).collect::<Vec<_>>() {
        let passing = |(ty, &demand): (_, &Demand)| {
            if layouts.is_copy(ty) || demand > Demand::Nothing {
                Passing::Value
            } else {
                Passing::Reference
            }
        };
        functions[id].passing = functions[id].inputs().zip(&demands[id]).map(passing).collect();
    }
    let (callers, is_hot) = (graph::reversed(&calls), hot_functions(functions, &calls));
    let mut by_caller: CountsByCaller =
        functions.map(|function| vec![BTreeMap::new(); function.params.len()]);
    let mut stale: BTreeSet<FnId> = functions.ids().collect();
    while !stale.is_empty() {
        for &caller in &stale {
            count(caller, functions, layouts, &provenance[caller], &mut by_caller);
        }
        let affected: BTreeSet<FnId> = std::mem::take(&mut stale)
            .into_iter()
            .flat_map(|id| calls[id].iter().copied().chain([id]))
            .collect();
        for id in affected {
            for (param, by_caller) in by_caller[id].iter().enumerate() {
                let function = &functions[id];
                let is_fixed =
                    function.body.is_none() || provenance[id].is_copy(function.params[param]);
                if !is_fixed
                    && function.passing[param] == Passing::Value
                    && !pays(
                        demands[id][param],
                        is_rebuilt(function, param),
                        habits[id][param],
                        by_caller,
                        &is_hot,
                    )
                {
                    functions[id].passing[param] = Passing::Reference;
                    stale.extend(callers[id].iter().chain([&id]));
                }
            }
        }
    }
}

/// Whether the parameter should stay a value. Clones do not matter if every path keeps it anyway.
fn pays(
    demand: Demand,
    is_rebuilt: bool,
    habit: Habit,
    by_caller: &BTreeMap<FnId, ArgumentCounts>,
    is_hot: &Table<FnId, bool>,
) -> bool {
    let moves: usize = by_caller.values().map(|counts| counts.moves).sum();
    // A caller that runs once may clone a state, which is then updated many times. What is only read gains nothing by that.
    let only_reads = demand == Demand::Parts && !is_rebuilt;
    let clones: usize = by_caller
        .iter()
        .filter(|(caller, _)| only_reads || is_hot[**caller])
        .map(|(_, counts)| counts.clones)
        .sum();
    // A stack that is borrowed is cloned for each push.
    let is_stack = habit.pushes > 0 && habit.pushes + habit.walks > clones;
    moves > 0
        && (demand >= Demand::Always || clones == 0 || is_stack || is_rebuilt && moves > clones)
}

/// The functions that may run many times in one call from outside.
fn hot_functions(functions: &Functions, calls: &Table<FnId, Vec<FnId>>) -> Table<FnId, bool> {
    let is_on_cycle = graph::components(calls).is_on_cycle;
    let repeated = functions.ids().filter(|&id| is_on_cycle[id] || functions[id].is_loop());
    graph::reachable(calls, repeated.chain(ir::relation_values(functions.values())))
}

fn count(
    caller: FnId,
    functions: &Functions,
    layouts: &Layouts,
    provenance: &Provenance,
    by_caller: &mut CountsByCaller,
) {
    let Some(mut body) = functions[caller].body.clone() else { return };
    moves::annotate(caller, &mut body, functions, layouts, provenance);
    let mut found = BTreeMap::<(FnId, usize), ArgumentCounts>::new();
    let mut note = |callee: FnId, args: Vec<&Expr>| {
        for (param, arg) in args.into_iter().enumerate() {
            let counts = found.entry((callee, param)).or_default();
            match arg {
                Expr::Var(_, Access::Clone) | Expr::Val(_) | Expr::Constant(..) => {
                    counts.clones += 1
                }
                // Handing on what it was given is no reason to be given it.
                Expr::Var(var, _) if callee == caller && provenance.param(*var) == Some(param) => {}
                Expr::Construct(_, _, fields) if fields.is_empty() => {}
                _ => counts.moves += 1,
            }
        }
    };
    body.walk(&mut |block| {
        for call in block.calls() {
            if let Some(target) = call.target() {
                note(target.function, call.args.iter().collect());
            }
        }
        if let End::Repeat(_) = block.end {
            note(caller, block.end.exprs());
        }
    });
    for ((callee, param), counts) in found {
        by_caller[callee][param].insert(caller, counts);
    }
}
