//! From bytes to tokens.

use rml_runtime::Str;
use winnow::combinator::{alt, fail, opt, repeat};
use winnow::prelude::*;
use winnow::stream::{LocatingSlice, Location};
use winnow::token::{any, one_of, take, take_while};

use super::literals::{character, number, string};
use super::{Parsed, fatal};
use crate::report::decoded;
use crate::syntax::Constant;

pub type Text<'t> = LocatingSlice<&'t [u8]>;

#[derive(Clone, Debug)]
pub struct Token<'t> {
    pub kind: Kind,
    /// Empty for a literal, for a name in Latin-1, and at the end.
    pub spelling: &'t str,
    pub offset: usize,
    pub end: usize,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Kind {
    /// In UTF-8.
    Name(Str),
    /// A keyword, an operator or punctuation.
    Symbol,
    Literal(Constant),
    End,
}

const KEYWORDS: &str = "and as asr begin do done downto else end exception false for fun function \
    if in land let lor lsl lsr lxor match mod mutable of or prefix quo rec then to true try type when \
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
            tokens.push(Token { kind: Kind::End, spelling: "", offset, end: offset });
            return Ok(tokens);
        }
        let literal = alt((number, string, character)).map(|value| (Kind::Literal(value), ""));
        let Some((kind, spelling)) = opt(alt((literal, word, symbol))).parse_next(input)? else {
            return fatal(offset, "this character cannot stand outside a string or a comment");
        };
        tokens.push(Token { kind, spelling, offset, end: input.current_token_start() });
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

pub fn is_keyword(word: &[u8]) -> bool {
    KEYWORDS.split(' ').any(|keyword| keyword.as_bytes() == word)
}

pub fn is_in_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_' || byte == b'\''
}

/// A letter beyond ASCII: in UTF-8 or, if the bytes are not that, in Latin-1.
fn accented(input: &mut Text) -> Parsed<()> {
    let Some(&byte @ 0x80..) = input.first() else { return fail(input) };
    let in_utf8 =
        input[..input.len().min(4)].utf8_chunks().next().and_then(|it| it.valid().chars().next());
    let (letter, length) = in_utf8.map_or((byte.into(), 1), |letter| (letter, letter.len_utf8()));
    let is_accent = ('\u{300}'..='\u{36F}').contains(&letter);
    if letter.is_alphabetic() || is_accent {
        take(length).void().parse_next(input)
    } else {
        fail(input)
    }
}

fn word<'t>(input: &mut Text<'t>) -> Parsed<(Kind, &'t str)> {
    let first = alt((one_of((b'a'..=b'z', b'A'..=b'Z', b'_')).void(), accented));
    let rest = repeat::<_, _, (), _, _>(0.., alt((one_of(is_in_word).void(), accented)));
    let bytes = (first, rest).take().parse_next(input)?;
    let word = str::from_utf8(bytes).unwrap_or("");
    Ok((if is_keyword(bytes) { Kind::Symbol } else { Kind::Name(decoded(bytes).into()) }, word))
}

fn symbol<'t>(input: &mut Text<'t>) -> Parsed<(Kind, &'t str)> {
    let pair = alt(("[|", "|]", ";;", "::", ":=", ".."));
    let operator = (one_of(b"!=<>|&$@^+-*/%"), take_while(0.., b"!=<>|&$@^+-*/%.:?~"));
    alt((pair, operator.take(), one_of(b"()[]{},;:.'#").take()))
        .verify_map(|bytes| Some((Kind::Symbol, str::from_utf8(bytes).ok()?)))
        .parse_next(input)
}
