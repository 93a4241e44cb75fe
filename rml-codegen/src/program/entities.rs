//! Entities, and what else rules pass along without naming it.

use super::types::Ty;
use super::{DefId, Exp, Program};
use crate::base::ids::id;
use crate::syntax::Flow;

id!(EntityId);

pub struct Entity {
    /// The val that has its name, its type and its initial value.
    pub initial: DefId,
    pub flow: Flow,
}

/// What an implicit argument carries.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Channel {
    Entity(EntityId),
    /// Those of one judgement. They are inherited.
    Hypotheses(DefId),
}

/// An implicit argument of a relation. An emitted entity is one too: an accumulator, in reverse if
/// it is a list.
#[derive(Clone)]
pub struct Need {
    pub channel: Channel,
    pub flow: Flow,
    pub initial: Exp,
    /// Whether it is a further result as well.
    pub is_changed: bool,
}

/// A relation that has further arguments.
#[derive(Clone)]
pub struct Threaded {
    /// In the order of their channels.
    pub needs: Vec<Need>,
    /// The wrapper: it has the type that was declared, and passes the initial values.
    pub front: DefId,
}

/// What is behind the function that takes and returns the entities of an exported relation.
pub struct EntityForm {
    pub plain: DefId,
    /// It takes the entities that are not emitted, and gives those that it changes or emits.
    pub relation: Option<DefId>,
}

impl Need {
    pub fn entity(&self) -> Option<EntityId> {
        if let Channel::Entity(entity) = self.channel { Some(entity) } else { None }
    }

    pub fn ty(&self) -> &Ty {
        &self.initial.ty
    }

    /// Whether Rust gives its value.
    pub fn is_given(&self) -> bool {
        self.entity().is_some() && self.flow != Flow::Emitted
    }
}

impl Program {
    pub fn initial_value(&self, entity: EntityId) -> Exp {
        let (val, flow) = (self.own(self.entities[entity].initial), self.entities[entity].flow);
        if flow == Flow::Emitted { Exp::empty(&val.ty) } else { val }
    }

    pub fn needs(&self, id: DefId) -> &[Need] {
        self.threaded.get(&id).map_or(&[], |threaded| &threaded.needs)
    }

    /// The definition that has the declared type of `id`, and its export.
    pub fn front(&self, id: DefId) -> DefId {
        self.threaded.get(&id).map_or(id, |threaded| threaded.front)
    }
}
