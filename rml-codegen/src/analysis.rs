pub mod determinacy;
pub mod effects;
pub mod flow;
