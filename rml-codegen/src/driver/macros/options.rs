//! The attribute that may start a macro's input.

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::{format_ident, quote};

use crate::driver::passes::Options;

/// The options, and the tokens after them. The error is what the macro expands to instead.
pub fn take(tokens: TokenStream, macro_name: &str) -> Result<(Options, TokenStream), TokenStream> {
    let trees: Vec<_> = tokens.clone().into_iter().collect();
    let [TokenTree::Punct(hash), TokenTree::Punct(bang), TokenTree::Group(attribute), rest @ ..] =
        &trees[..]
    else {
        return Ok((Options::default(), tokens));
    };
    let words: Vec<_> = attribute.stream().into_iter().collect();
    let is = |tree: &TokenTree, word: &str| tree.to_string() == word;
    let is_attribute =
        (hash.as_char(), bang.as_char(), attribute.delimiter()) == ('#', '!', Delimiter::Bracket);
    match &words[..] {
        _ if !is_attribute => return Ok((Options::default(), tokens)),
        [word] if is(word, "inspect") => {
            return Ok((
                Options { inspects: true, ..Options::default() },
                rest.iter().cloned().collect(),
            ));
        }
        // Only rustc knows the configuration, so it chooses between two calls.
        [word, TokenTree::Group(arguments)] if is(word, "cfg_attr") => {
            let mut arguments: Vec<_> = arguments.stream().into_iter().collect();
            arguments.pop_if(|last| is(last, ","));
            if let [condition @ .., comma, option] = &arguments[..]
                && is(comma, ",")
                && is(option, "inspect")
            {
                let name = format_ident!("{macro_name}");
                return Err(quote! {
                    #[cfg(#(#condition)*)] ::rml_runtime::#name! { #![inspect] #(#rest)* }
                    #[cfg(not(#(#condition)*))] ::rml_runtime::#name! { #(#rest)* }
                });
            }
        }
        _ => {}
    }
    Err(syn::Error::new(
        attribute.span(),
        "expected `#![inspect]` or `#![cfg_attr(condition, inspect)]`",
    )
    .into_compile_error())
}
