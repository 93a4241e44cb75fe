//! What a reduction or a transition has besides its three relations.

use super::types::Ty;
use super::{DefId, Program, Role};
use crate::base::ids::Table;
use crate::base::source::Span;

pub struct Reduction {
    pub step: DefId,
    /// The transition that `strict` makes for a list has none.
    pub derived: Option<Derived>,
    pub axioms: Vec<DefId>,
    pub inferences: Vec<DefId>,
    pub stepping: Option<Stepping>,
    pub refocusing: Refocusing,
    /// The vals that a term can name, if `rml step` runs this.
    pub vals: Vec<(DefId, String)>,
}

#[derive(Clone, Copy)]
pub struct Derived {
    pub star: DefId,
    pub all: DefId,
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
    pub fn new(
        step: DefId,
        derived: Option<Derived>,
        axioms: Vec<DefId>,
        inferences: Vec<DefId>,
    ) -> Self {
        Self {
            step,
            derived,
            axioms,
            inferences,
            stepping: None,
            refocusing: Refocusing::Except(Vec::new()),
            vals: Vec::new(),
        }
    }

    /// The definitions of its axioms and inferences.
    pub fn rules(&self) -> impl Iterator<Item = DefId> {
        self.axioms.iter().chain(&self.inferences).copied()
    }

    pub fn relations(&self) -> impl Iterator<Item = DefId> {
        [self.step].into_iter().chain(self.derived.into_iter().flat_map(|it| [it.star, it.all]))
    }
}

impl Program {
    /// The transitions that can step a part of type `ty` for the transition `own`: that itself, or else all of the type.
    pub fn transitions_of(&self, own: DefId, ty: &Ty) -> Vec<DefId> {
        let fits = |&id: &DefId| {
            self.definitions[id].role == Role::Transition
                && self.definitions[id].scheme.ty.args().first() == Some(ty)
        };
        if fits(&own) {
            vec![own]
        } else {
            self.reductions.iter().map(|it| it.step).filter(fits).collect()
        }
    }

    /// For each definition, those that it mentions or that its steps are made of.
    pub fn reference_graph_with_steps(&self) -> Table<DefId, Vec<DefId>> {
        let mut references = self.reference_graph();
        self.add_steps(&mut references);
        references
    }

    /// Adds what the relations of each reduction will call, once they have rules.
    pub fn add_steps(&self, references: &mut Table<DefId, Vec<DefId>>) {
        for reduction in &self.reductions {
            for id in reduction.relations() {
                references[id].extend(reduction.rules().chain([reduction.step]));
            }
        }
    }

    pub fn is_plug(&self, id: DefId) -> bool {
        let origin = self.definitions[id].copy_of.map(|origin| self.definitions[origin].role);
        matches!(origin, Some(Role::Context { plug, .. }) if plug == id)
    }

    pub fn is_star(&self, id: DefId) -> bool {
        self.reductions.iter().any(|it| it.derived.is_some_and(|derived| derived.star == id))
    }

    /// The reductions and transitions that the user has declared.
    pub fn written_reductions(&self) -> impl Iterator<Item = &Reduction> {
        self.reductions.iter().filter(|it| it.derived.is_some())
    }

    /// The reductions that Rust can see.
    pub fn steppers(&self) -> impl Iterator<Item = (&Reduction, Stepping)> {
        let exported = self
            .reductions
            .iter()
            .filter(|it| self.definitions[self.front(it.step)].export.is_some());
        exported.filter_map(|it| Some((it, it.stepping?)))
    }

    /// What only hand-shaped Rust calls.
    pub fn stepping_entries(&self) -> impl Iterator<Item = DefId> {
        self.steppers()
            .flat_map(|(_, it)| [it.start, it.next].into_iter().chain(it.is_value))
            .chain(self.reductions.iter().flat_map(|it| &it.vals).map(|val| val.0))
            .chain(self.entities.values().map(|entity| entity.initial))
            .chain(self.exported_dynamics.iter().copied())
    }
}
