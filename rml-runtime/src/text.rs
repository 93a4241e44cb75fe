//! Text.

mod binder;
mod escape;
mod read;
mod show;
mod tuple;

pub use read::{ParseError, Read, Reader, Unreadable, parse};
pub use show::{Opaque, Printer, Show, display, show};
