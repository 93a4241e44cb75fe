//! Chooses between passing by value and by reference.
//!
//! A parameter starts as a value if its function has any wish for one. It goes
//! back to a reference when callers would have to clone for it, or when none
//! has a value to give. That can make further callers clone, until all is still.

use std::collections::{BTreeMap, BTreeSet};

use super::demand::{Wish, is_rebuilt, wishes};
use super::moves;
use super::provenance::Origins;
use crate::base::graph;
use crate::base::ids::Table;
use crate::ir::layout::Layouts;
use crate::ir::{self, Access, End, Expr, FnId, Functions, Passing};
use crate::program::{Program, Role};

/// How often one caller gives a parameter a value for nothing, and how often it clones.
#[derive(Clone, Copy, Default)]
struct Tally {
    gifts: usize,
    clones: usize,
}

/// For each function and parameter, the tally of each caller.
type Tallies = Table<FnId, Vec<BTreeMap<FnId, Tally>>>;

pub fn choose(
    program: &Program,
    layouts: &Layouts,
    functions: &mut Functions,
    origins: &Table<FnId, Origins>,
) {
    for function in
        functions.values_mut().filter(|it| program.definitions[it.origin].role == Role::Machine)
    {
        function.passing.fill(Passing::Value);
    }
    let wishes = wishes(functions, origins);
    for id in functions.ids().filter(|&id| functions[id].body.is_some()).collect::<Vec<_>>() {
        let passing = |(ty, &wish): (_, &Wish)| {
            if layouts.is_copy(ty) || wish > Wish::Nothing {
                Passing::Value
            } else {
                Passing::Reference
            }
        };
        functions[id].passing = functions[id].inputs().zip(&wishes[id]).map(passing).collect();
    }
    let calls = ir::call_graph(functions);
    let (callers, is_hot) = (graph::reversed(&calls), hot_functions(functions, &calls));
    let mut tallies: Tallies =
        functions.map(|function| vec![BTreeMap::new(); function.params.len()]);
    let mut stale: BTreeSet<FnId> = functions.ids().collect();
    while !stale.is_empty() {
        for &caller in &stale {
            count(caller, functions, layouts, &origins[caller], &mut tallies);
        }
        let affected: BTreeSet<FnId> = std::mem::take(&mut stale)
            .into_iter()
            .flat_map(|id| calls[id].iter().copied().chain([id]))
            .collect();
        for id in affected {
            for (param, tallies) in tallies[id].iter().enumerate() {
                let function = &functions[id];
                let is_fixed =
                    function.body.is_none() || origins[id].is_copy(function.params[param]);
                if !is_fixed
                    && function.passing[param] == Passing::Value
                    && !pays(wishes[id][param], is_rebuilt(function, param), tallies, &is_hot)
                {
                    functions[id].passing[param] = Passing::Reference;
                    stale.extend(callers[id].iter().chain([&id]));
                }
            }
        }
    }
}

fn pays(
    wish: Wish,
    is_rebuilt: bool,
    tallies: &BTreeMap<FnId, Tally>,
    is_hot: &Table<FnId, bool>,
) -> bool {
    let gifts: usize = tallies.values().map(|tally| tally.gifts).sum();
    // One clone at the start says little about a state, but much about a program that is only read.
    let only_reads = wish == Wish::Parts && !is_rebuilt;
    let clones: usize = tallies
        .iter()
        .filter(|(caller, _)| only_reads || is_hot[**caller])
        .map(|(_, tally)| tally.clones)
        .sum();
    gifts > 0 && (wish == Wish::Always || clones == 0 || is_rebuilt && gifts > clones)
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
    origins: &Origins,
    tallies: &mut Tallies,
) {
    let Some(mut body) = functions[caller].body.clone() else { return };
    moves::annotate(caller, &mut body, functions, layouts, origins);
    let mut found = BTreeMap::<(FnId, usize), Tally>::new();
    let mut note = |callee: FnId, args: Vec<&Expr>| {
        for (param, arg) in args.into_iter().enumerate() {
            let tally = found.entry((callee, param)).or_default();
            match arg {
                Expr::Var(_, Access::Clone) | Expr::Val(_) | Expr::Constant(..) => {
                    tally.clones += 1
                }
                // Handing on what it was given is no reason to be given it.
                Expr::Var(var, _) if callee == caller && origins.param(*var) == Some(param) => {}
                Expr::Construct(_, _, fields) if fields.is_empty() => {}
                _ => tally.gifts += 1,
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
    for ((callee, param), tally) in found {
        tallies[callee][param].insert(caller, tally);
    }
}
