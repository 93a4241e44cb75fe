//! Questions about code that has been written, by which it gets fewer braces.

use proc_macro2::{Delimiter, Spacing, TokenStream, TokenTree};
use quote::quote;

pub fn arm_body(code: TokenStream) -> TokenStream {
    as_expression(&code).map_or(quote!({ #code }), |expression| quote!(#expression,))
}

/// `code` without its semicolon, if it is one jump or assignment.
pub fn as_expression(code: &TokenStream) -> Option<TokenStream> {
    let mut tokens: Vec<_> = code.clone().into_iter().collect();

    tokens.pop_if(|last| is_sign(last, ';'))?;
    let is_simple = ["return", "break", "continue"].iter().any(|word| is_word(&tokens[0], word))
        || matches!(tokens.get(1), Some(TokenTree::Punct(it)) if it.as_char() == '=' && it.spacing() == Spacing::Alone);
    (is_simple && !tokens.iter().any(|token| is_sign(token, ';')))
        .then(|| tokens.into_iter().collect())
}

pub fn is_sign(token: &TokenTree, sign: char) -> bool {
    matches!(token, TokenTree::Punct(it) if it.as_char() == sign)
}

fn is_word(token: &TokenTree, word: &str) -> bool {
    matches!(token, TokenTree::Ident(ident) if ident == word)
}

/// Whether `code` is one `if`, perhaps with `else` branches.
pub fn is_one_if(code: &TokenStream) -> bool {
    let tokens: Vec<_> = code.clone().into_iter().collect();
    let is_block = |token: &TokenTree| matches!(token, TokenTree::Group(group) if group.delimiter() == Delimiter::Brace);
    tokens.first().is_some_and(|first| is_word(first, "if"))
        && tokens.windows(2).all(|pair| !is_block(&pair[0]) || is_word(&pair[1], "else"))
}
