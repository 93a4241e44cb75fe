//! Rough tokens of Rust, with their positions, which a macro that lexes text does not get. It takes any text.

/// Words, literals and single marks, each with its offset.
pub fn tokens(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let mut at = 0;
    let all = std::iter::from_fn(move || {
        let (start, rest) = (at, &text[at..]);
        at += length(rest, rest.chars().next()?).unwrap_or(rest.len());
        Some((start, &text[start..at]))
    });
    all.filter(|(_, token)| {
        !(token.starts_with(char::is_whitespace)
            || token.starts_with("//")
            || token.starts_with("/*"))
    })
}

/// None if the token reaches the end of the text.
fn length(text: &str, first: char) -> Option<usize> {
    let is_word = |c: char| c.is_alphanumeric() || c == '_';
    match first {
        '/' if text.starts_with("//") => text.find('\n'),
        '/' if text.starts_with("/*") => comment_length(text.as_bytes()),
        '"' => quoted_length(text, first),
        '\'' if text[1..].starts_with('\\') || text.chars().nth(2) == Some('\'') => {
            quoted_length(text, first)
        }
        _ if is_word(first) => {
            let (word, rest) = text.split_at(text.find(|c| !is_word(c))?);
            let hashes = rest.len() - rest.trim_start_matches('#').len();
            match (word, rest[hashes..].strip_prefix('"')) {
                ("r" | "br" | "cr", Some(raw)) => {
                    let end = format!("\"{}", &rest[..hashes]);
                    Some(text.len() - raw.len() + raw.find(&end)? + end.len())
                }
                _ => Some(word.len()),
            }
        }
        _ => Some(first.len_utf8()),
    }
}

fn quoted_length(text: &str, quote: char) -> Option<usize> {
    let mut characters = text.char_indices().skip(1);
    loop {
        match characters.next()? {
            (_, '\\') => drop(characters.next()),
            (at, character) if character == quote => return Some(at + 1),
            _ => {}
        }
    }
}

fn comment_length(text: &[u8]) -> Option<usize> {
    let (mut at, mut depth) = (2, 1);
    while depth > 0 {
        (at, depth) = match text.get(at..at + 2)? {
            b"/*" => (at + 2, depth + 1),
            b"*/" => (at + 2, depth - 1),
            _ => (at + 1, depth),
        };
    }
    Some(at)
}
