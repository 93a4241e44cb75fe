//! Makes every cycle of tail calls a loop.
//!
//! A tail call on no cycle stays a call: such calls add a bounded amount of stack.

mod inline;
mod instances;
mod loops;
mod trampoline;

use crate::base::graph;
use crate::ir::layout::Layouts;
use crate::ir::{End, FnId, Function, Functions};
use crate::program::Program;

pub fn make_loops(program: &mut Program, layouts: &mut Layouts, functions: &mut Functions) {
    instances::align(program, functions);
    let tail_calls = functions.map(tail_callees);
    for cycle in graph::components(&tail_calls).in_order.into_iter().filter(|cycle| cycle.len() > 1)
    {
        let remaining = inline::shrink(program, functions, cycle);
        if remaining.len() > 1 {
            trampoline::split_into_steps(program, layouts, functions, &remaining);
        }
    }
    for id in functions.ids() {
        loops::close(id, &mut functions[id]);
    }
}

/// The function that `end` tail-calls, if it does so at the caller's own type parameters.
fn tail_callee(end: &End, type_params: usize) -> Option<FnId> {
    let End::TailCall(call) = end else { return None };
    call.target().filter(|target| target.is_at_own_types(type_params)).map(|target| target.function)
}

/// With repetitions.
fn tail_callees(function: &Function) -> Vec<FnId> {
    let mut callees = Vec::new();
    function.for_each_block(&mut |block| {
        callees.extend(tail_callee(&block.end, function.type_params.len()))
    });
    callees
}
