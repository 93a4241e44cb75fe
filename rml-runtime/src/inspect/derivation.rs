//! Proof trees.

use std::collections::VecDeque;
use std::fmt;

use super::abbreviations::Abbreviations;
use super::call::Call;
use super::table::Source;
use super::value::Value;
use crate::memory::Rc;
use crate::text::Printer;

/// How a call succeeded: its conclusion, the rule, and the derivations of the premises.
///
/// `Display` writes the tree, cut to 200 calls or to the precision: `{:.1000}`.
#[derive(Clone)]
pub struct Derivation(Rc<Node>);

struct Node {
    call: Call,
    /// The outputs, and then the entities.
    values: Vec<Value>,
    rule: Option<&'static Source>,
    premises: Vec<Derivation>,
    size: u64,
}

/// A line of a tree that has been cut.
pub(crate) struct Row<'a> {
    pub depth: usize,
    pub derivation: &'a Derivation,
    pub conclusion: String,
    /// How many calls above it are left out.
    pub cut: u64,
    is_last: bool,
}

impl Derivation {
    pub(super) fn new(
        call: Call,
        values: Vec<Value>,
        rule: Option<&'static Source>,
        premises: Vec<Self>,
    ) -> Self {
        Self(Rc::new(Node {
            size: size_of(&premises).saturating_add(1),
            call,
            values,
            rule,
            premises,
        }))
    }

    /// What was proved.
    pub fn call(&self) -> &Call {
        &self.0.call
    }

    /// The results.
    pub fn outputs(&self) -> &[Value] {
        &self.0.values[..self.0.values.len() - self.0.call.subject.changed.len()]
    }

    /// The rule that concluded it. `r_star` and `r_all` have none.
    pub fn rule(&self) -> Option<&'static Source> {
        self.0.rule
    }

    /// The calls among the premises, other than of built-ins, in the order in which they ran.
    pub fn premises(&self) -> &[Self] {
        &self.0.premises
    }

    /// The call and its results as rules write them, with the entities that it changed or emitted.
    pub fn conclusion(&self) -> String {
        self.text(None, &[], &mut Printer::shortening())
    }

    /// It has the inherited entities too, where they are not those of `below`.
    fn text(
        &self,
        below: Option<&Call>,
        names: &[Option<String>],
        printer: &mut Printer,
    ) -> String {
        let call = self.call();
        let conclusion = call.abbreviated(names, Some(self.outputs()), printer);
        let inherited = call
            .subject
            .given
            .iter()
            .filter(|name| !call.subject.changed.contains(name))
            .filter_map(|name| {
                let [outer, own] =
                    [below?.entity(name)?, call.entity(name)?].map(|value| value.text(printer));
                (outer != own).then(|| format!("{name} = {own}"))
            });
        let mut mentions: Vec<_> = inherited.collect();
        mentions.extend(self.changes(&mut |value| value.text(printer)));
        if mentions.is_empty() {
            conclusion
        } else {
            format!("{conclusion} with {}", mentions.join(", "))
        }
    }

    /// `name = before -> after` for each entity that has changed, and `name = value` for each that was emitted.
    pub(crate) fn changes(&self, text: &mut dyn FnMut(&Value) -> String) -> Vec<String> {
        let changed =
            self.0.call.subject.changed.iter().zip(&self.0.values[self.outputs().len()..]);
        let mention = |(name, after): (&&str, &Value)| match (
            self.call().entity(name).map(&mut *text),
            text(after),
        ) {
            (Some(before), after) => {
                (before != after).then(|| format!("{name} = {before} -> {after}"))
            }
            (None, emitted) => {
                (emitted != "[]" && emitted != "NONE").then(|| format!("{name} = {emitted}"))
            }
        };
        changed.filter_map(mention).collect()
    }

    /// The rule's name and place, to stand after the conclusion.
    pub(super) fn credit(&self) -> String {
        match self.rule().map(|rule| (rule.name(), rule.to_string())) {
            None => String::new(),
            Some((Some(name), place)) if !place.is_empty() => format!("   [{name}, {place}]"),
            Some((name, place)) => format!("   [{}]", name.unwrap_or(&place)),
        }
    }

    /// At most `most` calls, those nearest to the root, in preorder; and the definitions of the
    /// names that stand for large inputs in them.
    pub(crate) fn rows(&self, most: usize) -> (Vec<Row<'_>>, Vec<String>) {
        // For each call that is kept, the range of its premises that are.
        let (mut kept, mut waiting) = (vec![(self, 0..0)], VecDeque::from([0]));
        while let Some(index) = waiting.pop_front() {
            let (first, premises) = (kept.len(), kept[index].0.premises());
            kept.extend(
                premises.iter().take(most.saturating_sub(first)).map(|premise| (premise, 0..0)),
            );
            kept[index].1 = first..kept.len();
            waiting.extend(first..kept.len());
        }
        let mut abbreviations = Abbreviations::default();
        let large: Vec<_> = kept.iter().map(|(it, _)| abbreviations.find(it.call())).collect();
        for ((_, premises), own) in kept.iter().zip(&large) {
            for premise in &large[premises.clone()] {
                abbreviations.compare(own, premise);
            }
        }
        let (mut rows, mut printer, mut waiting) =
            (Vec::new(), Printer::shortening(), vec![(0, 0, None, true)]);
        while let Some((index, depth, below, is_last)) = waiting.pop() {
            let (derivation, shown) = kept[index].clone();
            let inputs = large[index].iter().zip(derivation.call().inputs());
            let names: Vec<_> =
                inputs.map(|(&it, input)| abbreviations.name(it?, input, &mut printer)).collect();
            let (conclusion, cut) = (
                derivation.text(below, &names, &mut printer),
                size_of(&derivation.premises()[shown.len()..]),
            );
            rows.push(Row { depth, derivation, conclusion, cut, is_last });
            waiting.extend(
                shown.clone().rev().map(|index| {
                    (index, depth + 1, Some(derivation.call()), index + 1 == shown.end)
                }),
            );
        }
        (rows, abbreviations.definitions)
    }
}

