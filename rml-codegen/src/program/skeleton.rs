//! The shapes that a dynamic allows.

use super::{Case, DefId};

/// One alternative of a dynamic without its conditions. It may allow too much, but never too little.
pub enum Skeleton {
    Any,
    Case(Case, Vec<Skeleton>),
    Abstraction(Box<Skeleton>),
    Dynamic(DefId),
}

impl Skeleton {
    pub fn for_each_dynamic(&self, visit: &mut impl FnMut(DefId)) {
        match self {
            Self::Any => {}
            Self::Case(_, fields) => {
                for field in fields {
                    field.for_each_dynamic(visit);
                }
            }
            Self::Abstraction(body) => body.for_each_dynamic(visit),
            Self::Dynamic(id) => visit(*id),
        }
    }
}
