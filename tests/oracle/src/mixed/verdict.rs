//! Compares what mixed programs print.

use std::collections::BTreeMap;

/// The first two answers to one question about one term that differ.
pub fn disagreement(output: &str) -> Option<String> {
    output.split("\nterm ").find_map(|block| {
        let mut lines = block.lines();
        let term = lines.next()?;
        let mut first = BTreeMap::new();
        lines.find_map(|line| {
            let (question, answer) = (line.split_once(' ')?.0, line.split_once(": ")?.1);
            let (expected, other) = *first.entry(question).or_insert((answer, line));
            (answer != expected).then(|| format!("for {term}\n  {other}\n  {line}"))
        })
    })
}

/// The first lines in which the outputs of two copies differ.
pub fn difference(one: &str, other: &str) -> Option<String> {
    let mut term = "";
    let mut lines = one.lines().chain(["the end"]).zip(other.lines().chain(["the end"]));
    lines.find_map(|(one, other)| {
        term = one.strip_prefix("term ").unwrap_or(term);
        (one != other).then(|| format!("for {term}\n  {one}\n  {other}"))
    })
}
