//! Keeps the enumeration of steps from costing a crate that does not use it.
//!
//! rustc generates code for an `#[inline]` function only where it is used. But it does so for
//! whatever else such a function calls, so all that serves only the enumeration is marked.

use std::collections::BTreeSet;

use crate::base::graph;
use crate::ir::{self, FnId};
use crate::optimise::Compiled;

/// The functions that only `r_all` and the iterators lead to.
pub fn only_for_enumerations(Compiled { program, functions, .. }: &Compiled) -> BTreeSet<FnId> {
    let mut entries = BTreeSet::new();
    for reduction in &program.reductions {
        if let Some((derived, stepping)) = reduction.derived.zip(reduction.stepping) {
            let all = [derived.all, program.front(derived.all), stepping.start, stepping.next];
            entries.extend(all.map(FnId::from));
        }
    }
    if entries.is_empty() {
        return entries;
    }
    let uses = ir::use_graph(functions);
    let enumerates = graph::reachable(&uses, entries.iter().copied());
    let is_exported = |id: FnId| program.definitions[functions[id].origin].export.is_some();
    let others = functions.ids().filter(|id| !entries.contains(id));
    let has_other_use =
        graph::reachable(&uses, others.filter(|&id| !enumerates[id] || is_exported(id)));
    functions.ids().filter(|&id| enumerates[id] && !has_other_use[id]).collect()
}
