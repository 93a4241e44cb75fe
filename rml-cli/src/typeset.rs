//! Formulas in LaTeX and HTML, for `rml doc` and for derivations.

pub mod html;
pub mod latex;
pub mod lines;

use std::path::Path;

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum Format {
    Latex,
    Html,
}

impl Format {
    pub fn of(output: &Path) -> Option<Self> {
        match output.extension()?.to_ascii_lowercase().to_str()? {
            "tex" => Some(Self::Latex),
            "html" | "htm" => Some(Self::Html),
            _ => None,
        }
    }
}

/// The spans of a comment, and for each whether it stands between backticks.
fn code_spans(comment: &str) -> Vec<(&str, bool)> {
    let parts: Vec<_> = comment.split('`').collect();
    let is_paired =
        parts.len() % 2 == 1 && parts.iter().skip(1).step_by(2).all(|code| !code.is_empty());
    match is_paired {
        true => parts.into_iter().zip([false, true].into_iter().cycle()).collect(),
        false => vec![(comment, false)],
    }
}
