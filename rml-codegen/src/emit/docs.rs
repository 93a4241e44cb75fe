//! The `///` lines of the rules, as Rust's.

use proc_macro2::TokenStream;
use quote::quote;

/// Markdown takes what is indented this much for code.
const CODE_INDENT: usize = 4;

pub fn docs(lines: &[String]) -> TokenStream {
    // rustc refuses characters that reorder text, and a comment cannot hold a carriage return.
    let is_unfit = |c: char| {
        c.is_control() && c != '\t'
            || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
    };
    let lines = fence_figures(lines).into_iter().map(|line| line.replace(is_unfit, "\u{fffd}"));
    quote!(#(#[doc = #lines])*)
}

/// Marks each indented block as text, since rustdoc would run it as a test.
fn fence_figures(lines: &[String]) -> Vec<String> {
    let is_blank = |line: &str| line.trim().is_empty();
    let margin = lines.iter().filter(|it| !is_blank(it)).map(|it| indent(it)).min().unwrap_or(0);
    // Where the text starts in each list item that is open.
    let mut margins = vec![margin];
    let (mut fenced, mut rest) = (Vec::new(), lines);
    let mut is_in_paragraph = false;
    while let [line, ..] = rest {
        let text = line.trim_start();
        if !is_blank(line) && (!is_in_paragraph || marker_width(text).is_some()) {
            margins.retain(|&margin| margin <= indent(line));
        }
        let margin = margins.last().copied().unwrap_or(margin);
        let is_deep = |line: &str| indent(line) >= margin + CODE_INDENT;
        let fence = ["```", "~~~"].into_iter().find(|fence| text.starts_with(fence));
        let length = if !is_in_paragraph && !is_blank(line) && is_deep(line) {
            let block = rest.iter().take_while(|it| is_blank(it) || is_deep(it));
            let length =
                block.enumerate().filter(|it| !is_blank(it.1)).last().map_or(1, |it| it.0 + 1);
            let fence = format!("{:margin$}```", "");
            fenced.push(format!("{fence}text"));
            fenced.extend_from_slice(&rest[..length]);
            fenced.push(fence);
            length
        } else {
            let end = |fence| rest[1..].iter().position(|it| it.trim_start().starts_with(fence));
            let length = fence.map_or(1, |fence| end(fence).map_or(rest.len(), |end| end + 2));
            let is_rule = text.chars().all(|c| "-=_".contains(c));
            is_in_paragraph = is_in_paragraph && is_deep(line) && !is_blank(line)
                || !(is_rule || fence.is_some() || text.starts_with('#'));
            margins.extend(marker_width(text).map(|width| indent(line) + width));
            fenced.extend_from_slice(&rest[..length]);
            length
        };
        rest = &rest[length..];
    }
    fenced
}

fn indent(line: &str) -> usize {
    let blanks = line.chars().take_while(|c| matches!(c, ' ' | '\t'));
    blanks.map(|c| if c == '\t' { CODE_INDENT } else { 1 }).sum()
}

/// The width of the `- ` or `1. ` that starts a list item.
fn marker_width(text: &str) -> Option<usize> {
    let (marker, _) = text.split_once(' ')?;
    let is_number = marker.strip_suffix(['.', ')']).is_some_and(|it| it.parse::<u32>().is_ok());
    (is_number || ["-", "*", "+"].contains(&marker)).then_some(marker.len() + 1)
}
