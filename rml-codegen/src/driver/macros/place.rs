//! Where a call stands. Rust does not tell a macro, so this reads the file that holds the call.
//!
//! A wrong answer does little harm: it decides only which names give way to others, and how an
//! extern type is reached.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::sync::{Mutex, PoisonError};

use proc_macro2::{LineColumn, Span};

use super::outline::{Block, block_at};
use crate::driver::derefs;
use crate::emit::{Surroundings, TakenNames};

/// A file, and the offset at which a module or a block starts in it.
type Key = (PathBuf, usize);

/// The names that calls have taken. rustc expands those of one crate in one process.
static CALLS: Mutex<Vec<(Key, TakenNames)>> = Mutex::new(Vec::new());

pub struct Place {
    file: PathBuf,
    block: Block,
    /// The file may lie outside any package.
    pub dereferenced: BTreeSet<String>,
}

impl Place {
    /// A call in a `macro_rules!` stands where that is used, which a token of its caller shows.
    pub fn of_call(callers_token: Option<Span>) -> Option<Self> {
        let own = Self::of(Span::call_site())?;
        callers_token.filter(|_| own.block.is_in_macro_rules).and_then(Self::of).or(Some(own))
    }

    fn of(span: Span) -> Option<Self> {
        let file = span.local_file().filter(|_| has_position(span))?;
        let text = std::fs::read_to_string(&file).ok()?;
        let block = block_at(&text, offset(&text, span.start())?);
        Some(Self { file, block, dereferenced: derefs::in_text(&text) })
    }

    pub fn surroundings(&self) -> Surroundings {
        let calls = CALLS.lock().unwrap_or_else(PoisonError::into_inner);
        let beside =
            calls.iter().filter(|(key, _)| key.0 == self.file && key.1 == self.block.start);
        Surroundings {
            is_in_function: !self.block.is_module,
            items: self.block.items.clone(),
            taken: beside.flat_map(|(_, taken)| taken.exports.clone()).collect(),
            wrappers: calls.iter().map(|(_, taken)| taken.wrapper.clone()).collect(),
        }
    }

    pub fn take(self, names: TakenNames) {
        let mut calls = CALLS.lock().unwrap_or_else(PoisonError::into_inner);
        calls.push(((self.file, self.block.start), names));
    }
}

/// rust-analyzer gives every token the same empty place.
pub fn has_position(span: Span) -> bool {
    span.start() != span.end()
}

/// Whether a token was written outside the call, and came into it through a `macro_rules!`.
pub fn is_the_callers(token: Span) -> bool {
    let call = Span::call_site();
    let is_inside = || (call.start()..call.end()).contains(&token.start());
    has_position(call) && !(is_inside() && token.file() == call.file())
}

fn offset(text: &str, LineColumn { line, column }: LineColumn) -> Option<usize> {
    let start: usize = text.split_inclusive('\n').take(line.checked_sub(1)?).map(str::len).sum();
    Some(start + text[start..].char_indices().nth(column)?.0)
}
