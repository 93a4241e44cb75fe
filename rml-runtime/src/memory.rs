//! Memory.

pub(crate) mod pool;
mod rc;
pub(crate) mod release;
pub(crate) mod stack;

pub(crate) use rc::Count;
pub use rc::Rc;
