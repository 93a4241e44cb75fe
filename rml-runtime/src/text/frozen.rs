//! Values that can go to another thread.
//!
//! Every datatype can be shown and read, so a frozen value is its text, and needs no further trait
//! from generated code. Some marks keep what `show` loses:
//!
//! | Text | Stands for |
//! |---|---|
//! | `&3;` before a value, then `*3;` | A shared part, and each later use of it |
//! | `[a, b\|tail]` | A list whose tail is shared |
//! | `{smaller, key, value, greater}`, `{}` | A node of a map |
//! | `$7;` | A variable, by its stamp |
//! | `^3..8;` before a node | Its span |
//! | `@` | An array or an lvar. Its contents follow the whole value, after a `;`, so no part lies within itself. |
//! | `?` before an lvar | An unknown |

use std::any::TypeId;
use std::collections::BTreeMap;
use std::fmt;
use std::marker::PhantomData;
use std::sync::Arc;

use super::{Printer, Read, Reader, Show};

/// A copy of a value that is `Send` and `Sync`, and cheap to clone.
///
/// It keeps sharing, cycles, spans, binders and unknowns. Freezing and thawing take time in
/// proportion to the cells of the value, however deep it is.
///
/// ```
/// use rml_runtime::{Frozen, List, Str};
///
/// let frozen = Frozen::new(&List::from([Str::from("a"), Str::from("b")]));
/// let length = std::thread::spawn(move || frozen.thaw().len());
/// assert_eq!(length.join().unwrap(), 2);
/// ```
pub struct Frozen<T>(Arc<Image>, PhantomData<fn() -> T>);

#[derive(Default)]
pub(super) struct Image {
    pub text: String,
    /// The type of each label. A cell and what it holds start at the same place in the text.
    pub labels: Vec<TypeId>,
    /// The name of each variable, by its stamp.
    pub variables: BTreeMap<i64, Box<[u8]>>,
}

/// A value holds something that cannot be frozen.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FreezeError(&'static str);

impl<T: Show + Read> Frozen<T> {
    /// Copies `value`.
    ///
    /// # Panics
    /// Where [`try_new`](Self::try_new) gives an error.
    #[track_caller]
    pub fn new(value: &T) -> Self {
        match Self::try_new(value) {
            Ok(frozen) => frozen,
            Err(error) => panic!("{error}"),
        }
    }

    /// Copies `value`, unless it holds a relation, or an extern that is not declared `with Display, FromStr`.
    pub fn try_new(value: &T) -> Result<Self, FreezeError> {
        let image = Printer::freeze(value).map_err(FreezeError)?;
        // Only a trial tells whether all that can be shown can be read.
        match Reader::thaw::<T>(&image) {
            Ok(_) => Ok(Self(Arc::new(image), PhantomData)),
            Err(_) => Err(FreezeError("a part that cannot be read back from its text")),
        }
    }

    /// A new copy of the value. Its arrays, lvars, unknowns and free variables are new too.
    pub fn thaw(&self) -> T {
        Reader::thaw(&self.0).unwrap_or_else(|error| panic!("cannot thaw a value: {error}"))
    }
}

impl<T> Clone for Frozen<T> {
    fn clone(&self) -> Self {
        Self(self.0.clone(), PhantomData)
    }
}

impl<T: Show + Read> fmt::Debug for Frozen<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Frozen({})", super::show(&self.thaw()))
    }
}

impl fmt::Display for FreezeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "cannot freeze a value that holds {}", self.0)
    }
}

impl std::error::Error for FreezeError {}
