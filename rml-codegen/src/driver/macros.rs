//! What the macros do: tokens to text, the compiler, and its messages back onto the tokens.

mod folder;
mod messages;
mod options;
mod outline;
mod place;
mod signs;
mod text;

use std::path::PathBuf;

use proc_macro2::{Group, Span, TokenStream, TokenTree};
use quote::quote;
use syn::LitStr;

use options::Settings;
use place::Place;
use text::MacroText;

use crate::base::limits;
use crate::base::source::{self, FileId, decode};
use crate::driver::passes::{self, Options, Session};
use crate::driver::runtime_path::RuntimePath;
use crate::emit::Emitter;
use crate::program::Program;
use crate::syntax::load::Input;

/// The file that follows the library.
const BODY: FileId = FileId(1);
/// How often the errors of a body without positions may change the reading of its signs.
const SIGN_REVISIONS: usize = 16;

/// `rml! { ... }` and `rml!(r#"..."#)`, written in a file in `folder`.
pub fn expand_rules(tokens: TokenStream, folder: Option<PathBuf>) -> TokenStream {
    let (Settings { options, runtime }, tokens) = match options::take(tokens, "rml") {
        Ok(taken) => taken,
        Err(expansion) => return expansion,
    };
    passes::on_large_stack(|| {
        let literal = string_argument(&tokens);
        let mut body = match literal.is_none().then(|| MacroText::new(tokens)).transpose() {
            Ok(body) => body,
            Err(error) => return error.into_compile_error(),
        };
        let whole = literal.as_ref().map_or(Span::call_site(), LitStr::span);
        let string =
            literal.map(|it| decode::with_plain_line_ends(&it.value())).unwrap_or_default();
        let text = |body: &Option<MacroText>| body.as_ref().map_or(&string, |it| &it.text).clone();
        let folder = folder.or_else(|| {
            (!place::has_position(Span::call_site()))
                .then(|| folder::of_call(&text(&body), &package_root()))?
        });
        let folders: Vec<_> = folder.into_iter().chain([package_root()]).collect();
        let callers_names = body.iter().flat_map(|body| body.callers_names(BODY)).collect();
        let options = Options { callers_names, ..options };
        let mut revisions = 0..SIGN_REVISIONS;
        loop {
            let input = Input::Text {
                name: "rml!".to_owned(),
                text: text(&body),
                folders: folders.clone(),
            };
            let mut session = Session::default();
            let program = passes::check(vec![input], &options, &mut session);
            let spans = session.diagnostics.all.iter().filter_map(|it| it.span);
            let errors = spans.filter(|span| program.is_err() && span.file == BODY).collect();
            if revisions.next().is_none()
                || !body.as_mut().is_some_and(|it| it.revise_signs(errors))
            {
                return expand(program.ok(), session, &options, &runtime, body.as_ref(), whole);
            }
        }
    })
}

/// `include_rml!("path")`.
pub fn expand_file(tokens: TokenStream) -> TokenStream {
    let (Settings { options, runtime }, tokens) = match options::take(tokens, "include_rml") {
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
        let mut session = Session::default();
        let program =
            passes::check(vec![Input::File(short.unwrap_or(full))], &options, &mut session);
        expand(program.ok(), session, &options, &runtime, None, path.span())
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
fn expand(
    program: Option<Program>,
    mut session: Session<'_>,
    options: &Options,
    runtime: &RuntimePath,
    body: Option<&MacroText>,
    whole: Span,
) -> TokenStream {
    let locate =
        |span: source::Span| body.filter(|_| span.file == BODY).and_then(|body| body.spans(span));
    let mut tokens = TokenStream::new();
    if let Some(mut program) = program {
        let is_in_rust = session.sources[BODY].path.is_none();
        // An inspector names the lines of the Rust file.
        let sources =
            program.inspection.iter_mut().flat_map(|inspection| inspection.sources.iter_mut());
        for (span, source) in sources.filter(|(span, _)| is_in_rust && span.file == BODY) {
            source.line = locate(*span)
                .map_or(whole.start().line + source.line - 1, |spans| spans.0.start().line);
            (source.file, source.path) = (whole.file(), whole.local_file());
        }
        let callers_token = body
            .map_or(Some(whole).filter(|&it| place::is_the_callers(it)), MacroText::callers_token);
        let place = Place::of_call(callers_token);
        let compiled = passes::optimise(program, options, false, &mut session.observer);
        let mut emitter = Emitter::new(&compiled).in_macro(place.as_ref().map(Place::surroundings));
        emitter.dereferenced = super::derefs::in_package(&compiled.program);
        emitter.dereferenced.extend(place.iter().flat_map(|it| it.dereferenced.clone()));
        let output = emitter.output();
        if let Some(place) = place {
            place.take(output.taken);
        }
        tokens = runtime.redirect(output.module);
        // A shim's errors mark the declaration, but to lints it remains the macro's code.
        for shim in output.shims {
            let declaration = locate(shim.span).map_or(whole, |spans| spans.0);
            let shim = respanned(shim.tokens, Span::call_site().located_at(declaration));
            tokens.extend(runtime.redirect(shim));
        }
    }
    session.diagnostics.arrange(limits::WARNINGS_IN_A_BUILD);
    for diagnostic in &session.diagnostics.all {
        tokens.extend(messages::report(diagnostic, &session.sources, &locate, whole));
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
