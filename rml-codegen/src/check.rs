pub mod infer;
pub mod lint;
pub mod resolve;
