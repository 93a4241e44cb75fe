//! Which definitions can raise an error or use the host, directly or through what they call.

use crate::base::graph;
use crate::base::ids::Table;
use crate::program::{DefId, Program, Role};

/// An error can leave them.
pub fn raising(program: &Program) -> Table<DefId, bool> {
    let mut calls = program.reference_graph_with_steps();
    for (id, _) in program.definitions.iter().filter(|(_, it)| it.role == Role::Catch) {
        calls[id].clear();
    }
    graph::reachable(&graph::reversed(&calls), sources(program))
}

/// An error can arise in them, although a `try` may stop it.
pub fn reaching_a_raise(program: &Program) -> Table<DefId, bool> {
    graph::reachable(&graph::reversed(&program.reference_graph_with_steps()), sources(program))
}

pub fn using_the_host(program: &Program) -> Table<DefId, bool> {
    let externs = program.definitions.iter().filter(|(_, it)| !it.states.is_empty()).map(|it| it.0);
    graph::reachable(&graph::reversed(&program.reference_graph_with_steps()), externs)
}

fn sources(program: &Program) -> impl Iterator<Item = DefId> {
    let declared = program.definitions.iter().filter(|(_, it)| it.scheme.raises.is_some());
    declared.map(|it| it.0).chain([program.builtin("raise")])
}
