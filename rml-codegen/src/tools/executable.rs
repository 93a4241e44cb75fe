//! The Rust of an executable, which is only what its entry reaches.

use crate::base::graph;
use crate::base::source::Sources;
use crate::driver::files::{formatted, has_externs, text_of};
use crate::driver::runtime_path::RuntimePath;
use crate::emit::{Emitter, Entry};
use crate::ir::{self, FnId};
use crate::optimise::Compiled;
use crate::program::Body;

pub fn drop_unreached(compiled: &mut Compiled, entry: Entry) {
    let program = &compiled.program;
    // The Rust beside an extern is written for all that a crate would have.
    if has_externs(program) {
        return;
    }
    let roots: Vec<_> = match entry {
        Entry::Main(main) => vec![main],
        Entry::Stepper(_) => program.stepping_entries().collect(),
        Entry::Query => program.goals().collect(),
    };
    let uses = ir::use_graph(&compiled.functions);
    compiled.is_used = graph::reachable(&uses, roots.into_iter().map(FnId::from));
    for id in uses.ids().filter(|&id| !compiled.is_used[id]) {
        compiled.functions[id].body = None;
    }
}

/// Besides its input, only the clock and Rust can tell one run from another.
pub fn is_repeatable(compiled: &Compiled) -> bool {
    let program = &compiled.program;
    let clock = program.builtin("clock");
    let uses = ir::use_graph(&compiled.functions);
    let mut used = uses.values().flatten().map(|&id| compiled.functions[id].origin);
    !used.any(|id| id == clock || matches!(program.definitions[id].body, Body::Extern(_)))
}

pub fn text(compiled: &Compiled, entry: Entry, sources: &Sources) -> String {
    let emitter = Emitter::new(compiled).for_executable(entry);
    let main = emitter.entry_point(entry);
    if has_externs(&compiled.program) {
        return text_of(emitter.output(), &RuntimePath::default(), sources) + &formatted(main);
    }
    // rustc has no line to quote, so the time to lay them out is saved.
    format!("{}\n{main}\n", emitter.pruned(entry).output().module)
}
