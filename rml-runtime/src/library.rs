//! The built-in relations, under their names in the language, and the joins of emitted entities.
//!
//! One that can fail returns a `Result`. The compiler's table of built-ins gives
//! their types, and tells which arguments they take by value.

#![allow(missing_docs, reason = "docs/library.md describes them")]

mod bytes;
mod collections;
mod emitted;
pub mod in_place;
mod machine;
mod numbers;
mod sequences;
mod sets;
mod spans;
mod strings;
mod system;

pub use bytes::*;
pub use collections::*;
pub use emitted::*;
pub use machine::*;
pub use numbers::*;
pub use sequences::*;
pub use sets::*;
pub use spans::*;
pub use strings::*;
pub use system::*;

use crate::value::Fail;

/// The offset of `position` when the first element has position `base`.
#[inline(always)]
fn offset(position: i64, base: i64) -> Result<usize, Fail> {
    usize::try_from(position.checked_sub(base).ok_or(Fail)?).map_err(|_| Fail)
}
