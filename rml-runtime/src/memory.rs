//! Memory: the counted pointer, the pool that its cells come from, the queue through which they are
//! released, and the check that recursive code makes of the stack.
//!
//! A *cell* is an allocation that starts with a [`Count`]. It never leaves the thread that made it.
//! No structure is too deep to drop, and dropping never unwinds.

mod count;
mod depot;
pub(crate) mod pool;
mod rc;
pub(crate) mod release;
pub(crate) mod stack;
pub(crate) mod threads;

pub(crate) use count::Count;
pub use rc::Rc;
