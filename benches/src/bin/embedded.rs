//! Runs the workload that its first argument names.

use rml_benches::embedded::WORKLOADS;

fn main() -> Result<(), rml_runtime::Fail> {
    let name = std::env::args().nth(1).expect("the name of a workload");
    let (_, main) = WORKLOADS.iter().find(|(known, _)| *known == name).expect("a known workload");
    main(&std::env::args().skip(2).map(Into::into).collect())
}
