//! Text.

mod escape;
mod read;
mod show;
pub(crate) mod tuple;

pub use read::{ParseError, Read, Reader, Unreadable, parse};
pub use show::{Opaque, Printer, Show, display, show};
