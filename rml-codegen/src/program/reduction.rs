//! What a reduction has besides its three relations.

use super::{DefId, Program, Role};
use crate::source::Span;

pub struct Reduction {
    pub step: DefId,
    pub star: DefId,
    pub all: DefId,
    pub axioms: Vec<DefId>,
    pub inferences: Vec<DefId>,
    pub stepping: Option<Stepping>,
    pub refocusing: Refocusing,
}

/// A piece of the text of a frame.
pub enum Writing {
    Text(String),
    Field(usize),
    Hole,
}

/// The relations behind the iterators and `rml step`.
#[derive(Clone, Copy)]
pub struct Stepping {
    /// From a term to an agenda.
    pub start: DefId,
    /// From an agenda to the names of the next step, its term, and the further agenda.
    pub next: DefId,
    pub is_value: Option<DefId>,
}

/// How the repeated steps are found.
pub enum Refocusing {
    /// From the last one, except for these rules, each with the reason.
    Except(Vec<(Span, String)>),
    /// Each from the root, for this reason.
    Never(String),
}

impl Reduction {
    pub fn new([step, star, all]: [DefId; 3], axioms: Vec<DefId>, inferences: Vec<DefId>) -> Self {
        Self {
            step,
            star,
            all,
            axioms,
            inferences,
            stepping: None,
            refocusing: Refocusing::Except(Vec::new()),
        }
    }
}

impl Program {
    pub fn is_plug(&self, id: DefId) -> bool {
        let origin = self.definitions[id].copy_of.map(|origin| self.definitions[origin].role);
        matches!(origin, Some(Role::Context { plug, .. }) if plug == id)
    }

    /// The reductions that Rust can see.
    pub fn steppers(&self) -> impl Iterator<Item = (&Reduction, Stepping)> {
        let exported =
            self.reductions.iter().filter(|it| self.definitions[it.step].export.is_some());
        exported.filter_map(|it| Some((it, it.stepping?)))
    }

    /// What only hand-shaped Rust calls.
    pub fn stepping_entries(&self) -> impl Iterator<Item = DefId> {
        self.steppers().flat_map(|(_, it)| [it.start, it.next].into_iter().chain(it.is_value))
    }
}
