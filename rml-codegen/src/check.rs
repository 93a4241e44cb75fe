//! Names, types and warnings.
//!
//! Takes the syntax trees of all modules, and gives a `Program` of core relations. If no error is
//! reported, every name has a meaning and every expression a type. The notations are still there,
//! as roles of definitions and as calls of internal built-ins, for `elaborate` to remove.
//!
//! `resolve` and `infer` run first, and `slips` rewords their errors. `lint` and `infer::bound` run
//! between passes of `elaborate`, since they need rules in running order, and the calls that
//! elaboration adds.

pub mod infer;
pub mod lint;
pub mod resolve;
pub mod slips;
