//! A derivation as a page whose subtrees fold.

use super::{Derivation, calls};
use crate::typeset::html::{self, escaped, formula, prose, rule_name};

/// In ems.
const WIDTH: f32 = 50.0;
/// Browsers nest elements only so deep. A deeper subtree gets a name and stands apart.
const DEEPEST: usize = 30;
/// Up to this many nodes, the page starts as a proof tree and not as an outline.
const LARGEST_TREE: usize = 12;
/// About so many nodes are unfolded at first.
const MOST_UNFOLDED: usize = 200;

struct Writer<'a> {
    derivation: &'a Derivation,
    /// Nodes above this depth start unfolded.
    unfolded: usize,
    /// The roots of the parts: the whole, then those with a name.
    parts: Vec<usize>,
    html: String,
}

pub fn page(derivation: &Derivation, title: &str) -> String {
    let mut depths: Vec<_> = derivation.nodes.iter().map(|node| node.depth).collect();
    depths.sort_unstable();
    let unfolded = depths.get(MOST_UNFOLDED).map_or(usize::MAX, |&depth| depth.max(2) - 1);
    let mut writer = Writer { derivation, unfolded, parts: vec![0], html: String::new() };
    let mut number = 0;
    while let Some(&root) = writer.parts.get(number) {
        if number > 0 {
            writer.html += &format!(
                "<h2 id=\"d{number}\"><a href=\"#use{number}\">{}</a></h2>\n",
                name(number)
            );
        }
        writer.html += "<section>\n";
        writer.node(root, 0);
        writer.html += "</section>\n";
        number += 1;
    }
    for definition in &derivation.definitions {
        writer.html += &format!("<div class=\"line\">where {}</div>\n", formula(definition, WIDTH));
    }
    let note =
        derivation.note_on_cuts().map(|note| format!("<p class=\"cut\">{}</p>", prose(&note)));
    let body = format!(
        include_str!("body.html"),
        title = escaped(title),
        checked = if derivation.nodes.len() <= LARGEST_TREE { " checked" } else { "" },
        note = note.unwrap_or_default(),
        trees = writer.html,
    );
    html::page(title, include_str!("derivation.css"), &body)
}

impl Writer<'_> {
    fn node(&mut self, index: usize, depth: usize) {
        let node = &self.derivation.nodes[index];
        let conclusion = formula(&node.conclusion, WIDTH);
        let (place, rule) =
            (escaped(&node.place), node.rule.as_deref().map(rule_name).unwrap_or_default());
        let line = |label| format!("{conclusion} <span class=\"label\">{label}</span>");
        let in_file = place.rsplit(std::path::is_separator).next().unwrap_or_default();
        let labelled = line(format!("{rule} <small>{in_file}</small>"));
        self.html += &format!("<div class=\"node\" title=\"{place}\">");
        if node.premises.is_empty() && node.cut == 0 {
            self.html += &format!("<div class=\"line\">{labelled}</div>");
        } else if depth == DEEPEST {
            let number = self.parts.len();
            self.parts.push(index);
            let link = format!("<a id=\"use{number}\" href=\"#d{number}\">by {}</a>", name(number));
            self.html += &format!("<div class=\"line\">{}</div>", line(link));
        } else {
            let open = if node.depth < self.unfolded || depth == 0 { " open" } else { "" };
            self.html +=
                &format!("<details{open}><summary class=\"line\">{labelled}</summary></details>\n");
            self.html += "<div class=\"premises\">\n";
            for &premise in &node.premises {
                self.node(premise, depth + 1);
            }
            if node.cut > 0 {
                self.html += &format!("<div class=\"cut\">⋮ {} cut</div>\n", calls(node.cut));
            }
            self.html += "</div>";
        }
        self.html += "</div>\n";
    }
}

fn name(number: usize) -> String {
    format!("<var>D</var><sub>{number}</sub>")
}
