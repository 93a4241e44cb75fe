//! A relation that changes one place within a value.

use super::{Case, Instance};

/// It takes the indices of its path, the operands of its operation, and last the value. It cannot
/// fail: the rule has checked that the path exists.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Update {
    pub path: Vec<PathStep>,
    /// The built-in that changes what is at the end of the path. Without one, that is replaced.
    pub operation: Option<Instance>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum PathStep {
    /// Each constructor that has the field, with its position there.
    Field(Vec<(Case, usize)>),
    /// The built-in that reads such an element.
    Element(Instance),
}

impl Update {
    /// The built-ins whose bounds it must meet.
    pub fn builtins(&self) -> impl Iterator<Item = &Instance> {
        let elements = self.path.iter().filter_map(|step| match step {
            PathStep::Element(reader) => Some(reader),
            PathStep::Field(_) => None,
        });
        elements.chain(&self.operation)
    }
}
