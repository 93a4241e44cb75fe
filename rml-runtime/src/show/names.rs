//! The names that variables get in one text. No two that could be confused have the same.

use std::collections::{BTreeMap, BTreeSet};

use crate::Variable;

#[derive(Default)]
pub(super) struct Names {
    /// Bound variables keep their own names, and are not named by depth.
    pub(super) are_the_users: bool,
    /// By stamp: the free variables so far, and the bound ones that are in scope.
    given: BTreeMap<i64, String>,
    taken: BTreeSet<String>,
    /// For each name, the number from which it may be free with one appended.
    numbers: BTreeMap<String, usize>,
    depth: usize,
}

impl Names {
    pub(super) fn has_free(&self) -> bool {
        !self.given.is_empty()
    }

    pub(super) fn of(&mut self, variable: &Variable) -> &str {
        if !self.given.contains_key(&variable.stamp()) {
            self.give(variable, own_name(variable, "c"));
        }
        &self.given[&variable.stamp()]
    }

    /// Returns what `leave` needs.
    pub(super) fn enter(&mut self, variable: &Variable) -> (String, usize) {
        let wanted =
            if self.are_the_users { own_name(variable, "x") } else { format!("x{}", self.depth) };
        self.depth += 1;
        (wanted.clone(), self.give(variable, wanted))
    }

    pub(super) fn leave(&mut self, variable: &Variable, (wanted, number): (String, usize)) {
        self.depth -= 1;
        self.given.remove(&variable.stamp()).map(|name| self.taken.remove(&name));
        self.numbers.insert(wanted, number);
    }

    fn give(&mut self, variable: &Variable, wanted: String) -> usize {
        let separator = if wanted.ends_with(|c: char| c.is_ascii_digit()) { "_" } else { "" };
        let spelt = |number| {
            if number == 0 { wanted.clone() } else { format!("{wanted}{separator}{number}") }
        };
        let first = self.numbers.get(&wanted).copied().unwrap_or(0);
        let number = (first..).find(|&number| self.taken.insert(spelt(number))).unwrap_or(first);
        self.given.insert(variable.stamp(), spelt(number));
        self.numbers.insert(wanted, number + 1);
        first
    }
}

fn own_name(variable: &Variable, otherwise: &str) -> String {
    let name = variable.name();
    if name.is_empty() {
        otherwise.to_owned()
    } else {
        String::from_utf8_lossy(name.as_bytes()).into_owned()
    }
}
