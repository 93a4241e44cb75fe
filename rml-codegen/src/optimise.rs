//! Loops, ownership and stack checks: passes from `ir` to `ir`.
//!
//! Takes the functions that `lower` gives; the driver runs the passes and gathers a [`Compiled`].
//! Afterwards the functions can be written as safe Rust, one construct at a time. In order:
//!
//! | Pass | Afterwards |
//! |---|---|
//! | [`inlining`] | An `if` is a branch of its rule. |
//! | [`constants`] | A large closed term is built once for each thread. |
//! | [`tail_calls`] | Cycles of tail calls are loops. |
//! | [`expectations`] | A premise that expects one constructor of a recursive call gets its fields. |
//! | [`ownership`] | Every use of a variable is a move, a borrow or a clone. Later passes keep that so. |
//! | [`sharing`] | A traversal gives back the nodes that it has not changed. |
//! | [`stack_checks`] | Every cycle of calls checks the stack. |
//! | [`partial_inlining`] | The base cases of a recursion over a tree cost no call. |
//! | [`ownership::by_value`] | A value is matched once, where that takes no more work. |

pub mod constants;
pub mod expectations;
pub mod inlining;
pub mod ownership;
pub mod partial_inlining;
pub mod sharing;
pub mod stack_checks;
pub mod tail_calls;

use std::collections::BTreeSet;

use stack_checks::Recursion;

use crate::analysis::effects::EffectAnalysis;
use crate::base::ids::Table;
use crate::ir::layout::Layouts;
use crate::ir::{FnId, Functions};
use crate::program::{DefId, Program};

/// The optimised functions, with all that is known of them.
pub struct Compiled {
    pub program: Program,
    pub layouts: Layouts,
    pub effects: EffectAnalysis,
    pub functions: Functions,
    pub is_used: Table<FnId, bool>,
    pub backtracking: Table<DefId, BTreeSet<(usize, usize)>>,
    pub recursion: Recursion,
}
