//! Takes small members off a cycle of tail calls by inlining them into the others.

use std::collections::{BTreeMap, BTreeSet};

use super::{tail_callee, tail_callees};
use crate::ir::{End, FnId, Function, Functions};
use crate::optimise::inlining::instantiate;
use crate::program::{Program, Role};

/// What a member that is inlined more than once may add, and the size that a caller may reach.
const MOST_GROWTH: usize = 150;
const LARGEST_CALLER: usize = 500;
/// LLVM is slow on a loop whose one round is many rounds of the original.
const MOST_INLINED: usize = 12;

/// Returns the members that are still on the cycle.
pub fn shrink(program: &Program, functions: &mut Functions, mut cycle: Vec<FnId>) -> Vec<FnId> {
    let mut callers: BTreeMap<FnId, BTreeSet<FnId>> =
        cycle.iter().map(|&member| (member, BTreeSet::new())).collect();
    for &member in &cycle {
        for callee in tail_callees(&functions[member]) {
            if let Some(set) = callers.get_mut(&callee) {
                set.insert(member);
            }
        }
    }
    cycle.sort_by_cached_key(|&member| functions[member].size());
    let mut inlined_count: BTreeMap<FnId, usize> =
        cycle.iter().map(|&member| (member, 1)).collect();
    for member in cycle {
        let size = functions[member].size();
        let sites = |caller: &FnId| {
            tail_callees(&functions[*caller]).iter().filter(|&&callee| callee == member).count()
        };
        let is_machine = program.definitions[functions[member].origin].role == Role::Machine;
        let is_cheap = !callers[&member].contains(&member)
            && &*functions[member].suffix != "part"
            && callers[&member]
                .iter()
                .all(|caller| inlined_count[caller] + inlined_count[&member] <= MOST_INLINED)
            && size * callers[&member].iter().map(sites).sum::<usize>().saturating_sub(1)
                <= MOST_GROWTH
            && callers[&member].iter().all(|caller| {
                is_machine || functions[*caller].size() + size * sites(caller) <= LARGEST_CALLER
            });
        if !is_cheap {
            continue;
        }
        let (inlined, its_callers) =
            (functions[member].clone(), callers.remove(&member).unwrap_or_default());
        for &caller in &its_callers {
            inline_calls(&mut functions[caller], member, &inlined);
            inlined_count.insert(caller, inlined_count[&caller] + inlined_count[&member]);
        }
        for callee in tail_callees(&inlined) {
            if let Some(set) = callers.get_mut(&callee) {
                set.remove(&member);
                set.extend(&its_callers);
            }
        }
    }
    callers.into_keys().collect()
}

fn inline_calls(caller: &mut Function, id: FnId, callee: &Function) {
    let Some(mut body) = caller.body.take() else { return };
    body.walk_mut(&mut |block| {
        if tail_callee(&block.end, caller.type_params.len()) == Some(id)
            && let End::TailCall(call) = std::mem::replace(&mut block.end, End::Fail)
        {
            let mut body = instantiate(caller, callee, call.args, &mut block.stmts);
            block.stmts.append(&mut body.stmts);
            block.end = body.end;
        }
    });
    caller.body = Some(body);
}
