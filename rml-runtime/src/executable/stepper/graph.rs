//! Every state that can be reached, found breadth first.

use std::collections::{HashMap, VecDeque};
use std::rc::Rc;

use super::{Stepper, Text, counted, joined, say};
use crate::text::show;
use crate::value::{List, Str};

/// Where exploring stops.
#[derive(Clone, Copy)]
pub(super) struct Bounds {
    /// The number of states whose steps are followed.
    pub(super) terms: Option<u64>,
    /// The text of all states together, which can double at each step.
    pub(super) bytes: Option<u64>,
}

#[derive(Default)]
pub(super) struct Graph {
    /// In the order of their discovery, so the starts come first.
    nodes: Vec<Node>,
    starts: usize,
    numbers: HashMap<Rc<Text>, usize>,
    bytes: u64,
    /// The bound that left states unexplored.
    cut_at: Option<String>,
}

struct Node {
    text: Rc<Text>,
    /// Set for a normal form. Any other node without steps is unexplored.
    verdict: Option<&'static str>,
    steps: Vec<(String, usize)>,
}

impl Graph {
    pub(super) fn explore<S>(stepper: &Stepper<S>, starts: Vec<S>, bounds: Bounds) -> Self {
        let mut graph = Self::default();
        let mut waiting = VecDeque::new();
        let visit = |graph: &mut Self, waiting: &mut VecDeque<_>, state: S| {
            let (number, is_new) = graph.number(stepper.text(&state));
            waiting.extend(is_new.then_some((number, state)));
            number
        };
        for start in starts {
            visit(&mut graph, &mut waiting, start);
        }
        graph.starts = graph.nodes.len();
        let mut explored = 0;
        while let Some((number, state)) = waiting.pop_front() {
            let mut steps = (stepper.steps)(&state).peekable();
            if steps.peek().is_none() {
                graph.nodes[number].verdict = Some(stepper.verdict(&state));
            } else if graph.is_within(bounds, explored) {
                explored += 1;
                for step in steps {
                    let target = visit(&mut graph, &mut waiting, step.term);
                    graph.nodes[number].steps.push((joined(&step.rules), target));
                }
            }
        }
        graph
    }

    /// The number of a state, and whether it is new.
    fn number(&mut self, text: Text) -> (usize, bool) {
        let text = Rc::new(text);
        let number = *self.numbers.entry(text.clone()).or_insert(self.nodes.len());
        let is_new = number == self.nodes.len();
        if is_new {
            let entities: usize = text.entities.iter().map(|(_, value)| value.len()).sum();
            self.bytes += (text.term.len() + entities) as u64;
            self.nodes.push(Node { text, verdict: None, steps: Vec::new() });
        }
        (number, is_new)
    }

    fn is_within(&mut self, bounds: Bounds, explored: u64) -> bool {
        if bounds.terms == Some(explored) {
            self.cut_at = Some(format!("exploring {}", counted(explored, "term")));
        } else if let Some(bytes) = bounds.bytes.filter(|&bytes| self.bytes > bytes) {
            self.cut_at = Some(format!("{} MB of terms", bytes >> 20));
        }
        self.cut_at.is_none()
    }

    /// The size of the graph and, if it was cut, a second line that says so.
    fn summary(&self) -> Vec<String> {
        let total = |count: fn(&Node) -> usize, noun| {
            counted(self.nodes.iter().map(count).sum::<usize>() as u64, noun)
        };
        let size = format!(
            "{}, {}, {}",
            total(|_| 1, "term"),
            total(|node| node.steps.len(), "step"),
            total(|node| node.verdict.is_some().into(), "normal form")
        );
        let cut = self.cut_at.as_ref().map(|bound| {
            let left = total(|node| node.is_unexplored().into(), "unexplored term");
            format!("cut after {bound} (--max-steps sets the bound); {left} may lead to more")
        });
        [size].into_iter().chain(cut).collect()
    }

    pub(super) fn list(&self) {
        for start in &self.nodes[..self.starts] {
            say(&start.text.term);
        }
        let summary = self.summary();
        say(&format!("  ==>*  {}", summary[0]));
        for node in &self.nodes {
            if let Some(verdict) = node.verdict {
                say(&format!("{verdict}: {}", node.text.term));
                node.text.say_changes_since(&self.nodes[0].text);
            }
        }
        for line in &summary[1..] {
            say(line);
        }
    }

    /// The graph as one term, which the command reads back to draw it.
    pub(super) fn export(&self) -> String {
        let text = |text: &str| Str::from(text);
        let node = |node: &Node| {
            let entities = node.text.entities.iter().map(|(name, value)| (text(name), text(value)));
            let steps = node.steps.iter().map(|(rules, target)| (text(rules), *target as i64));
            (
                text(&node.text.term),
                entities.collect::<List<_>>(),
                text(node.verdict.unwrap_or_default()),
                steps.collect::<List<_>>(),
            )
        };
        let summary: List<_> = self.summary().iter().map(|line| text(line)).collect();
        show(&(summary, self.starts as i64, self.nodes.iter().map(node).collect::<List<_>>()))
    }
}

impl Node {
    fn is_unexplored(&self) -> bool {
        self.verdict.is_none() && self.steps.is_empty()
    }
}
