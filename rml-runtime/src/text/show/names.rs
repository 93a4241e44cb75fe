//! The names that variables get in one text. No two that could be confused have the same.

use std::collections::{BTreeMap, BTreeSet};

use crate::binder::Variable;
use crate::text::read::is_name_part;

#[derive(Default)]
pub(super) struct Names {
    /// Bound variables keep their own names, and are not named by depth.
    pub(super) are_the_users: bool,
    /// By stamp: the free variables so far, and the bound ones that are in scope.
    given: BTreeMap<i64, String>,
    free: Taken,
    bound: Taken,
    depth: usize,
    /// A bound variable has hidden a constructor.
    has_clashed: bool,
}

#[derive(Default)]
struct Taken {
    names: BTreeSet<String>,
    /// For each name, the number from which it may be vacant with one appended.
    numbers: BTreeMap<String, usize>,
}

impl Names {
    pub(super) fn has_free(&self) -> bool {
        !self.given.is_empty()
    }

    /// Hears of what is written. A bound variable gives way to a constructor in its scope.
    pub(super) fn avoid(&mut self, text: &str) {
        if self.depth > 0 && text.bytes().all(is_name_part) && self.bound.names.contains(text) {
            self.has_clashed |= self.free.names.insert(text.to_owned());
        }
    }

    /// Whether the text must be written again for that.
    pub(super) fn take_clash(&mut self) -> bool {
        std::mem::take(&mut self.has_clashed)
    }

    /// A free variable does not give way to a bound one: the text is then written again.
    pub(super) fn of(&mut self, variable: &Variable) -> &str {
        self.given
            .entry(variable.stamp())
            .or_insert_with(|| self.free.take(own_name(variable, "c"), &BTreeSet::new()).0)
    }

    /// Returns what `leave` needs.
    pub(super) fn enter(&mut self, variable: &Variable) -> (String, usize) {
        let wanted = if self.are_the_users {
            readable(&own_name(variable, "x"))
        } else {
            format!("x{}", self.depth)
        };
        self.depth += 1;
        let (name, first) = self.bound.take(wanted.clone(), &self.free.names);
        self.given.insert(variable.stamp(), name);
        (wanted, first)
    }

    pub(super) fn leave(&mut self, variable: &Variable, (wanted, number): (String, usize)) {
        self.depth -= 1;
        if let Some(name) = self.given.remove(&variable.stamp()) {
            self.bound.names.remove(&name);
        }
        self.bound.numbers.insert(wanted, number);
    }
}

impl Taken {
    /// A vacant name that is not reserved, and the number at which the search began.
    fn take(&mut self, wanted: String, reserved: &BTreeSet<String>) -> (String, usize) {
        let separator = if wanted.ends_with(|c: char| c.is_ascii_digit()) { "_" } else { "" };
        let spelt = |number| {
            if number == 0 { wanted.clone() } else { format!("{wanted}{separator}{number}") }
        };
        let first = self.numbers.get(&wanted).copied().unwrap_or(0);
        let takes = |name: String| !reserved.contains(&name) && self.names.insert(name);
        let number = first + (first..).map(spelt).position(takes).unwrap_or(0);
        let name = spelt(number);
        self.numbers.insert(wanted, number + 1);
        (name, first)
    }
}

/// Rust can call a variable anything.
fn readable(name: &str) -> String {
    name.replace(|c: char| c.is_ascii() && !is_name_part(c as u8), "_")
}

fn own_name(variable: &Variable, otherwise: &str) -> String {
    let name = variable.name();
    if name.is_empty() {
        otherwise.to_owned()
    } else {
        String::from_utf8_lossy(name.as_bytes()).into_owned()
    }
}
