//! The attributes that may start a macro's input.

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::{format_ident, quote};

use crate::driver::passes::Options;
use crate::driver::runtime_path::{self, RuntimePath};

pub struct Settings {
    pub options: Options,
    /// Kept as tokens, since it may be a `$crate`.
    pub runtime: RuntimePath,
}

/// The settings, and the tokens after them. The error is what the macro expands to instead.
pub fn take(tokens: TokenStream, macro_name: &str) -> Result<(Settings, TokenStream), TokenStream> {
    let trees: Vec<_> = tokens.into_iter().collect();
    let (mut rest, mut options) = (&trees[..], Options::default());
    let (mut runtime, mut inspection_condition) = (None, None);
    while let [
        TokenTree::Punct(hash),
        TokenTree::Punct(bang),
        TokenTree::Group(attribute),
        after @ ..,
    ] = rest
        && (hash.as_char(), bang.as_char(), attribute.delimiter()) == ('#', '!', Delimiter::Bracket)
    {
        let refuse = |message| syn::Error::new(attribute.span(), message).into_compile_error();
        match &Vec::from_iter(attribute.stream())[..] {
            [word] if is(word, "inspect") => options.inspects = true,
            [word, equals, path @ ..] if is(word, "runtime") && is(equals, "=") => {
                let path = RuntimePath::new(path.iter().cloned().collect());
                runtime = Some(path.ok_or_else(|| refuse(runtime_path::EXPECTED))?);
            }
            words => {
                let expected = "expected `#![inspect]`, `#![cfg_attr(condition, inspect)]` or `#![runtime = path]`";
                inspection_condition = Some(condition(words).ok_or_else(|| refuse(expected))?);
            }
        }
        rest = after;
    }
    let runtime = runtime
        .or_else(|| RuntimePath::parse(&runtime_path::renamed_dependency()?))
        .unwrap_or_default();
    // Only rustc knows the configuration, so it chooses between two calls.
    if let Some(condition) = inspection_condition.filter(|_| !options.inspects) {
        let (name, path) = (format_ident!("{macro_name}"), runtime.redirect(quote!(::rml_runtime)));
        return Err(quote! {
            #[cfg(#condition)] #path::#name! { #![runtime = #path] #![inspect] #(#rest)* }
            #[cfg(not(#condition))] #path::#name! { #![runtime = #path] #(#rest)* }
        });
    }
    Ok((Settings { options, runtime }, rest.iter().cloned().collect()))
}

fn is(tree: &TokenTree, word: &str) -> bool {
    tree.to_string() == word
}

/// That of `cfg_attr(condition, inspect)`.
fn condition(words: &[TokenTree]) -> Option<TokenStream> {
    let [word, TokenTree::Group(arguments)] = words else { return None };
    let mut arguments = Vec::from_iter(arguments.stream());
    arguments.pop_if(|last| is(last, ","));
    let [condition @ .., comma, option] = &arguments[..] else { return None };
    (is(word, "cfg_attr") && is(comma, ",") && is(option, "inspect"))
        .then(|| condition.iter().cloned().collect())
}
