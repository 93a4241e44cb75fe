//! Byte strings in one word.
//!
//! The low bits of the word tell its three forms apart:
//!
//! | Bits | Form |
//! |---|---|
//! | `x1` | Short: the low byte holds the length, the other bytes the text. |
//! | `10` | Literal: the address of a [`Literal`]. |
//! | `00` | Counted: the address of a [`Header`], followed by the text. |
//!
//! Every string that fits is short, so most comparisons read no memory.

use std::alloc::Layout;
use std::cmp::Ordering;
use std::convert::Infallible;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::ptr::{self, NonNull};

use crate::memory::{Count, pool};

const SHORT: usize = 1;
const LITERAL: usize = 2;
const MAX_SHORT: usize = size_of::<usize>() - 1;
/// Where a short string's text starts within the word, and where its length is.
const TEXT_AT: usize = if cfg!(target_endian = "little") { 1 } else { 0 };
const LENGTH_AT: usize = if cfg!(target_endian = "little") { 0 } else { MAX_SHORT };

/// `string`: immutable bytes, usually UTF-8, that are cheap to clone and compare.
///
/// ```
/// use rml_runtime::Str;
///
/// let name = Str::from("x");
/// assert_eq!(name, "x");
/// assert_eq!(name.to_str(), Some("x"));
/// ```
#[repr(transparent)]
pub struct Str(NonNull<u8>);

#[repr(C)]
struct Header {
    count: Count,
    length: usize,
}

/// The text of a literal. Its alignment leaves two bits for the tag on every target.
#[repr(align(4))]
pub struct Literal(pub &'static [u8]);

/// A string literal, which is a constant.
#[doc(hidden)]
#[macro_export]
macro_rules! __str {
    ($text:literal) => {
        const { $crate::Str::literal(const { &$crate::support::Literal($text.as_bytes()) }) }
    };
    (bytes $text:literal) => {
        const { $crate::Str::literal(const { &$crate::support::Literal($text.as_slice()) }) }
    };
}

impl Str {
    #[doc(hidden)]
    pub const fn literal(text: &'static Literal) -> Self {
        if text.0.len() <= MAX_SHORT {
            return Self::short(text.0);
        }
        // SAFETY: a slice reference is longer than `LITERAL` bytes.
        Self(unsafe { NonNull::from_ref(text).cast::<u8>().add(LITERAL) })
    }

    #[inline]
    const fn short(text: &[u8]) -> Self {
        let mut word = [0; size_of::<usize>()];
        word[LENGTH_AT] = (text.len() << 1 | SHORT) as u8;
        let mut index = 0;
        while index < text.len() {
            word[TEXT_AT + index] = text[index];
            index += 1;
        }
        let word = ptr::without_provenance_mut(usize::from_ne_bytes(word));
        Self(NonNull::new(word).expect("the tag is not zero"))
    }

    /// Joins `parts`, whose lengths add up to `length`.
    pub(crate) fn join<'a>(length: usize, parts: impl IntoIterator<Item = &'a [u8]>) -> Self {
        let fill = |mut room: &mut [u8]| {
            for part in parts {
                let (filled, rest) = room.split_at_mut(part.len());
                filled.copy_from_slice(part);
                room = rest;
            }
        };
        if length <= MAX_SHORT {
            let mut text = [0; MAX_SHORT];
            fill(&mut text[..length]);
            return Self::short(&text[..length]);
        }
        let cell = pool::allocate(Self::layout(length));
        // SAFETY: the cell is fresh, with room for a header and `length` bytes.
        fill(unsafe {
            cell.cast::<Header>().write(Header { count: Count::one(), length });
            let text = cell.add(size_of::<Header>());
            text.write_bytes(0, length);
            std::slice::from_raw_parts_mut(text.as_ptr(), length)
        });
        Self(cell)
    }

    fn layout(length: usize) -> Layout {
        Layout::from_size_align(size_of::<Header>().saturating_add(length), align_of::<Header>())
            .expect("a string is shorter than half the address space")
    }

    #[inline(always)]
    pub(crate) fn word(&self) -> usize {
        self.0.addr().get()
    }

    #[inline(always)]
    fn header(&self) -> Option<&Header> {
        // SAFETY: a word without a tag points at a header, alive while it has an owner.
        (self.word() & (SHORT | LITERAL) == 0).then(|| unsafe { self.0.cast::<Header>().as_ref() })
    }

    /// The bytes of the string.
    #[inline]
    pub fn as_bytes(&self) -> &[u8] {
        if self.word() & SHORT != 0 {
            let length = (self.word() & 0xff) >> 1;
            // SAFETY: the text is a part of `self`, which is borrowed.
            unsafe {
                std::slice::from_raw_parts(ptr::from_ref(self).cast::<u8>().add(TEXT_AT), length)
            }
        } else if let Some(header) = self.header() {
            // SAFETY: `length` initialised bytes follow the header.
            unsafe {
                std::slice::from_raw_parts(self.0.as_ptr().add(size_of::<Header>()), header.length)
            }
        } else {
            // SAFETY: this undoes the tagging in `literal`.
            unsafe { self.0.sub(LITERAL).cast::<Literal>().read().0 }
        }
    }

    /// The text, if it is UTF-8.
    pub fn to_str(&self) -> Option<&str> {
        std::str::from_utf8(self.as_bytes()).ok()
    }

    /// The number of bytes.
    #[inline]
    pub fn len(&self) -> usize {
        self.as_bytes().len()
    }

    /// Whether this is `""`.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Takes words, not references, so that callers need not spill theirs.
    #[inline(never)]
    extern "C" fn long_eq(left: NonNull<u8>, right: NonNull<u8>) -> bool {
        let [left, right] = [left, right].map(|word| std::mem::ManuallyDrop::new(Self(word)));
        left.as_bytes() == right.as_bytes()
    }

    /// # Safety
    /// `cell` is a counted string without an owner.
    #[inline(never)]
    unsafe extern "C" fn destroy(cell: NonNull<u8>) {
        // SAFETY: the cell was allocated with this layout, and nobody else has it.
        unsafe { pool::free(cell, Self::layout(cell.cast::<Header>().as_ref().length)) };
        pool::reclaim_if_thread_ended();
    }
}

