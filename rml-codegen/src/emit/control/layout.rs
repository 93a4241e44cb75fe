//! Chooses among `if`, `if else`, a guard, `let else` and an early exit, as a person would.

use super::chains::is_exit;
use super::steps::Step;
use super::{BodyWriter, Fallthrough};
use crate::ir::{Block, End};

/// Beyond this, one branch leaves early, and the other goes on unindented.
const DEEPEST_NESTING: usize = 7;
/// More tests than this with one fallback stand one below the other.
const TALLEST_PYRAMID: usize = 2;

/// Where the code for success and for failure go.
#[derive(Clone, Copy, PartialEq)]
pub enum Layout {
    /// `if test { yes }`
    Nested,
    /// `if !test { no }`
    Negated,
    /// `if test { yes } else { no }`, or a match with a guard.
    Both,
    /// `if test { yes } no`
    YesLeaves,
    /// `if !test { no } yes`, or `let else`.
    NoLeaves,
}

impl BodyWriter<'_> {
    pub(super) fn layout(
        &self,
        steps: &[Step],
        yes: &Block,
        no: &Block,
        fallthrough: Fallthrough,
    ) -> Layout {
        let (may_nest, tests) =
            (self.nesting < DEEPEST_NESTING, steps.iter().filter(|it| it.is_test()).count());
        let height = tests + Self::further_tests(yes, no, TALLEST_PYRAMID);
        let is_condition = matches!(steps, [Step::Condition(_)]);
        if self.is_empty(no, fallthrough) {
            let has_label =
                matches!(fallthrough, Fallthrough::Jump(label) if self.labels[&label].1);
            let is_low = height <= if has_label { 1 } else { TALLEST_PYRAMID };
            // Leaving early needs something to follow.
            let is_last = self.is_empty(yes, fallthrough);
            return if may_nest && is_low || is_last { Layout::Nested } else { Layout::NoLeaves };
        }
        if may_nest && is_condition && self.is_empty(yes, fallthrough) {
            return Layout::Negated;
        }
        // The value of the function reads better as an expression.
        let leaves =
            |block| fallthrough != Fallthrough::Return && always_leaves(block, fallthrough);
        let is_else_if = self.is_only_end(no)
            && self
                .as_question(&no.end)
                .is_some_and(|it| it.1.iter().any(|it| self.is_empty(it, fallthrough)));
        match steps {
            _ if is_exit(no) => Layout::NoLeaves,
            [Step::Pattern { .. }, Step::Condition(guard)] if may_nest && guard.suits_guard => {
                Layout::Both
            }
            _ if height > TALLEST_PYRAMID || height > tests => Layout::NoLeaves,
            _ if tests > 1 || is_exit(yes) => Layout::YesLeaves,
            _ if may_nest && is_else_if => Layout::Both,
            _ if leaves(yes) && (yes.size() <= no.size() || !leaves(no)) => Layout::YesLeaves,
            _ if leaves(no) => Layout::NoLeaves,
            _ if may_nest => Layout::Both,
            _ if no.size() < yes.size() => Layout::NoLeaves,
            _ => Layout::YesLeaves,
        }
    }

    pub(super) fn is_empty(&self, block: &Block, fallthrough: Fallthrough) -> bool {
        block.stmts.is_empty()
            && match &block.end {
                End::Jump(label, args) => {
                    args.is_empty() && fallthrough == Fallthrough::Jump(*label)
                }
                End::Return(results) => {
                    results.is_empty()
                        && self.returns_nothing()
                        && fallthrough == Fallthrough::Return
                }
                _ => false,
            }
    }
}

/// Whether no way through `block` ends by falling through.
fn always_leaves(block: &Block, fallthrough: Fallthrough) -> bool {
    match block.end {
        End::Repeat(_) => fallthrough != Fallthrough::Repeat,
        End::Jump(label, _) => fallthrough != Fallthrough::Jump(label),
        _ => block.end.children().iter().all(|child| always_leaves(child, fallthrough)),
    }
}
