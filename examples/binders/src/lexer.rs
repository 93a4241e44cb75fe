//! Splits a program of Mini-ML into words, numbers and symbols.

#[derive(Clone, Copy)]
pub struct Token<'a> {
    /// Empty at the end of the program.
    pub text: &'a str,
    /// Where it starts, in characters from 1.
    pub position: usize,
}

/// Any character is a token, so it is the parser that rejects a stray one.
pub fn tokens(program: &str) -> Vec<Token<'_>> {
    let is_word = |c: char| c.is_alphanumeric() || c == '_';
    let mut tokens = Vec::new();
    let (mut rest, mut position) = (program, 1);
    while let Some(first) = rest.chars().next() {
        let length = if is_word(first) {
            rest.find(|c| !is_word(c)).unwrap_or(rest.len())
        } else if ["=>", "==", "!=", "::"].iter().any(|symbol| rest.starts_with(symbol)) {
            2
        } else {
            first.len_utf8()
        };
        let (text, after) = rest.split_at(length);
        if !first.is_whitespace() {
            tokens.push(Token { text, position });
        }
        (rest, position) = (after, position + text.chars().count());
    }
    tokens.push(Token { text: "", position });
    tokens
}