fn size_of(derivations: &[Derivation]) -> u64 {
    derivations.iter().fold(0, |size, derivation| size.saturating_add(derivation.0.size))
}

impl fmt::Display for Derivation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Tree(self, f.precision().unwrap_or(200)).fmt(f)
    }
}

/// A derivation, and the most calls of it to write.
pub(crate) struct Tree<'a>(pub &'a Derivation, pub usize);

impl fmt::Display for Tree<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const DEEPEST: usize = 40;
        let ((rows, definitions), size) = (self.0.rows(self.1), self.0.0.size);
        // For each level above the root, whether a later premise stands on it.
        let mut is_open = Vec::new();
        for Row { depth, derivation, conclusion, cut, is_last } in &rows {
            is_open.truncate(depth.saturating_sub(1));
            if *depth > 0 {
                writeln!(f)?;
                for &is_open in is_open.iter().take(DEEPEST) {
                    f.write_str(if is_open { "│  " } else { "   " })?;
                }
                if *depth > DEEPEST + 1 {
                    write!(f, "[{depth}] ")?;
                }
                f.write_str(if *is_last { "└─ " } else { "├─ " })?;
                is_open.push(!is_last);
            }
            write!(f, "{conclusion}{}", derivation.credit())?;
            if *cut > 0 {
                write!(f, "   (+{cut} cut)")?;
            }
        }
        for definition in definitions {
            write!(f, "\nwhere {definition}")?;
        }
        if size > rows.len() as u64 {
            write!(f, "\nnote: the tree is cut to {} of its {size} calls", rows.len())?;
        }
        Ok(())
    }
}

impl fmt::Debug for Derivation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
