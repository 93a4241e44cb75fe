//! Finds the functions, like `lookup`, whose result is always a part of one argument.

use super::provenance::{Provenance, borrowed_argument};
use crate::base::graph;
use crate::ir::layout::Layouts;
use crate::ir::{self, End, Function, Functions};
use crate::program::Program;

pub fn infer(program: &Program, layouts: &Layouts, functions: &mut Functions) {
    for id in graph::components(&ir::call_graph(functions)).in_order.concat() {
        let function = &functions[id];
        if function.body.is_some()
            && function.outputs.len() == 1
            && !function.builds_list
            && !program.definitions[function.origin].is_val
        {
            functions[id].borrows_from = borrowed_param(function, functions, layouts);
        }
    }
}

fn borrowed_param(function: &Function, functions: &Functions, layouts: &Layouts) -> Option<usize> {
    if layouts.is_copy(&function.outputs[0]) {
        return None;
    }
    let provenance = Provenance::new(function, functions, layouts);
    let (mut sources, mut repeats, mut returns_a_part) = (Vec::new(), Vec::new(), false);
    function.for_each_block(&mut |block| match &block.end {
        End::Return(results) => {
            returns_a_part |=
                results[0].as_var().is_some_and(|var| provenance.parent(var).is_some());
            sources.push(results[0].as_var());
        }
        End::TailCall(call) => {
            returns_a_part = true;
            sources.push(borrowed_argument(call, functions));
        }
        End::Repeat(args) => {
            repeats.push(args.iter().map(|arg| arg.value.as_var()).collect::<Vec<_>>())
        }
        _ => {}
    });
    let param = provenance.param((*sources.first()?)?)?;
    let mut sources = sources.into_iter().chain(repeats.iter().map(|args| args[param]));
    (returns_a_part
        && sources.all(|source| source.and_then(|var| provenance.param(var)) == Some(param)))
    .then_some(param)
}
