//! Errors and warnings, as tokens that make rustc show them.

use std::io::Write;

use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};

use crate::base::diagnostic::{Diagnostic, Severity};
use crate::base::source::{self, Sources};

/// A first and a last token.
pub type Spans = (Span, Span);

/// What `locate` has no tokens for is reported at `whole`.
pub fn report(
    diagnostic: &Diagnostic,
    sources: &Sources,
    locate: &dyn Fn(source::Span) -> Option<Spans>,
    whole: Span,
) -> TokenStream {
    let Some(spans) = diagnostic.span.and_then(locate) else {
        let text = diagnostic.render(sources, false);
        let text = text.trim_start_matches("error: ").trim_start_matches("warning");
        return message(diagnostic, text, (whole, whole));
    };
    let mut text = diagnostic.message.clone();
    if let Severity::Warning(lint) = diagnostic.severity {
        text = format!("[{}]: {text}", lint.name());
    }
    text.extend((!diagnostic.label.is_empty()).then(|| format!(": {}", diagnostic.label)));
    text.extend(diagnostic.help.iter().map(|help| format!("\nhelp: {help}")));
    let mut notes = TokenStream::new();
    for (span, note) in &diagnostic.notes {
        let place = match locate(*span) {
            Some(spans) if diagnostic.is_advisory => location(spans.0),
            Some(spans) => {
                notes.extend(message(diagnostic, &format!("note: {note}"), spans));
                continue;
            }
            None => sources[span.file].location(span.start as usize),
        };
        text += &format!("\nnote: {note}: {place}");
    }
    let mut tokens = message(diagnostic, &text, spans);
    tokens.extend(notes);
    tokens
}

fn message(diagnostic: &Diagnostic, text: &str, (first, last): Spans) -> TokenStream {
    if diagnostic.severity == Severity::Error {
        let (path, arguments) =
            (quote_spanned!(first=> ::core::compile_error!), quote_spanned!(last=> { #text }));
        return quote!(#path #arguments);
    }
    if diagnostic.is_advisory {
        // Any lint can be denied. Cargo shows what rustc prints, and repeats it for a fresh crate.
        let (heading, details) = text.split_at(text.find('\n').unwrap_or(text.len()));
        let warning = format!("warning{heading}\n --> {}{details}\n\n", location(first));
        let _ = std::io::stderr().write_all(warning.as_bytes());
        return TokenStream::new();
    }
    // Stable Rust gives a macro no way to warn but to use something deprecated.
    let usage = quote_spanned!(first=> RML_WARNING);
    quote!(const _: () = { #[deprecated(note = #text)] const RML_WARNING: () = (); #usage };)
}

fn location(span: Span) -> String {
    format!("{}:{}:{}", span.file(), span.start().line, span.start().column + 1)
}
