//! The braces and the item names of a Rust file.

use std::collections::BTreeSet;

use crate::base::rust_lexer::tokens;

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
