//! What the macros do: tokens to text, the compiler, and its messages back onto the tokens.

mod options;
mod text;

use std::path::PathBuf;

use proc_macro2::{Group, Span, TokenStream, TokenTree};
use quote::{quote, quote_spanned};
use syn::LitStr;

use text::MacroText;

use crate::base::diagnostic::{Diagnostic, Severity};
use crate::base::limits;
use crate::base::source::{self, FileId, decode};
use crate::driver::passes::{self, Options, Session};
use crate::emit::Emitter;
use crate::syntax::load::Input;

/// The file that follows the library.
const BODY: FileId = FileId(1);

/// `rml! { ... }` and `rml!(r#"..."#)`, written in a file in `folder`.
pub fn expand_rules(tokens: TokenStream, folder: Option<PathBuf>) -> TokenStream {
    let (options, tokens) = match options::take(tokens, "rml") {
        Ok(taken) => taken,
        Err(expansion) => return expansion,
    };
    passes::on_large_stack(|| {
        let folders = folder.into_iter().chain([package_root()]).collect();
        let input = |text| Input::Text { name: "rml!".to_owned(), text, folders };
        match string_argument(&tokens) {
            Some(literal) => expand(
                input(decode::with_plain_line_ends(&literal.value())),
                &options,
                None,
                literal.span(),
            ),
            None => match MacroText::new(tokens) {
                Ok(body) => {
                    expand(input(body.text.clone()), &options, Some(&body), Span::call_site())
                }
                Err(error) => error.into_compile_error(),
            },
        }
    })
}

/// `include_rml!("path")`.
pub fn expand_file(tokens: TokenStream) -> TokenStream {
    let (options, tokens) = match options::take(tokens, "include_rml") {
        Ok(taken) => taken,
        Err(expansion) => return expansion,
    };
    let Some(path) = string_argument(&tokens) else {
        return syn::Error::new(
            Span::call_site(),
            "expected the path of a file, as one string literal",
        )
        .into_compile_error();
    };
    // Cargo runs rustc in the workspace's root; paths from there are short, and are what rustc itself prints.
    let full = package_root().join(path.value());
    let short = std::env::current_dir()
        .ok()
        .and_then(|here| Some(full.strip_prefix(here).ok()?.to_owned()));
    passes::on_large_stack(|| {
        expand(Input::File(short.unwrap_or(full)), &options, None, path.span())
    })
}

fn package_root() -> PathBuf {
    std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default().into()
}

fn string_argument(tokens: &TokenStream) -> Option<LitStr> {
    let mut trees = tokens.clone().into_iter();
    match (trees.next()?, trees.next()) {
        (TokenTree::Group(group), None) if group.delimiter() == proc_macro2::Delimiter::None => {
            string_argument(&group.stream())
        }
        (TokenTree::Literal(literal), None) => syn::parse2(TokenTree::Literal(literal).into()).ok(),
        _ => None,
    }
}

/// What has no token of its own is reported at `whole`.
fn expand(input: Input, options: &Options, body: Option<&MacroText>, whole: Span) -> TokenStream {
    let (is_in_rust, mut session) = (matches!(input, Input::Text { .. }), Session::default());
    let program = passes::check(vec![input], options, &mut session);
    let locate =
        |span: source::Span| body.filter(|_| span.file == BODY).and_then(|body| body.spans(span));
    let mut tokens = TokenStream::new();
    if let Ok(mut program) = program {
        // An inspector names the lines of the Rust file.
        let sources =
            program.inspection.iter_mut().flat_map(|inspection| inspection.sources.iter_mut());
        for (span, source) in sources.filter(|(span, _)| is_in_rust && span.file == BODY) {
            source.line = locate(*span)
                .map_or(whole.start().line + source.line - 1, |spans| spans.0.start().line);
            (source.file, source.path) = (whole.file(), whole.local_file());
        }
        let output =
            Emitter::new(&passes::optimise(program, options, false, &mut session.observer))
                .output();
        tokens = output.module;
        tokens.extend(
            output.shims.into_iter().map(|shim| {
                respanned(shim.tokens, locate(shim.span).map_or(whole, |spans| spans.0))
            }),
        );
    }
    session.diagnostics.arrange(limits::WARNINGS_IN_A_BUILD);
    for diagnostic in &session.diagnostics.all {
        tokens.extend(match diagnostic.span.and_then(locate) {
            Some(spans) => at_tokens(diagnostic, spans, &session, &locate),
            None => {
                let text = diagnostic.render(&session.sources, false);
                message(
                    diagnostic.severity,
                    text.trim_start_matches("error: ").trim_start_matches("warning"),
                    (whole, whole),
                )
            }
        });
    }
    // Including a file is how a macro tells rustc that it depends on it.
    let paths = session.sources.values().filter_map(|file| {
        std::path::absolute(file.path.as_ref()?).ok()?.into_os_string().into_string().ok()
    });
    tokens.extend(paths.map(|path| {
        quote!(
            const _: &[u8] = ::core::include_bytes!(#path);
        )
    }));
    tokens
}

type Spans = (Span, Span);

fn at_tokens(
    diagnostic: &Diagnostic,
    spans: Spans,
    session: &Session<'_>,
    locate: &dyn Fn(source::Span) -> Option<Spans>,
) -> TokenStream {
    let mut text = diagnostic.message.clone();
    if let Severity::Warning(lint) = diagnostic.severity {
        text = format!("[{}]: {text}", lint.name());
    }
    text.extend((!diagnostic.label.is_empty()).then(|| format!(": {}", diagnostic.label)));
    text.extend(diagnostic.help.iter().map(|help| format!("\nhelp: {help}")));
    let mut notes = TokenStream::new();
    for (span, note) in &diagnostic.notes {
        match locate(*span) {
            Some(spans) => {
                notes.extend(message(diagnostic.severity, &format!("note: {note}"), spans))
            }
            None => {
                text += &format!(
                    "\nnote: {note}: {}",
                    session.sources[span.file].location(span.start as usize)
                )
            }
        }
    }
    let mut tokens = message(diagnostic.severity, &text, spans);
    tokens.extend(notes);
    tokens
}

fn message(severity: Severity, text: &str, (first, last): Spans) -> TokenStream {
    if severity == Severity::Error {
        let (path, arguments) =
            (quote_spanned!(first=> ::core::compile_error!), quote_spanned!(last=> { #text }));
        return quote!(#path #arguments);
    }
    // Stable Rust gives a macro no way to warn but to use something deprecated.
    let usage = quote_spanned!(first=> RML_WARNING);
    quote!(const _: () = { #[deprecated(note = #text)] const RML_WARNING: () = (); #usage };)
}

fn respanned(tokens: TokenStream, span: Span) -> TokenStream {
    let respan = |mut tree: TokenTree| {
        if let TokenTree::Group(group) = &tree {
            tree = Group::new(group.delimiter(), respanned(group.stream(), span)).into();
        }
        tree.set_span(span);
        tree
    };
    tokens.into_iter().map(respan).collect()
}
