//! This crate's own source, from which `rml build` compiles its runtime without a registry.

macro_rules! sources {
    ($($path:literal)*) => { &[$(($path, include_str!($path))),*] };
}

/// The path and text of every file that a build with `--cfg rml_standalone` reads.
pub const SOURCES: &[(&str, &str)] = sources! {
    "array.rs" "binder.rs" "binder/closing.rs" "binder/containers.rs" "binder/environment.rs" "binder/scope.rs" "binder/traits.rs"
    "binder/variable.rs" "binder/walker.rs" "show/names.rs"
    "inspect.rs" "inspect/call.rs" "inspect/coverage.rs" "inspect/derivation.rs" "inspect/explanation.rs"
    "inspect/failure.rs" "inspect/frame.rs" "inspect/query.rs" "inspect/query/anything.rs"
    "inspect/recorder.rs" "inspect/table.rs" "inspect/value.rs"
    "constant.rs" "emitted.rs" "escape.rs" "identity.rs" "lib.rs" "library.rs"
    "library/collections.rs" "library/numbers.rs" "library/strings.rs" "library/system.rs" "list.rs"
    "lvar.rs" "map.rs" "note.rs" "outcome.rs" "output.rs" "pool.rs" "program.rs" "rc.rs" "read.rs"
    "relation.rs" "release.rs" "show.rs" "splitmix.rs" "stack.rs" "stepper.rs" "stepper/graph.rs"
    "stepper/input.rs" "stepper/run.rs" "steps.rs" "string.rs" "trail.rs" "tuple.rs" "unknown.rs"
    "unknown/containers.rs" "unknown/equality.rs" "unknown/resolver.rs" "unknown/search.rs"
    "unknown/unifier.rs" "vector.rs"
};
