//! A graph in the language of Graphviz.

use super::{Graph, Kind, caption};

/// Graphviz refuses a quoted string of 16 kB, but joins several.
const PIECE: usize = 1000;

pub fn dot(graph: &Graph, title: &str) -> String {
    let heading: Vec<_> = [title.to_owned()].into_iter().chain(graph.summary.clone()).collect();
    let mut lines = vec![
        "digraph steps {".to_owned(),
        format!("  graph [label={}, labelloc=t, fontname=Helvetica];", quoted(&heading, "\\n")),
        "  node [shape=box, style=\"rounded,filled\", fillcolor=white, fontname=Courier, fontsize=11];"
            .to_owned(),
        "  edge [fontname=Helvetica, fontsize=10];".to_owned(),
    ];
    for (number, node) in graph.nodes.iter().enumerate() {
        let caption = caption::of_node(graph, number);
        let label = [vec![node.heading(number)], caption.lines()].concat();
        let kind = match node.kind {
            Kind::Reducible if node.is_start => ", fillcolor=\"#dfebfc\"",
            Kind::Reducible => "",
            Kind::Value => ", fillcolor=\"#dcf3e1\", peripheries=2",
            Kind::Stuck => ", fillcolor=\"#fde1de\", style=filled, color=\"#b42318\"",
            Kind::Normal => ", fillcolor=\"#fbf0cd\", peripheries=2",
            Kind::Unexplored => ", style=\"rounded,dashed\"",
        };
        let start = if node.is_start { ", penwidth=2" } else { "" };
        let (label, tooltip) = (quoted(&label, "\\l"), tooltip(&node.full_text()));
        lines.push(format!("  {number} [label={label}, tooltip={tooltip}{kind}{start}];"));
    }
    for edge in &graph.edges {
        let label: Vec<_> = caption::of_edge(edge).iter().map(|line| format!(" {line} ")).collect();
        let (label, tooltip) = (quoted(&label, "\\l"), tooltip(&edge.steps.join("\n")));
        lines.push(format!(
            "  {} -> {} [label={label}, labeltooltip={tooltip}];",
            edge.from, edge.to
        ));
    }
    lines.join("\n") + "\n}\n"
}

fn quoted(lines: &[String], line_end: &str) -> String {
    format!("\"{}\"", lines.iter().map(|line| escaped(line) + line_end).collect::<String>())
}

/// Graphviz takes the backslashes out of a tooltip twice.
fn tooltip(text: &str) -> String {
    let characters: Vec<char> = text.replace('\\', "\\\\").chars().collect();
    let piece = |piece| format!("\"{}\"", escaped(&String::from_iter(piece)).replace('\n', "\\n"));
    characters.chunks(PIECE).map(piece).collect::<Vec<_>>().join(" + ")
}

/// Graphviz reads entities of HTML even in a plain string.
fn escaped(text: &str) -> String {
    text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
}
