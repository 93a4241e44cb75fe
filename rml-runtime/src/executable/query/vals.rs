//! The names of vals in what someone has typed.

use std::ops::Range;

use super::anything::outside_strings;
use super::is_in_name;
use crate::executable::snippet::Flaw;

/// The name of a val, and its text.
pub type Val = (&'static str, fn() -> String);

/// Reads `typed` with the text of each val for its name, from the offset `start` on. A flaw has its
/// place in `typed`. A bound variable hides a val.
pub(in crate::executable) fn read_with_vals<T>(
    typed: &str,
    start: usize,
    vals: &[Val],
    read: impl FnOnce(&str) -> Result<T, Flaw>,
) -> Result<T, Flaw> {
    let vals: Vec<_> = vals.iter().filter(|val| !typed.contains(&format!("|{}|", val.0))).collect();
    let (mut text, mut copied) = (String::new(), 0);
    // Where each name stands in `typed`, and its value in `text`.
    let mut replaced: Vec<(Range<usize>, Range<usize>)> = Vec::new();
    for (at, _) in outside_strings(typed) {
        if at < start || typed[..at].ends_with(is_in_name) {
            continue;
        }
        let word = typed[at..].split(|c| !is_in_name(c)).next().unwrap_or_default();
        if let Some((_, value)) = vals.iter().find(|val| val.0 == word) {
            text += &typed[copied..at];
            let (value, from) = (value(), text.len());
            text += &if value.starts_with('(') { value } else { format!("({value})") };
            copied = at + word.len();
            replaced.push((at..copied, from..text.len()));
        }
    }
    read(&(text + &typed[copied..])).map_err(|Flaw { at, message }| {
        match replaced.into_iter().rfind(|(_, value)| value.start <= at) {
            None => Flaw { at, message },
            Some((name, value)) if at < value.end => Flaw {
                at: name.start,
                message: format!("{message} in the value of `{}`", &typed[name]),
            },
            Some((name, value)) => Flaw { at: name.end + at - value.end, message },
        }
    })
}
