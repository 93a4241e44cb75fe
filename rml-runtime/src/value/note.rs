//! Memoised verdicts of tests, kept in the cell of the term that was tested.
//!
//! A *note* is the sixteen bits of a cell's first word that are not its count. It has five bits
//! for a tag, which says whose verdicts these are, and two bits for each of five verdicts. The
//! compiler gives each test a key: the tag times five, plus its place. The highest bit and the
//! last tag are for binders.

use super::{Fail, List};
use crate::memory::Rc;

const VERDICTS: i64 = 5;
const TAG_SHIFT: i64 = 2 * VERDICTS;
const TAG_MASK: u16 = 0b11111 << TAG_SHIFT;
const KNOWN: u16 = 0b10;
/// The term holds no variable and no unknown.
pub(crate) const GROUND: u16 = 1 << 15;
/// The whole note of a cell in a body that holds an index of the binders around it. No test sees one.
pub(crate) const LOOSE: u16 = TAG_MASK;

/// The bits of a cell that are not its count.
#[derive(Clone, Copy)]
pub struct Note<'a>(pub(crate) &'a crate::memory::Count);

/// A type whose values may have a cell.
pub trait Noted {
    /// The note of its cell.
    fn note(&self) -> Option<Note<'_>>;
}

impl<T> Noted for Rc<T> {
    #[inline(always)]
    fn note(&self) -> Option<Note<'_>> {
        Some(Note(Rc::count(self)))
    }
}

impl<T> Noted for List<T> {
    #[inline(always)]
    fn note(&self) -> Option<Note<'_>> {
        self.first_cell()?.note()
    }
}

#[inline(always)]
fn tag_and_shift(key: i64) -> (u16, i64) {
    (((key / VERDICTS) << TAG_SHIFT) as u16, key % VERDICTS * 2)
}

/// The verdict of the test with this key, if `term` remembers one.
#[inline(always)]
pub fn recall<T: Noted>(term: &T, key: i64) -> Result<bool, Fail> {
    let (bits, (tag, shift)) = (term.note().ok_or(Fail)?.0.note(), tag_and_shift(key));
    if bits & (TAG_MASK | KNOWN << shift) == tag | KNOWN << shift {
        Ok(bits >> shift & 1 == 1)
    } else {
        Err(Fail)
    }
}

/// Gives `verdict` back, having noted it.
#[inline(always)]
pub fn remember<T: Noted>(term: &T, key: i64, verdict: bool) -> bool {
    if let Some(Note(cell)) = term.note() {
        let (bits, (tag, shift)) = (cell.note(), tag_and_shift(key));
        let kept = if bits & TAG_MASK == tag { bits } else { tag | bits & GROUND };
        cell.set_note(kept | (KNOWN | u16::from(verdict)) << shift);
    }
    verdict
}

/// Stands for a rule that a generated machine never reaches.
#[cold]
pub fn impossible<T>() -> T {
    unreachable!("a machine has built a stack that does not fit its term")
}
