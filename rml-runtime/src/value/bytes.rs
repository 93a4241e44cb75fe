//! The persistent block of bytes.

use std::ops::Deref;

use super::Vector;

/// `bytes`: a shared, immutable block, which dereferences to `[u8]`.
///
/// ```
/// use rml_runtime::Bytes;
///
/// let bytes = Bytes::from(vec![1, 255]);
/// assert_eq!(bytes[1], 255);
/// assert_eq!(bytes.to_string(), "bytes[1, 255]");
/// ```
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Bytes(pub(crate) Vector<u8>);

impl Default for Bytes {
    fn default() -> Self {
        Vec::new().into()
    }
}

impl Deref for Bytes {
    type Target = [u8];

    #[inline]
    fn deref(&self) -> &[u8] {
        &self.0
    }
}

impl From<Vec<u8>> for Bytes {
    fn from(bytes: Vec<u8>) -> Self {
        Self(bytes.into())
    }
}

impl From<&[u8]> for Bytes {
    fn from(bytes: &[u8]) -> Self {
        bytes.to_vec().into()
    }
}

impl FromIterator<u8> for Bytes {
    fn from_iter<I: IntoIterator<Item = u8>>(bytes: I) -> Self {
        Self(bytes.into_iter().collect())
    }
}
