//! A graph as SVG. The page's style sheet colours it, and its script reads the titles.

use super::caption::{self, Caption, Line};
use super::layout::{Extent, Layers, Layout, Link, Route};
use super::{Edge, Graph, Kind};

/// The size of a character in a node and in a label, as the style sheet sets them.
const NODE_FONT: (f64, f64) = (7.3, 15.0);
const LABEL_FONT: (f64, f64) = (6.7, 13.0);
const PADDING: f64 = 8.0;
const LABEL_INDENT: f64 = 6.0;
const LOOP_WIDTH: f64 = 30.0;
const ARROW_LENGTH: f64 = 8.0;
const PORT_SPACING: f64 = 16.0;

struct Picture<'a> {
    graph: &'a Graph,
    captions: Vec<Caption>,
    layout: Layout,
}

pub fn svg(graph: &Graph) -> String {
    let captions: Vec<_> =
        (0..graph.nodes.len()).map(|node| caption::of_node(graph, node)).collect();
    let (loops, edges): (Vec<&Edge>, Vec<&Edge>) =
        graph.edges.iter().partition(|edge| edge.from == edge.to);
    let ends: Vec<_> = edges.iter().map(|edge| (edge.from, edge.to)).collect();
    let layers = Layers::new(graph.nodes.len(), &ends);

    let mut extents: Vec<_> =
        (0..captions.len()).map(|node| node_extent(graph, node, &captions[node])).collect();
    for edge in &loops {
        let (node, label) = (&mut extents[edge.from], label_extent(&caption::of_edge(edge)));
        node.right += LOOP_WIDTH + label.right;
        node.height = node.height.max(label.height);
    }
    let (mut labels, mut links) = (Vec::new(), Vec::new());
    for (edge, is_whole) in edges.iter().zip(layers.affordable(&ends)) {
        let mut lines = caption::of_edge(edge);
        lines.extend((!is_whole).then(|| format!("to #{}", edge.to)));
        let (to, label) = (is_whole.then_some(edge.to), label_extent(&lines));
        links.push(Link { from: edge.from, to, label });
        labels.push(lines);
    }

    let picture = Picture { graph, captions, layout: Layout::new(&layers, &extents, &links) };
    let Layout { width, height, routes, .. } = &picture.layout;
    let mut parts = vec![format!(
        "<svg width=\"{width:.0}\" height=\"{height:.0}\" viewBox=\"0 0 {width:.0} {height:.0}\">\n\
         <marker id=\"arrow\" viewBox=\"0 0 8 8\" refX=\"8\" refY=\"4\" markerUnits=\"userSpaceOnUse\" \
         markerWidth=\"{ARROW_LENGTH}\" markerHeight=\"{ARROW_LENGTH}\" orient=\"auto-start-reverse\">\
         <path d=\"M0 0L8 4L0 8z\"/></marker>"
    )];
    parts.extend((0..edges.len()).map(|at| picture.edge(edges[at], &routes[at], &labels[at])));
    parts.extend(loops.iter().map(|edge| picture.self_loop(edge)));
    parts.extend((0..graph.nodes.len()).map(|node| picture.node(node)));
    parts.join("\n") + "\n</svg>"
}

fn node_extent(graph: &Graph, number: usize, caption: &Caption) -> Extent {
    let heading = [graph.nodes[number].heading(number)];
    let (width, height) = size(&[&heading[..], &caption.lines()].concat(), NODE_FONT);
    let half = (width / 2.0).ceil() + PADDING;
    Extent { left: half, right: half, height: height + PADDING }
}

fn label_extent(lines: &[String]) -> Extent {
    let (width, height) = size(lines, LABEL_FONT);
    Extent { left: 0.0, right: width.ceil(), height }
}

fn size(lines: &[String], font: (f64, f64)) -> (f64, f64) {
    let columns = lines.iter().map(|line| caption::columns(line)).max().unwrap_or(0);
    (columns as f64 * font.0, lines.len() as f64 * font.1)
}

