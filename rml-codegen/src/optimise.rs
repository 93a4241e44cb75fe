pub mod constants;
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
