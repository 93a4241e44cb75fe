//! The graph that `rml step --graph` explored, and its pictures.

mod caption;
mod dot;
mod layout;
mod page;
mod svg;

use rml_runtime::{List, ParseError, Str};

pub use dot::dot;
pub use page::page;

pub struct Graph {
    /// Its size and, if it was cut, a second line that says so.
    summary: Vec<String>,
    /// Breadth first from the starts.
    nodes: Vec<Node>,
    edges: Vec<Edge>,
}

struct Node {
    term: String,
    entities: Vec<(String, String)>,
    is_start: bool,
    kind: Kind,
    /// The node before it on a shortest way from a start.
    parent: Option<usize>,
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Reducible,
    Value,
    Stuck,
    /// A normal form of a reduction that names no values.
    Normal,
    Unexplored,
}

/// All the steps from one node to another.
struct Edge {
    from: usize,
    to: usize,
    /// The rules of each step.
    steps: Vec<String>,
}

/// A term, its entities, what kind of normal form it is, and its steps.
type ExportedNode = (Str, List<(Str, Str)>, Str, List<(Str, i64)>);

impl Graph {
    /// Reads the line that a stepping executable exports.
    pub fn read(line: &[u8]) -> Result<Self, ParseError> {
        let (summary, starts, exported): (List<Str>, i64, List<ExportedNode>) =
            rml_runtime::parse(line)?;
        let summary = summary.iter().map(Str::to_string).collect();
        let mut graph = Self { summary, nodes: Vec::new(), edges: Vec::new() };
        for (from, (term, entities, verdict, steps)) in exported.iter().enumerate() {
            let kind = match verdict.as_bytes() {
                b"" if steps.is_empty() => Kind::Unexplored,
                b"" => Kind::Reducible,
                b"value" => Kind::Value,
                b"stuck" => Kind::Stuck,
                _ => Kind::Normal,
            };
            let entities = entities
                .iter()
                .map(|(name, value)| (name.to_string(), value.to_string()))
                .collect();
            let (term, is_start) = (term.to_string(), from < starts as usize);
            graph.nodes.push(Node { term, entities, is_start, kind, parent: None });
            graph.add_edges(from, steps);
        }
        for edge in &graph.edges {
            if !graph.nodes[edge.to].is_start {
                graph.nodes[edge.to].parent.get_or_insert(edge.from);
            }
        }
        Ok(graph)
    }

    fn add_edges(&mut self, from: usize, steps: &List<(Str, i64)>) {
        let first = self.edges.len();
        for (rules, to) in steps {
            let (rules, to) = (rules.to_string(), *to as usize);
            match self.edges[first..].iter_mut().find(|edge| edge.to == to) {
                Some(edge) if edge.steps.contains(&rules) => {}
                Some(edge) => edge.steps.push(rules),
                None => self.edges.push(Edge { from, to, steps: vec![rules] }),
            }
        }
    }
}

impl Node {
    /// The term, and a line for each entity.
    fn full_text(&self) -> String {
        let entities = self.entities.iter().map(|(name, value)| format!("\nwith {name} = {value}"));
        std::iter::once(self.term.clone()).chain(entities).collect()
    }

    /// Such as `#0 start`, so that colour is not the only sign.
    fn heading(&self, number: usize) -> String {
        let words = [self.is_start.then_some("start"), self.kind.word()];
        let words: Vec<_> = words.into_iter().flatten().collect();
        format!("#{number} {}", words.join(", ")).trim_end().to_owned()
    }
}

impl Kind {
    fn word(self) -> Option<&'static str> {
        match self {
            Self::Reducible => None,
            Self::Value => Some("value"),
            Self::Stuck => Some("stuck"),
            Self::Normal => Some("normal form"),
            Self::Unexplored => Some("not explored"),
        }
    }
}
