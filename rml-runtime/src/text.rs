//! Text: [`Show`] writes a term, and [`Read`] reads one.
//!
//! Both are implemented here for the types of all earlier layers; generated code implements them
//! for datatypes. Both check the stack as they recurse, and showing ends on cyclic terms.

mod binder;
mod error;
mod escape;
mod external;
mod frozen;
mod numbers;
mod read;
mod show;
mod tuple;

pub use frozen::{FreezeError, Frozen};
#[cfg(rml_standalone)]
pub(crate) use read::parse_in;
pub use read::{ParseError, Read, Reader, Unreadable, parse};
pub use show::{Opaque, Printer, Show, display, show};
