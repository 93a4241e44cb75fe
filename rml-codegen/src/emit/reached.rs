//! The datatypes, constructors and traits that an executable needs. No Rust but its own calls it, and
//! rustc takes time even for what nothing uses.

use std::collections::HashSet;

use super::Emitter;
use crate::program::DataId;
use crate::program::types::{Ability, Head, Ty};

#[derive(Default)]
pub struct Reached {
    pub datatypes: HashSet<DataId>,
    /// The variants that some expression makes.
    pub built: HashSet<(DataId, usize)>,
    pub traits: HashSet<(Ability, DataId)>,
}

impl Emitter<'_> {
    /// Whether the user's Rust may use what the rules do not.
    pub(super) fn serves_rust(&self) -> bool {
        self.reached.is_none()
    }

    pub(super) fn needs_datatype(&self, data: DataId) -> bool {
        self.reached.as_ref().is_none_or(|it| it.datatypes.contains(&data))
    }

    pub(super) fn can_name(&self, ty: &Ty) -> bool {
        !ty.contains(&mut |head| matches!(head, Head::Data(data) if !self.needs_datatype(data)))
    }

    pub(super) fn needs_constructor(&self, data: DataId, variant: usize) -> bool {
        self.reached.as_ref().is_none_or(|it| {
            self.compiled.layouts.of(data).is_boxed[variant] && it.built.contains(&(data, variant))
        })
    }

    pub(super) fn needs_trait(&self, ability: Ability, data: DataId) -> bool {
        self.reached.as_ref().is_none_or(|it| it.traits.contains(&(ability, data)))
    }
}
