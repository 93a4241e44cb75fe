//! The proof tree that `rml query` exported, and its pictures.

mod conclusion;
mod html;
mod latex;

use rml_codegen::internal::document::Formula;

pub use html::page;
pub use latex::document;

/// In preorder, and never empty. A tree may be too deep to recurse over.
pub struct Derivation {
    nodes: Vec<Node>,
    /// Of the names that stand for large terms.
    definitions: Vec<Formula>,
}

struct Node {
    depth: usize,
    /// How many calls were cut away above it.
    cut: u64,
    rule: Option<String>,
    place: String,
    conclusion: Formula,
    premises: Vec<usize>,
}

impl Derivation {
    /// None unless each line is a node, at most one deeper than the last, or a definition after those.
    pub fn read(exported: &str) -> Option<Self> {
        let (mut nodes, mut ancestors) = (Vec::<Node>::new(), Vec::<usize>::new());
        let mut lines = exported.lines().peekable();
        while let Some(line) = lines.next_if(|line| line.contains('\t')) {
            let fields: Vec<_> = line.split('\t').collect();
            let [depth, cut, rule, place, conclusion] = fields[..] else { return None };
            let (depth, index) = (depth.parse().ok()?, nodes.len());
            if index > 0 || depth > 0 {
                nodes[*ancestors.get(usize::checked_sub(depth, 1)?)?].premises.push(index);
            }
            ancestors.truncate(depth);
            ancestors.push(index);
            nodes.push(Node {
                depth,
                cut: cut.parse().ok()?,
                rule: (!rule.is_empty()).then(|| rule.to_owned()),
                place: place.to_owned(),
                conclusion: conclusion::formula(conclusion),
                premises: Vec::new(),
            });
        }
        let definitions = lines.map(conclusion::formula).collect();
        (!nodes.is_empty()).then_some(Self { nodes, definitions })
    }

    fn note_on_cuts(&self) -> Option<String> {
        let cut = self.nodes.iter().map(|node| node.cut).fold(0, u64::saturating_add);
        (cut > 0).then(|| {
            let shown = calls(self.nodes.len() as u64);
            format!("This tree was cut: it shows {shown} and leaves out {cut}. `--max-nodes` shows more.")
        })
    }
}

fn calls(count: u64) -> String {
    format!("{count} call{}", if count == 1 { "" } else { "s" })
}
