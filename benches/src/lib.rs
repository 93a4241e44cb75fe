//! What the benchmarks share.

pub mod embedded;
pub mod measure;
pub mod specifications;
