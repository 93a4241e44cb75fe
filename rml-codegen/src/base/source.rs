//! Source texts, and positions in them.

pub mod decode;

use std::ops::Range;
use std::path::PathBuf;

use crate::base::ids::{Table, id};

id!(FileId);
id!(ModuleId);

impl ModuleId {
    /// The module that something is written in. Each has one file.
    pub fn of(span: Span) -> Self {
        Self(span.file.0)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    pub file: FileId,
    pub start: u32,
    pub end: u32,
}

impl Span {
    /// The place of what the compiler writes, and nothing reports.
    pub const NOWHERE: Self = Self { file: FileId(0), start: 0, end: 0 };

    pub fn new(file: FileId, bytes: Range<usize>) -> Self {
        Self { file, start: bytes.start as u32, end: bytes.end as u32 }
    }

    pub fn contains(self, inner: Self) -> bool {
        self.file == inner.file && self.start <= inner.start && inner.end <= self.end
    }

    /// From the start of this span to the end of `last`.
    pub fn to(self, last: Self) -> Self {
        Self { end: last.end.max(self.start), ..self }
    }
}

pub struct File {
    /// What messages call the file.
    pub name: String,
    /// Where it was read from; a macro's body and the library have no path.
    pub path: Option<PathBuf>,
    pub text: String,
    /// Where its imports were looked for in vain. A new file there would change the program.
    pub absent_imports: Vec<PathBuf>,
    line_starts: Vec<usize>,
}

pub type Sources = Table<FileId, File>;

impl File {
    pub fn new(name: String, path: Option<PathBuf>, text: String) -> Self {
        let breaks = text.match_indices('\n').map(|(offset, _)| offset + 1);
        let line_starts = std::iter::once(0).chain(breaks).collect();
        Self { name, path, text, absent_imports: Vec::new(), line_starts }
    }

    /// The line of the byte at `offset`, counted from 1.
    pub fn line(&self, offset: usize) -> usize {
        self.line_starts.partition_point(|&start| start <= offset)
    }

    /// The bytes of a line, without its end.
    pub fn line_bytes(&self, line: usize) -> Range<usize> {
        self.line_starts[line - 1]
            ..self.line_starts.get(line).map_or(self.text.len(), |next| next - 1)
    }

    /// `name:line:column`, with the column in characters.
    pub fn location(&self, offset: usize) -> String {
        let line = self.line(offset);
        let column = self.text[self.line_starts[line - 1]..offset].chars().count() + 1;
        format!("{}:{line}:{column}", self.name)
    }
}
