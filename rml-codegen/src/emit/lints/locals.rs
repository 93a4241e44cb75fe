//! The pedantic lints on the names of variables, which know what else is in scope.

use std::cell::Cell;
use std::collections::BTreeSet;

use super::Lints;

/// Clippy's limit.
const MOST_LETTERS: usize = 4;

#[derive(Default)]
pub struct LocalLints {
    has_many_letters: Cell<bool>,
    has_similar_names: Cell<bool>,
}

impl LocalLints {
    pub fn check(&self, name: &str, in_scope: &[String]) {
        let others = in_scope.iter().map(String::as_str);
        if name.len() == 1 && !self.has_many_letters.get() {
            let letters: BTreeSet<_> = others.chain([name]).filter(|it| it.len() == 1).collect();
            self.has_many_letters.set(letters.len() > MOST_LETTERS);
        } else if !self.has_similar_names.get() {
            self.has_similar_names.set(others.into_iter().any(|other| are_similar(name, other)));
        }
    }

    pub(super) fn add_to(&self, lints: &mut Lints) {
        lints.clippy("many_single_char_names", self.has_many_letters.get());
        lints.clippy("similar_names", self.has_similar_names.get());
    }
}

/// They differ in one letter, and not just by a number, an ending or a word of one letter.
fn are_similar(left: &str, right: &str) -> bool {
    let stem = |name| str::trim_end_matches(name, |c: char| c.is_ascii_digit());
    let is_numbered = stem(left) == stem(right);
    let shared = |part: fn(&str) -> Option<&str>| part(left).is_some() && part(left) == part(right);
    let differ_by_tag = shared(|it| it.get(1..).filter(|rest| rest.starts_with('_')))
        || shared(|it| it.get(..it.len() - 1).filter(|rest| rest.ends_with('_')));
    left.len().min(right.len()) >= 3
        && left.len().abs_diff(right.len()) <= 1
        && !(is_numbered || differ_by_tag || left.starts_with(right) || right.starts_with(left))
        && strsim::levenshtein(left, right) == 1
}
