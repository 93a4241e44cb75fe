//! From bytes to tokens.

use winnow::combinator::{alt, opt};
use winnow::prelude::*;
use winnow::stream::{LocatingSlice, Location};
use winnow::token::{any, one_of, take_while};

use super::literals::{character, number, string};
use super::{Parsed, fatal};
use crate::syntax::Constant;

pub type Text<'t> = LocatingSlice<&'t [u8]>;

#[derive(Clone, Debug)]
pub struct Token<'t> {
    pub kind: Kind,
    /// Empty for a literal and at the end.
    pub spelling: &'t str,
    pub offset: usize,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Kind {
    Name,
    /// A keyword, an operator or punctuation.
    Symbol,
    Literal(Constant),
    End,
}

const KEYWORDS: &str = "and as asr begin do done downto else end exception false for fun function \
    if in land let lor lsl lsr lxor match mod mutable of or prefix rec then to true try type when \
    where while with _";

/// The last token is `End`.
pub fn lex(text: &[u8]) -> Parsed<Vec<Token<'_>>> {
    let input = &mut Text::new(text);
    opt("\u{FEFF}").parse_next(input)?;
    let mut tokens = Vec::new();
    loop {
        skip_blanks(input)?;
        let offset = input.current_token_start();
        if input.is_empty() {
            tokens.push(Token { kind: Kind::End, spelling: "", offset });
            return Ok(tokens);
        }
        let literal = alt((number, string, character)).map(|value| (Kind::Literal(value), ""));
        let Some((kind, spelling)) = opt(alt((literal, word, symbol))).parse_next(input)? else {
            return fatal(offset, "this character cannot stand outside a string or a comment");
        };
        tokens.push(Token { kind, spelling, offset });
    }
}

fn skip_blanks(input: &mut Text) -> Parsed<()> {
    loop {
        take_while(0.., b" \t\r\n\x0C").parse_next(input)?;
        if !input.starts_with(b"(*") {
            return Ok(());
        }
        skip_comment(input)?;
    }
}

/// Comments nest, and a `*)` in a string does not end one.
fn skip_comment(input: &mut Text) -> Parsed<()> {
    let start = input.current_token_start();
    let mut depth = 0;
    loop {
        let other = alt((string.void(), character.void(), any.void())).value(0);
        match opt(alt(("(*".value(1), "*)".value(-1), other))).parse_next(input)? {
            Some(change) => depth += change,
            None => return fatal(start, "this comment never ends"),
        }
        if depth == 0 {
            return Ok(());
        }
    }
}

pub fn is_in_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_' || byte == b'\''
}

fn word<'t>(input: &mut Text<'t>) -> Parsed<(Kind, &'t str)> {
    let word = (one_of((b'a'..=b'z', b'A'..=b'Z', b'_')), take_while(0.., is_in_word))
        .take()
        .verify_map(|bytes| str::from_utf8(bytes).ok())
        .parse_next(input)?;
    let is_keyword = KEYWORDS.split(' ').any(|keyword| keyword == word);
    Ok((if is_keyword { Kind::Symbol } else { Kind::Name }, word))
}

fn symbol<'t>(input: &mut Text<'t>) -> Parsed<(Kind, &'t str)> {
    let pair = alt(("[|", "|]", ";;", "::", ":=", ".."));
    let operator = (one_of(b"!=<>|&$@^+-*/%"), take_while(0.., b"!=<>|&$@^+-*/%.:?~"));
    alt((pair, operator.take(), one_of(b"()[]{},;:.'#").take()))
        .verify_map(|bytes| Some((Kind::Symbol, str::from_utf8(bytes).ok()?)))
        .parse_next(input)
}
