//! What a walk that closes abstractions keeps track of.

use std::any::Any;
use std::collections::{BTreeMap, BTreeSet};

use super::Variable;
use crate::memory::Count;
use crate::value::note::{GROUND, LOOSE};

/// A part with fewer cells is cheaper to walk again than to remember.
const MEMO_THRESHOLD: usize = 64;

/// The constants that must not occur: those with a stamp from `oldest` to `newest`.
#[derive(Clone, Copy)]
pub(super) struct Forbidden {
    pub(super) oldest: i64,
    pub(super) newest: i64,
    /// Whether an unknown must be kept from holding one later.
    pub(super) restricts_unknowns: bool,
}

pub(super) struct Closing {
    pub forbidden: Option<Forbidden>,
    pub has_found: bool,
    /// For the variable of each binder around, how many are around that.
    pub levels: BTreeMap<i64, usize>,
    pub depth: usize,
    /// The stamp of the oldest variable that matters.
    pub oldest: i64,
    pub summary: Summary,
    /// The unknowns whose values are being walked.
    pub unknowns: BTreeSet<usize>,
    /// Shared open cells that stayed as they were, by address: the stamp of the newest variable
    /// in each, and an owner, which keeps the address from being used again.
    memo: BTreeMap<usize, (i64, Box<dyn Any>)>,
}

/// What the present part has turned out to hold.
#[derive(Clone, Copy)]
pub(super) struct Summary {
    pub outermost_level: usize,
    /// If it holds a variable that is not being closed, an unknown, or something that was
    /// skipped: a stamp that none of its free variables exceeds. Otherwise negative.
    newest: i64,
    /// How many cells a second walk would enter.
    cells: usize,
}

impl Summary {
    pub const NOTHING: Self = Self { outermost_level: usize::MAX, newest: -1, cells: 0 };

    pub fn and(self, other: Self) -> Self {
        Self {
            outermost_level: self.outermost_level.min(other.outermost_level),
            newest: self.newest.max(other.newest),
            cells: self.cells + other.cells,
        }
    }

    /// As seen from outside binders that close all its indices.
    pub fn without_levels(self) -> Self {
        Self { outermost_level: usize::MAX, ..self }
    }

    pub fn is_open(self) -> bool {
        self.newest >= 0
    }

    pub fn leave_open(&mut self, stamp: i64) {
        self.newest = self.newest.max(stamp);
    }
}

impl Closing {
    pub fn new(forbidden: Option<Forbidden>) -> Self {
        Self {
            forbidden,
            has_found: false,
            levels: BTreeMap::new(),
            depth: 0,
            oldest: forbidden.map_or(i64::MAX, |it| it.oldest),
            summary: Summary::NOTHING,
            unknowns: BTreeSet::new(),
            memo: BTreeMap::new(),
        }
    }

    /// Returns what `leave_cell` needs, unless the cell is known to hold nothing that matters.
    #[inline(never)]
    pub fn enter_cell(&mut self, cell: &Count) -> Option<Summary> {
        match self.memo.get(&std::ptr::from_ref(cell).addr()) {
            Some(&(newest, _)) if newest < self.oldest => {
                self.summary.leave_open(newest);
                None
            }
            _ => {
                Some(std::mem::replace(&mut self.summary, Summary { cells: 1, ..Summary::NOTHING }))
            }
        }
    }

    #[inline(never)]
    pub fn leave_cell(
        &mut self,
        outer: Summary,
        old: &Count,
        new: Option<&Count>,
        owner: &dyn Fn() -> Box<dyn Any>,
    ) {
        match new {
            Some(new) => new.set_note(LOOSE),
            None if !self.summary.is_open() => {
                old.set_note(old.note() | GROUND);
                self.summary.cells = 0;
            }
            None if self.summary.cells >= MEMO_THRESHOLD && !old.is_one() => {
                self.memo.insert(std::ptr::from_ref(old).addr(), (self.summary.newest, owner()));
                self.summary.cells = 0;
            }
            None => {}
        }
        self.summary = self.summary.and(outer);
    }

    pub fn variable(&mut self, variable: &Variable) -> Option<Variable> {
        let stamp = variable.stamp();
        let Some(&level) = self.levels.get(&stamp) else {
            self.summary.leave_open(stamp.max(0));
            self.has_found |=
                self.forbidden.is_some_and(|it| (it.oldest..=it.newest).contains(&stamp));
            return None;
        };
        self.summary.outermost_level = self.summary.outermost_level.min(level);
        Some(Variable::bound(self.depth - 1 - level))
    }
}
