//! Hands out the comments of a file in order, each once, as paragraphs.

use crate::base::source::Span;

pub struct Comments<'a> {
    text: &'a str,
    /// The text, with blanks for the comments.
    code: &'a str,
    left: &'a [Span],
}

impl<'a> Comments<'a> {
    pub fn new(text: &'a str, code: &'a str, all: &'a [Span]) -> Self {
        Self { text, code, left: all }
    }

    pub fn before(&mut self, offset: u32) -> Vec<String> {
        let taken;
        (taken, self.left) = self.left.split_at(self.left.partition_point(|it| it.start < offset));
        let is_run = |a: &Span, b: &Span| {
            self.text[a.end as usize..b.start as usize].matches('\n').count() <= 1
        };
        let lines = |run: &[Span]| -> Vec<String> {
            let mut lines = Vec::new();
            let text = |span: &Span| &self.text[span.start as usize..span.end as usize];
            for alike in run.chunk_by(|a, b| text(a).starts_with("//") && text(b).starts_with("//"))
            {
                lines.extend(match text(&alike[0]) {
                    block if !block.starts_with("//") => block_lines(block),
                    _ => unindented(
                        alike.iter().map(|it| text(it).trim_start_matches('/')).collect(),
                    ),
                });
            }
            lines
        };
        taken.chunk_by(is_run).flat_map(|run| paragraphs(&lines(run))).collect()
    }

    /// Those before `start`: first those that a blank line or code parts from it, then the others.
    pub fn leading(&mut self, start: u32) -> (Vec<String>, Vec<String>) {
        let mut from = start;
        for comment in self.left[..self.left.partition_point(|it| it.start < start)].iter().rev() {
            let gap = &self.text[comment.end as usize..from as usize];
            if !gap.trim().is_empty() || gap.matches('\n').count() > 1 {
                break;
            }
            from = comment.start;
        }
        (self.before(from), self.before(start))
    }

    /// Those up to `end`, and those after it on its line if no code is between.
    pub fn through(&mut self, end: u32) -> Vec<String> {
        let rest = &self.code[end as usize..];
        self.before(end + (rest.len() - rest.trim_start_matches([' ', '\t']).len()) as u32)
    }
}

/// The lines of `(* *)` or `/* */`, without a margin of stars.
fn block_lines(comment: &str) -> Vec<String> {
    let mut lines = comment[2..comment.len() - 2].trim_matches('*').lines();
    let first = lines.next().unwrap_or_default().trim().to_owned();
    let mut rest: Vec<_> = lines.collect();
    if rest.iter().all(|line| line.trim().is_empty() || line.trim_start().starts_with('*')) {
        for line in rest.iter_mut() {
            *line = line.trim_start().trim_start_matches('*');
        }
    }
    [first].into_iter().chain(unindented(rest)).collect()
}

fn unindented(lines: Vec<&str>) -> Vec<String> {
    let indent = |line: &str| line.len() - line.trim_start_matches([' ', '\t']).len();
    let written = lines.iter().filter(|line| !line.trim().is_empty());
    let margin = written.map(|line| indent(line)).min().unwrap_or(0);
    lines.iter().map(|line| line[margin.min(indent(line))..].trim_end().to_owned()).collect()
}

/// Lines run on, except around those that are indented or start an item of a list.
fn paragraphs(lines: &[String]) -> Vec<String> {
    let is_blank = |line: &String| line.chars().all(|it| " \t*-=_#".contains(it));
    let is_indented = |line: &str| line.starts_with([' ', '\t']);
    let paragraph = |lines: &[String]| {
        let mut text = lines.first()?.trim().to_owned();
        for (previous, line) in lines.iter().zip(&lines[1..]) {
            let is_item = line.starts_with("- ") || line.starts_with("* ");
            text.push(if is_item || is_indented(line) || is_indented(previous) {
                '\n'
            } else {
                ' '
            });
            text.push_str(line.trim());
        }
        Some(text)
    };
    lines.split(is_blank).filter_map(paragraph).collect()
}
