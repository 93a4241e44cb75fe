//! Messages that point into the text of a program.

use std::ops::Range;

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};

/// UTF-8, with any other byte taken as Latin-1.
pub(crate) fn decoded(bytes: &[u8]) -> String {
    let chunks = bytes.utf8_chunks();
    chunks
        .flat_map(|it| it.valid().chars().chain(it.invalid().iter().map(|&byte| byte.into())))
        .collect()
}

/// The line and the column of an offset.
pub(crate) fn place(text: &[u8], offset: usize) -> (usize, usize) {
    let before = decoded(&text[..offset]);
    let column = before.chars().rev().take_while(|&c| c != '\n').count();
    (before.matches('\n').count() + 1, column + 1)
}

/// `FILE:LINE:COLUMN: KIND: MESSAGE`, and then the source with carets under the bytes.
pub fn render(file: &str, text: &[u8], bytes: Range<usize>, kind: &str, message: &str) -> String {
    let (line, column) = place(text, bytes.start);
    let [start, end] = [bytes.start, bytes.end].map(|offset| decoded(&text[..offset]).len());
    let level = Level::ERROR.with_name(format!("{file}:{line}:{column}: {kind}"));
    let snippet =
        Snippet::source(decoded(text)).annotation(AnnotationKind::Primary.span(start..end));
    Renderer::plain().render(&[level.primary_title(message).element(snippet)])
}
