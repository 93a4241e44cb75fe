//! Places in the source text of the language that the rules define.

use std::collections::BTreeMap;
use std::fmt;
use std::num::NonZeroU32;
use std::ops::Range;
use std::sync::{Mutex, MutexGuard, PoisonError};

/// A range of bytes, and perhaps the name of their file. Offsets stop at 4 GiB.
///
/// ```
/// let span = rml_runtime::Span::new(3..8).in_file("main.ml");
/// assert_eq!((span.range(), span.file()), (3..8, Some("main.ml")));
/// assert_eq!(span.to_string(), r#""main.ml":3..8"#);
/// ```
// Two fields, so that it travels in two registers, also in an `Option`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Span {
    /// The start in the upper half.
    bytes: u64,
    /// Two more than its position among the names, or one without a name.
    file: NonZeroU32,
}

/// Each name is stored once for the whole process, so that a span is `Copy` and `Send`.
struct FileNames {
    in_order: Vec<&'static str>,
    positions: BTreeMap<&'static str, u32>,
}

fn file_names() -> MutexGuard<'static, FileNames> {
    static NAMES: Mutex<FileNames> =
        Mutex::new(FileNames { in_order: Vec::new(), positions: BTreeMap::new() });
    NAMES.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Span {
    /// These bytes, of no particular file.
    pub fn new(bytes: Range<usize>) -> Self {
        let [start, end] =
            [bytes.start, bytes.end].map(|offset| u32::try_from(offset).unwrap_or(u32::MAX));
        Self { bytes: u64::from(start) << 32 | u64::from(end), file: NonZeroU32::MIN }
    }

    /// The same bytes in the file of this name. Each distinct name is kept until the process ends.
    #[must_use]
    pub fn in_file(self, name: &str) -> Self {
        let mut names = file_names();
        let position = names.positions.get(name).copied().unwrap_or_else(|| {
            let (name, position) = (&*String::leak(name.into()), names.in_order.len() as u32);
            names.in_order.push(name);
            names.positions.insert(name, position);
            position
        });
        Self { file: NonZeroU32::MIN.saturating_add(position + 1), ..self }
    }

    /// The bytes.
    pub fn range(self) -> Range<usize> {
        (self.bytes >> 32) as usize..self.bytes as u32 as usize
    }

    /// The name that [`in_file`](Self::in_file) has given it.
    pub fn file(self) -> Option<&'static str> {
        let position = self.file.get().checked_sub(2)?;
        Some(file_names().in_order[position as usize])
    }
}

impl From<Range<usize>> for Span {
    fn from(bytes: Range<usize>) -> Self {
        Self::new(bytes)
    }
}

impl From<Span> for Range<usize> {
    fn from(span: Span) -> Self {
        span.range()
    }
}

/// By file name, then start, then end.
impl Ord for Span {
    fn cmp(&self, other: &Self) -> std::cmp::Ordering {
        if self.file == other.file {
            self.bytes.cmp(&other.bytes)
        } else {
            self.file().cmp(&other.file())
        }
    }
}

impl PartialOrd for Span {
    fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
        Some(self.cmp(other))
    }
}

/// What has a span, or may have one: a node of a located datatype, or a span itself.
pub trait Spanned {
    /// The span, if there is one.
    fn span(&self) -> Option<Span>;
}

impl Spanned for Span {
    #[inline]
    fn span(&self) -> Option<Span> {
        Some(*self)
    }
}

impl<T: Spanned> Spanned for Option<T> {
    #[inline]
    fn span(&self) -> Option<Span> {
        self.as_ref()?.span()
    }
}

impl fmt::Debug for Span {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(file) = self.file() {
            write!(f, "{file:?}:")?;
        }
        self.range().fmt(f)
    }
}
