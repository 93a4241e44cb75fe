//! Places the checks that grow the stack.
//!
//! Takes functions whose loops are made, sets `checks_stack`, and gives which of them reach a
//! recursion. Afterwards every cycle of calls has a check, be it through a value or through Rust,
//! and so has every long chain of calls.

use crate::base::graph;
use crate::base::ids::Table;
use crate::ir::{self, FnId, Function, Functions};
use crate::program::{Body, Program};

/// A chain of calls that is no cycle still gets a check when its frames add up to this size.
const LONGEST_UNCHECKED: usize = 400;

pub struct Recursion {
    /// For each function, one on a cycle of calls that it may reach.
    pub reaches_cycle: Table<FnId, Option<FnId>>,
}

pub fn place_stack_checks(program: &Program, functions: &mut Functions) -> Recursion {
    let calls = possible_calls(program, functions);
    let components = graph::components(&calls);
    let mut reaches_cycle = calls.map(|_| None);
    for &id in components.in_order.iter().flatten() {
        let onward = || calls[id].iter().find_map(|&callee| reaches_cycle[callee]);
        reaches_cycle[id] = components.is_on_cycle[id].then_some(id).or_else(onward);
    }
    let mut search =
        Search { program, calls: &calls, functions, unchecked: calls.map(|_| Visit::Waiting) };
    for &id in components.in_order.iter().rev().flatten() {
        search.visit(id);
    }
    Recursion { reaches_cycle }
}

fn possible_calls(program: &Program, functions: &Functions) -> Table<FnId, Vec<FnId>> {
    let values = ir::relation_values(functions.values());
    let mut calls = ir::call_graph(functions);
    for (id, function) in functions.iter() {
        let mut called_types = Vec::new();
        function.for_each_call(&mut |call| {
            called_types.extend(function.type_of_value(&call.callee).cloned());
            // `list_map` calls what it is given.
            let is_builtin = |callee: &&Function| {
                matches!(program.definitions[callee.origin].body, Body::Builtin(_))
            };
            let builtin =
                call.target().map(|target| &functions[target.function]).filter(is_builtin);
            called_types.extend(
                builtin
                    .into_iter()
                    .flat_map(Function::inputs)
                    .filter(|ty| ty.signature().is_some())
                    .cloned(),
            );
        });
        for ty in called_types {
            calls[id].extend(values.iter().filter(|&&value| functions[value].may_have_type(&ty)));
        }
    }
    calls
}

#[derive(Clone, Copy)]
enum Visit {
    Waiting,
    Open,
    /// With the size of the frames that a call of it may pile up before a check.
    Done(usize),
}

struct Search<'a> {
    program: &'a Program,
    calls: &'a Table<FnId, Vec<FnId>>,
    functions: &'a mut Functions,
    unchecked: Table<FnId, Visit>,
}

impl Search<'_> {
    /// Every cycle has an edge back to an open function, so checking those is enough.
    fn visit(&mut self, id: FnId) -> usize {
        match self.unchecked[id] {
            Visit::Done(size) => return size,
            Visit::Open => {
                self.functions[id].checks_stack = true;
                return 0;
            }
            Visit::Waiting => self.unchecked[id] = Visit::Open,
        }
        let callees = self.calls[id].iter().map(|&callee| self.visit(callee)).max().unwrap_or(0);
        let function = &mut self.functions[id];
        let definition = &self.program.definitions[function.origin];
        // Rust code may call back.
        let is_open_ended = matches!(definition.body, Body::Extern(_)) && !definition.is_val;
        let size = function.size() + callees;
        function.checks_stack |= is_open_ended || callees > 0 && size > LONGEST_UNCHECKED;
        let size = if function.checks_stack { 0 } else { size };
        self.unchecked[id] = Visit::Done(size);
        size
    }
}
