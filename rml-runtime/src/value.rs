//! Values.

mod array;
pub(crate) mod constant;
pub(crate) mod identity;
pub(crate) mod list;
pub(crate) mod map;
pub(crate) mod note;
pub(crate) mod outcome;
mod relation;
pub(crate) mod steps;
mod string;
pub(crate) mod tuple;
mod vector;

pub use array::Array;
pub use list::List;
pub use map::Map;
pub use outcome::Fail;
pub use relation::Relation;
pub use steps::{OutOfSteps, Step, Steps, Trace};
pub use string::Str;
pub use tuple::More;
pub use vector::Vector;
