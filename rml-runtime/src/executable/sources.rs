//! This crate's own source, from which `rml build` compiles its runtime without a registry.

macro_rules! sources {
    ($($path:literal)*) => { &[$(($path, include_str!(concat!("../", $path)))),*] };
}

/// The path and text of every file that a build with `--cfg rml_standalone` reads.
pub const SOURCES: &[(&str, &str)] = sources! {
    "base.rs" "base/output.rs" "base/replay.rs" "base/splitmix.rs"
    "binder.rs" "binder/closing.rs" "binder/containers.rs" "binder/environment.rs" "binder/scope.rs"
    "binder/traits.rs" "binder/variable.rs" "binder/walker.rs"
    "executable.rs" "executable/program.rs" "executable/query.rs" "executable/query/anything.rs"
    "executable/stepper.rs" "executable/stepper/graph.rs" "executable/stepper/input.rs"
    "executable/stepper/run.rs" "executable/query/goal.rs" "executable/snippet.rs"
    "executable/query/vals.rs" "executable/handover.rs"
    "inspect.rs" "inspect/call.rs" "inspect/coverage.rs" "inspect/derivation.rs" "inspect/error.rs"
    "inspect/event.rs" "inspect/explanation.rs" "inspect/failure.rs" "inspect/frame.rs"
    "inspect/inspector.rs" "inspect/marks.rs" "inspect/raising.rs" "inspect/recorder.rs" "inspect/table.rs"
    "inspect/value.rs" "inspect/abbreviations.rs"
    "lib.rs"
    "library.rs" "library/collections.rs" "library/emitted.rs" "library/numbers.rs"
    "library/bytes.rs" "library/in_place.rs" "library/machine.rs" "library/sequences.rs" "library/sets.rs"
    "library/spans.rs" "library/strings.rs" "library/system.rs"
    "memory.rs" "memory/count.rs" "memory/depot.rs"
    "memory/pool.rs" "memory/rc.rs" "memory/release.rs" "memory/stack.rs"
    "memory/stack/fixed.rs" "memory/threads.rs"
    "text.rs" "text/binder.rs" "text/escape.rs" "text/read.rs" "text/show.rs" "text/show/names.rs"
    "text/numbers.rs" "text/tuple.rs"
    "text/external.rs" "text/frozen.rs" "text/read/thawing.rs" "text/show/freezing.rs"
    "unknown.rs" "unknown/containers.rs" "unknown/equality.rs" "unknown/lvar.rs" "unknown/occurs.rs"
    "unknown/resolver.rs" "unknown/trail.rs" "unknown/unifier.rs"
    "value.rs" "value/array.rs" "value/constant.rs" "value/identity.rs" "value/error.rs" "value/raising_steps.rs" "value/located.rs" "value/span.rs" "text/error.rs" "value/list.rs"
    "value/byte.rs" "value/bytes.rs" "value/set.rs"
    "value/map.rs" "value/note.rs" "value/outcome.rs" "value/relation.rs" "value/steps.rs"
    "value/string.rs" "value/tuple.rs" "value/vector.rs" "value/closure.rs" "value/external.rs"
};