impl Clone for Str {
    #[inline(always)]
    fn clone(&self) -> Self {
        if let Some(header) = self.header() {
            header.count.increment();
        }
        Self(self.0)
    }
}

impl Drop for Str {
    #[inline(always)]
    fn drop(&mut self) {
        if self.header().is_some_and(|header| header.count.decrement()) {
            // SAFETY: this was the last owner.
            unsafe { Self::destroy(self.0) }
        }
    }
}

impl Default for Str {
    fn default() -> Self {
        Self::short(b"")
    }
}

impl PartialEq for Str {
    #[inline(always)]
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
            || ((self.word() | other.word()) & SHORT == 0 && Self::long_eq(self.0, other.0))
    }
}

impl Eq for Str {}

impl PartialEq<str> for Str {
    fn eq(&self, other: &str) -> bool {
        self.as_bytes() == other.as_bytes()
    }
}

impl PartialEq<&str> for Str {
    fn eq(&self, other: &&str) -> bool {
        self == *other
    }
}

impl PartialOrd for Str {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Str {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        if self.word() & other.word() & SHORT == 0 {
            return self.as_bytes().cmp(other.as_bytes());
        }
        // The text, first byte highest, then the length.
        let key = |word: usize| word.to_be().rotate_left(8 * TEXT_AT as u32);
        key(self.word()).cmp(&key(other.word()))
    }
}

impl Hash for Str {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.as_bytes().hash(state);
    }
}

impl AsRef<[u8]> for Str {
    fn as_ref(&self) -> &[u8] {
        self.as_bytes()
    }
}

impl From<&[u8]> for Str {
    #[inline]
    fn from(bytes: &[u8]) -> Self {
        if bytes.len() <= MAX_SHORT { Self::short(bytes) } else { Self::join(bytes.len(), [bytes]) }
    }
}

impl From<&str> for Str {
    fn from(text: &str) -> Self {
        text.as_bytes().into()
    }
}

impl From<String> for Str {
    fn from(text: String) -> Self {
        text.as_bytes().into()
    }
}

/// Takes the text as it is; [`parse`](crate::parse) reads a quoted string.
impl std::str::FromStr for Str {
    type Err = Infallible;

    fn from_str(text: &str) -> Result<Self, Infallible> {
        Ok(text.into())
    }
}

/// The text as it is, with U+FFFD for bytes that are not UTF-8.
impl fmt::Display for Str {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&String::from_utf8_lossy(self.as_bytes()))
    }
}
