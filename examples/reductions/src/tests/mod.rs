mod callcc;
mod core_ml;
mod lambda;
mod need;
mod threads;

use rml_runtime::Step;

/// The axiom of each step, with spaces between.
fn axioms<T>(trace: impl Iterator<Item = Step<T>>) -> String {
    let axiom = |step: Step<T>| step.rules.iter().next().unwrap().to_string();
    trace.map(axiom).collect::<Vec<_>>().join(" ")
}
