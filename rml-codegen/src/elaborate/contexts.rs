//! Evaluation contexts: terms with one hole. A *decomposition* of a term is a context and the
//! *filling* of its hole; *plugging* puts the two together again.
//!
//! Takes the alternatives of each context, cuts them into `segments`, and gives an `automaton`.
//! Afterwards a value of a context's type is a stack of frames, the innermost first, and the
//! context has relations that plug it and that go through the decompositions of a term (`cursor`).

pub mod automaton;
pub mod cursor;
mod escapes;
mod lookahead;
mod overlaps;
pub mod segments;
mod visits;

use crate::program::{Goal, Program, Role};

/// Whether a goal splits a term into a context and a filling.
pub fn is_decomposition(program: &Program, goal: &Goal) -> bool {
    matches!(program.role_of(goal), Some(Role::Context { .. }))
}

/// Whether a goal makes the fresh constant with which a binder is opened.
pub fn is_constant(program: &Program, goal: &Goal) -> bool {
    program.calls_builtin(goal, "constant") || program.calls_builtin(goal, "watched_constant")
}
