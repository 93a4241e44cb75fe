//! Questions about core relations, which the checks, the elaborations and `lower` all ask.
//!
//! Takes a `Program` and changes nothing in it. An answer holds until the rules are next rewritten.
//!
//! - [`flow`]: which variables a goal needs, and which it gives.
//! - [`effects`]: what a relation may do besides giving results.
//! - [`determinacy`]: which tests and premises of different rules are the same.

pub mod determinacy;
pub mod effects;
pub mod flow;
pub mod reach;
pub mod totality;
