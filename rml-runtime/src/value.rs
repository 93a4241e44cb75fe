//! Values: the built-in types of the language, failure, and the iterators over steps.
//!
//! Cloning a string or a collection takes constant time. Only an array can be seen to change: the
//! others are updated in place only while they have one owner. Later layers add the traits for
//! unifying these types, substituting in them and writing them.

mod array;
mod byte;
mod bytes;
mod closure;
pub(crate) mod constant;
pub(crate) mod error;
mod external;
pub(crate) mod identity;
pub(crate) mod list;
pub(crate) mod located;
pub(crate) mod map;
pub(crate) mod note;
pub(crate) mod outcome;
pub(crate) mod raising_steps;
mod relation;
mod set;
pub(crate) mod span;
pub(crate) mod steps;
pub(crate) mod string;
pub(crate) mod tuple;
mod vector;

pub use array::Array;
pub use byte::U8;
pub use bytes::Bytes;
pub use closure::Closure;
pub use error::Error;
pub use external::Extern;
pub use list::List;
pub use located::{Locate, Located};
pub use map::Map;
pub use outcome::Fail;
pub use relation::Relation;
pub use set::Set;
pub use span::{Span, Spanned};
pub use steps::{OutOfSteps, Step, Steps, Trace};
pub use string::Str;
pub use tuple::More;
pub use vector::Vector;
