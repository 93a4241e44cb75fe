//! A relation that changes one place within a value.

use super::types::{Head, Ty};
use super::{Case, Instance, Program};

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
    /// The built-ins whose bounds it must meet, if it has the type `signature`.
    pub fn builtins(&self, program: &Program, signature: &Ty) -> Vec<Instance> {
        let mut builtins = Vec::from_iter(self.operation.clone());
        let mut ty = signature.args()[signature.args().len() - 1].clone();
        for step in &self.path {
            ty = match step {
                PathStep::Element(reader) => {
                    builtins.push(reader.clone());
                    ty.args()[ty.args().len() - 1].clone()
                }
                PathStep::Field(fields) => {
                    if matches!(ty.head(), Head::Data(data) if program.datatypes[data].is_open) {
                        builtins.push(Instance {
                            definition: program.builtin("follow"),
                            type_args: vec![ty.clone()],
                        });
                    }
                    program.field_types(&fields[0].0, &ty).swap_remove(fields[0].1)
                }
            };
        }
        builtins
    }
}
