pub mod diagnostic;
pub mod graph;
pub mod ids;
pub mod limits;
pub mod source;
