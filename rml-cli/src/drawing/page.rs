//! A graph as one page of HTML that needs no other file.

use super::Graph;
use super::svg::{escaped, svg};

pub fn page(graph: &Graph, title: &str) -> String {
    let classes = ["size", "cut"];
    let line = |(class, line): (_, &String)| format!("<p class=\"{class}\">{}</p>", escaped(line));
    format!(
        include_str!("page.html"),
        title = escaped(title),
        summary = classes.into_iter().zip(&graph.summary).map(line).collect::<String>(),
        picture = svg(graph),
        style = include_str!("page.css"),
        script = include_str!("page.js"),
    )
}