impl Picture<'_> {
    fn node(&self, number: usize) -> String {
        let (node, slot) = (&self.graph.nodes[number], &self.layout.slots[number]);
        let Caption { term, entities } = &self.captions[number];
        let (x, y) = (slot.x - slot.extent.left, self.layout.rows[slot.row].0);
        let lines = |class, lines: Vec<String>, skipped: usize| {
            let top = y + PADDING / 2.0 + skipped as f64 * NODE_FONT.1;
            text(class, &lines, (x + PADDING, top), NODE_FONT.1)
        };
        let kind = match node.kind {
            Kind::Reducible => "",
            Kind::Value => " value",
            Kind::Stuck => " stuck",
            Kind::Normal => " normal",
            Kind::Unexplored => " unexplored",
        };
        format!(
            "<g id=\"n{number}\" class=\"node{}{kind}\"><title>{}</title>\
             <rect x=\"{x}\" y=\"{y}\" width=\"{}\" height=\"{}\"/>{}{}{}</g>",
            if node.is_start { " start" } else { "" },
            escaped(&node.full_text()),
            2.0 * slot.extent.left,
            slot.extent.height,
            lines("heading", vec![node.heading(number)], 0),
            lines("term", term.iter().map(marked).collect(), 1),
            lines("entity", entities.iter().map(marked).collect(), 1 + term.len()),
        )
    }

    fn edge(&self, edge: &Edge, route: &Route, label: &[String]) -> String {
        let Layout { slots, rows, .. } = &self.layout;
        let is_upward = route.slots[0] != edge.from;
        let first = &slots[route.slots[0]];
        let mut x = self.port(route.slots[0], &first.below, route.slots[1]);
        let mut path = format!("M{x} {}", rows[first.row].0 + first.extent.height);
        for (index, pair) in route.slots.windows(2).enumerate() {
            let next = &slots[pair[1]];
            // An arrowhead needs a straight piece to sit on.
            let straight = |has_arrow: bool| if has_arrow { ARROW_LENGTH } else { 0.0 };
            let leaves = rows[next.row - 1].1 + straight(is_upward && index == 0);
            let arrives = rows[next.row].0 - straight(!is_upward && pair[1] == edge.to);
            let (middle, next_x) =
                ((leaves + arrives) / 2.0, self.port(pair[1], &next.above, pair[0]));
            if next_x != x {
                path += &format!("V{leaves}C{x} {middle} {next_x} {middle} {next_x} {arrives}");
            }
            x = next_x;
        }
        let last = route.slots[route.slots.len() - 1];
        let overhang = if last == route.label { slots[last].extent.height } else { 0.0 };
        path += &format!("V{}", rows[slots[last].row].0 + overhang);
        let place = &slots[route.label];
        group(edge, is_upward, &path, label, (place.x + LABEL_INDENT, rows[place.row].0))
    }

    /// Where the edge to `other` meets `slot`: the edges of one side spread out in their order.
    fn port(&self, slot: usize, side: &[usize], other: usize) -> f64 {
        let slots = &self.layout.slots;
        let before = side.iter().filter(|&&rival| slots[rival].x < slots[other].x).count();
        let count = side.len() as f64;
        let spacing = PORT_SPACING.min(2.0 * slots[slot].extent.left / (count + 1.0));
        (slots[slot].x + spacing * (before as f64 - (count - 1.0) / 2.0)).round()
    }

    fn self_loop(&self, edge: &Edge) -> String {
        let (slot, label) = (&self.layout.slots[edge.from], caption::of_edge(edge));
        let (x, y) =
            (slot.x + slot.extent.left, self.layout.rows[slot.row].0 + slot.extent.height / 2.0);
        let path = format!("M{x} {}h14a10 10 0 0 1 0 20h-14", y - 10.0);
        group(edge, false, &path, &label, (x + LOOP_WIDTH, y - label_extent(&label).height / 2.0))
    }
}

fn group(edge: &Edge, is_upward: bool, path: &str, label: &[String], corner: (f64, f64)) -> String {
    format!(
        "<g class=\"edge{}\" data-from=\"{}\" data-to=\"{}\"><title>{}</title><path d=\"{path}\"/>{}</g>",
        if is_upward { " upward" } else { "" },
        edge.from,
        edge.to,
        escaped(&edge.steps.join("\n")),
        text(
            "rules",
            &Vec::from_iter(label.iter().map(|line| escaped(line))),
            corner,
            LABEL_FONT.1
        ),
    )
}

fn marked(Line { text, changed }: &Line) -> String {
    if changed.is_empty() {
        return escaped(text);
    }
    let parts = [&text[..changed.start], &text[changed.clone()], &text[changed.end..]];
    let [before, changed, after] = parts.map(escaped);
    format!("{before}<tspan>{changed}</tspan>{after}")
}

/// The lines are markup already.
fn text(class: &str, lines: &[String], (x, top): (f64, f64), pitch: f64) -> String {
    let line = |(index, line): (usize, &String)| {
        let baseline = top + (index as f64 + 0.78) * pitch;
        format!("<text class=\"{class}\" x=\"{x}\" y=\"{baseline:.0}\">{line}</text>")
    };
    lines.iter().enumerate().map(line).collect()
}

/// For the content of an element.
pub fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
