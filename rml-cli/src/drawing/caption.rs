//! The few short lines that stand for a term or a step in a picture.

use std::ops::Range;

use super::{Edge, Graph};

const TERM_COLUMNS: usize = 40;
const RULE_COLUMNS: usize = 24;
/// How many characters are kept of a term, of an entity and of a step's rules.
const TERM_LENGTH: usize = 150;
const ENTITY_LENGTH: usize = 75;
const RULES_LENGTH: usize = 64;
const STEPS_SHOWN: usize = 3;
const LONGEST_WORD: usize = 12;

pub struct Caption {
    pub term: Vec<Line>,
    /// Those that are not as they were at the start.
    pub entities: Vec<Line>,
}

pub struct Line {
    pub text: String,
    /// The bytes that the step from the node's parent changed.
    pub changed: Range<usize>,
}

impl Caption {
    pub fn lines(&self) -> Vec<String> {
        self.term.iter().chain(&self.entities).map(|line| line.text.clone()).collect()
    }
}

pub fn of_node(graph: &Graph, number: usize) -> Caption {
    let node = &graph.nodes[number];
    let parent = &graph.nodes[node.parent.unwrap_or(number)];
    let mut entities = Vec::new();
    for (entity, earlier) in node.entities.iter().zip(&parent.entities) {
        if !graph.nodes[0].entities.contains(entity) {
            let [now, before] = [entity, earlier].map(|(name, value)| format!("{name} = {value}"));
            entities.extend(wrap(&shorten(&now, &before, ENTITY_LENGTH), TERM_COLUMNS));
        }
    }
    Caption { term: wrap(&shorten(&node.term, &parent.term, TERM_LENGTH), TERM_COLUMNS), entities }
}

pub fn of_edge(edge: &Edge) -> Vec<String> {
    let shown = edge.steps.iter().take(STEPS_SHOWN);
    let lines = shown.flat_map(|rules| wrap(&shorten(rules, rules, RULES_LENGTH), RULE_COLUMNS));
    let hidden = edge.steps.len().saturating_sub(STEPS_SHOWN);
    lines.map(|line| line.text).chain((hidden > 0).then(|| format!("and {hidden} more"))).collect()
}

/// The width in a font of fixed pitch, at most.
pub fn columns(text: &str) -> usize {
    text.chars().map(character_columns).sum()
}

fn character_columns(character: char) -> usize {
    let may_be_wide = matches!(character, '\u{1100}'..'\u{1200}' | '\u{2600}'..);
    1 + usize::from(may_be_wide)
}

/// The characters between what `text` and `earlier` begin and end with, in whole words.
fn difference(text: &[char], earlier: &str) -> Range<usize> {
    let earlier: Vec<char> = earlier.chars().collect();
    if text == earlier {
        return 0..0;
    }
    let start = text.iter().zip(&earlier).take_while(|(a, b)| a == b).count();
    let from_the_end = text[start..].iter().rev().zip(earlier[start..].iter().rev());
    let end = text.len() - from_the_end.take_while(|(a, b)| a == b).count();
    let is_in_word = |character: &&char| character.is_alphanumeric();
    let before = text[..start].iter().rev().take(LONGEST_WORD).take_while(is_in_word).count();
    start - before..end + text[end..].iter().take(LONGEST_WORD).take_while(is_in_word).count()
}

/// Keeps the beginning and the place where `text` departs from `earlier`: the terms of
/// a graph are much alike, and their beginnings alone would all look the same.
fn shorten(text: &str, earlier: &str, length: usize) -> Line {
    let text: Vec<char> = text.chars().collect();
    let change = difference(&text, earlier);
    let head = length / 5;
    let (head, start) = if text.len() <= length || change.start + 2 * head <= length {
        (0, 0)
    } else {
        (head, (change.start - head).min(text.len() - (length - head)))
    };
    let kept = &text[start..text.len().min(start + length - head)];
    let mut short = String::from_iter(&text[..head]) + if head > 0 { " … " } else { "" };
    let offset = |index: usize| {
        short.len() + kept.iter().take(index - start).map(|c| c.len_utf8()).sum::<usize>()
    };
    let changed = offset(change.start)..offset(change.end);
    short.extend(kept);
    short += if start + kept.len() < text.len() { "…" } else { "" };
    Line { text: short, changed }
}

/// Breaks after a comma or a space if it can, and else after a bracket.
fn wrap(whole: &Line, limit: usize) -> Vec<Line> {
    let (mut lines, mut rest) = (Vec::new(), whole.text.as_str());
    while !rest.is_empty() {
        let mut used = 0;
        let overflow = rest.char_indices().find(|&(_, character)| {
            used += character_columns(character);
            used > limit
        });
        let end = overflow.map_or(rest.len(), |(end, _)| {
            let after = |marks: [char; 2]| rest[..end].rfind(marks).filter(|&at| at > end / 3);
            after([',', ' ']).or_else(|| after(['(', '['])).map_or(end, |at| at + 1)
        });
        let (text, start) = (rest[..end].trim_end().to_owned(), whole.text.len() - rest.len());
        let within = |offset: usize| offset.saturating_sub(start).min(text.len());
        lines.push(Line { changed: within(whole.changed.start)..within(whole.changed.end), text });
        rest = rest[end..].trim_start();
    }
    lines
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_shortened_term_shows_its_change_wherever_it_is() {
        let earlier = "→, ".repeat(100);
        for place in 0..=100 {
            let text = format!("{}X{}", "→, ".repeat(place), "→, ".repeat(100 - place));
            let lines = wrap(&shorten(&text, &earlier, 100), 40);
            let changed: String =
                lines.iter().map(|line| &line.text[line.changed.clone()]).collect();
            assert_eq!((changed.as_str(), lines.len()), ("X", 3), "{place}");
        }
    }

    #[test]
    fn lines_break_between_fields_and_wide_characters_count_twice() {
        let lines = |text, limit| {
            Vec::from_iter(wrap(&shorten(text, text, 99), limit).into_iter().map(|line| line.text))
        };
        assert_eq!(lines("App(Var(1), Lam(2))", 14), ["App(Var(1),", "Lam(2))"]);
        assert_eq!(lines("語語語語語", 4), ["語語", "語語", "語"]);
    }
}
