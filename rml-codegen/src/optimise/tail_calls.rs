//! Tail-call elimination.
//!
//! Rust does not promise it, and rules loop only by recursion. Takes the functions, and gives them
//! with `End::Repeat` for the tail calls on a cycle:
//!
//! ```text
//! even(n) = if n == 0 { true }  else { odd(n - 1) }
//! odd(n)  = if n == 0 { false } else { even(n - 1) }
//!
//! odd(n)  = loop { if n == 0 { return false }; if n - 1 == 0 { return true }; n = n - 2 }
//! ```
//!
//! 1. `instances` makes the calls direct. One through a value tests for the relations that lead
//!    back to it.
//! 2. `inline` takes small members off the cycle, as `even` above.
//! 3. `trampoline` has the other members return their next call to the largest.
//! 4. `loops` turns a function's tail calls of itself into repetition.
//!
//! Invariant: afterwards no cycle consists of tail calls alone. A tail call on no cycle stays a
//! call, since such calls add a bounded amount of stack.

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
