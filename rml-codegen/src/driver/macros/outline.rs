//! The braces and the item names of a Rust file. A macro that lexes text gets no positions, so this
//! has a small lexer of its own, which takes any text.

use std::collections::BTreeSet;

/// A file, an inline module, or a block of a function.
#[derive(Default)]
pub struct Block {
    pub start: usize,
    pub is_module: bool,
    /// The names that its items and imports define.
    pub items: BTreeSet<String>,
    /// The place that was asked for lies in a `macro_rules!` of this block.
    pub is_in_macro_rules: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Braces {
    Block(usize),
    /// Those of a macro's call or of an import, which are no scope.
    Transparent,
    MacroRules,
}

/// The innermost block around the byte at `offset`.
pub fn block_at(text: &str, offset: usize) -> Block {
    let mut blocks = vec![Block { is_module: true, ..Block::default() }];
    let (mut open, mut around) = (Vec::new(), None);
    let (mut before, mut is_in_import) = ([""; 3], false);
    let innermost = |open: &[Braces]| {
        let block = |it: &Braces| if let Braces::Block(index) = it { Some(*index) } else { None };
        open.iter().rev().find_map(block).unwrap_or(0)
    };
    for (at, token) in tokens(text) {
        if at >= offset && around.is_none() {
            around = Some(open.clone());
        }
        let defined = match (before[2], token) {
            ("struct" | "enum" | "union" | "type" | "trait" | "fn" | "mod", name) => Some(name),
            (name, "," | "}" | ";") if is_in_import && name != "}" => Some(name),
            _ => None,
        };
        if is_in_import || matches!(open.last(), None | Some(Braces::Block(_))) {
            blocks[innermost(&open)].items.extend(defined.map(str::to_owned));
        }
        match token {
            "use" | ";" => is_in_import = token == "use",
            "{" => open.push(match before {
                ["macro_rules", "!", _] => Braces::MacroRules,
                _ if open.last() == Some(&Braces::MacroRules) => Braces::Transparent,
                _ if is_in_import || before[2] == "!" && before[1] != ">" => Braces::Transparent,
                _ => {
                    let is_module = matches!(before, [_, "mod", _] | ["mod", "$", _]);
                    blocks.push(Block { start: at + 1, is_module, ..Block::default() });
                    Braces::Block(blocks.len() - 1)
                }
            }),
            "}" => drop(open.pop()),
            _ => {}
        }
        before = [before[1], before[2], token];
    }
    let around = around.unwrap_or_default();
    let mut inner = around.iter().rev().take_while(|it| !matches!(it, Braces::Block(_)));
    let is_in_macro_rules = inner.any(|it| *it == Braces::MacroRules);
    Block { is_in_macro_rules, ..blocks.swap_remove(innermost(&around)) }
}

/// Words, literals and single marks, each with its offset.
fn tokens(text: &str) -> impl Iterator<Item = (usize, &str)> {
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

#[cfg(test)]
mod tests {
    use super::block_at;

    fn at_mark(text: &str) -> (bool, String) {
        let block = block_at(text, text.find('@').unwrap());
        (block.is_module, Vec::from_iter(block.items).join(" "))
    }

    #[test]
    fn finds_the_block_and_its_items() {
        let noise = r##"fn f<'a>() { '{'; '\''; "\"{"; r#""{"#; /* /* { */ { */ } // {"##;
        assert_eq!(at_mark(&format!("{noise}\n @ use a::{{B, c as D}};")), (true, "B D f".into()));
        assert_eq!(at_mark("fn f() -> ! { struct S; m! { type t @ } }"), (false, "S".into()));
        assert_eq!(at_mark("fn f() { mod m { @ enum E {} } }"), (true, "E".into()));
        assert_eq!(at_mark("macro_rules! m { () => { @ } }"), (true, String::new()));
    }

    #[test]
    fn takes_any_text() {
        let pieces = ["{", "}", "\"", "'", "\\", "r", "#", "/", "*", "é", " ", "\n", "use ", "!"];
        let mut state = 1_u32;
        for _ in 0..5000 {
            let piece = |_| {
                state = state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
                pieces[(state >> 16) as usize % pieces.len()]
            };
            let text: String = (0..12).map(piece).collect();
            assert!(block_at(&text, 6).start <= 6, "{text}");
        }
    }
}
