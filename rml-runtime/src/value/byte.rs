//! The byte as a number.

use std::fmt;

/// The type `u8` of rules. Rust's own `u8` is their `char`, and is shown as a character.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize), serde(transparent))]
pub struct U8(pub u8);

impl From<u8> for U8 {
    #[inline]
    fn from(byte: u8) -> Self {
        Self(byte)
    }
}

impl From<U8> for u8 {
    #[inline]
    fn from(byte: U8) -> Self {
        byte.0
    }
}

impl fmt::Display for U8 {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl fmt::Debug for U8 {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
