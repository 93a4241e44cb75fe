//! Random well-typed programs, and a plain interpreter that says what they print.
//!
//! Nothing here is shared with the compiler.

mod attributes;
mod generate;
mod interpret;
pub mod mixed;
mod program;
mod reductions;
mod text;
mod transitions;
mod unifying;

pub use reductions::sample as reduction_sample;
pub use transitions::sample as transition_sample;

pub struct Sample {
    pub source: String,
    pub output: String,
}

/// Most samples are relations, and the others judgements.
pub fn sample(seed: u64) -> Sample {
    match seed % 10 {
        8 => unifying::sample(seed),
        9 => attributes::sample(seed),
        _ => relations(seed),
    }
}

fn relations(seed: u64) -> Sample {
    let program = generate::program(seed);
    let output = interpret::run(&program, program.relations.len() - 1)
        .expect("the generator keeps only queries that end");
    Sample { source: program.to_string(), output }
}
