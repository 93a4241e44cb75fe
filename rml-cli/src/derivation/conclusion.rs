//! Reads a conclusion, as a program shows it, into a formula. Any text will do.

use rml_codegen::internal::document::{Formula, Piece, Style};

const SIGNS: [(&str, &str); 5] =
    [("|==>", "⟾"), ("==>", "⟹"), ("=>", "⇒"), ("->", "→"), ("|-", "⊢")];

pub fn formula(mut text: &str) -> Formula {
    // Each term is a group, so that lines end between terms before they end inside one.
    let (mut pieces, mut depth) = (vec![Piece::Open], 0_usize);
    while let Some(first) = text.chars().next() {
        let token;
        (token, text) = text.split_at(token_length(text, first));
        let word = |style| Piece::Word(style, token.to_owned());
        let sign = SIGNS.iter().find(|(written, _)| *written == token);
        match (first, sign) {
            (_, Some((_, sign))) => pieces.push(Piece::Word(Style::Plain, (*sign).to_owned())),
            ('(' | '[', _) => {
                depth += 1;
                pieces.extend([word(Style::Plain), Piece::Open]);
            }
            (')' | ']', _) if depth > 0 => {
                depth -= 1;
                pieces.extend([Piece::Close, word(Style::Plain)]);
            }
            (' ', _) if depth > 0 => pieces.push(Piece::Break),
            (' ', _) if ends_in_operator(&pieces) => pieces.push(Piece::Space),
            (' ', _) => pieces.extend([Piece::Close, Piece::Break, Piece::Open]),
            ('"' | '#', _) => pieces.push(word(Style::Literal)),
            ('-', _) => pieces.push(Piece::Word(Style::Plain, "−".to_owned())),
            _ if token == "with" => pieces.push(word(Style::Keyword)),
            _ if first.is_uppercase() || matches!(token, "true" | "false") => {
                pieces.push(word(Style::Constructor))
            }
            _ => pieces.push(word(Style::Plain)),
        }
    }
    pieces.extend(std::iter::repeat_n(Piece::Close, depth + 1));
    Formula(pieces)
}

fn ends_in_operator(pieces: &[Piece]) -> bool {
    let is_operator = |word| {
        matches!(word, ":" | "=" | "with" | ">" | "~")
            || SIGNS.iter().any(|(_, sign)| *sign == word)
    };
    matches!(pieces.last(), Some(Piece::Word(_, word)) if is_operator(word.as_str()))
}

fn token_length(text: &str, first: char) -> usize {
    let is_in_name = |it: char| it.is_alphanumeric() || it == '_' || it == '\'';
    if first == '"' {
        let mut is_escaped = false;
        let closes = |it| {
            let closes = it == '"' && !is_escaped;
            is_escaped = it == '\\' && !is_escaped;
            closes
        };
        text[1..].find(closes).map_or(text.len(), |end| end + 2)
    } else if is_in_name(first) {
        text.find(|it| !is_in_name(it)).unwrap_or(text.len())
    } else {
        let sign = SIGNS.iter().find(|(written, _)| text.starts_with(written));
        sign.map_or(first.len_utf8(), |(written, _)| written.len())
    }
}
