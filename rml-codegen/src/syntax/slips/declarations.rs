//! Slips in declarations, outside their rules.

use super::{Site, Slip};
use crate::base::diagnostic::closest;

const DATATYPE: &str = "write `datatype t = A | B of int * t`";
const RELATION: &str = "write `relation f: int => int = axiom f x => x + 1 end`";
const IMPORT: &str =
    "write `with \"file.rml\"`, or `with open \"file.rml\"` to use its names without `Module.`";
const KEYWORDS: [&str; 8] = [
    "relation",
    "judgement",
    "datatype",
    "reduction",
    "transition",
    "dynamic",
    "context",
    "entity",
];

/// A declaration that starts with a word that we do not have.
pub(super) fn foreign(site: &Site<'_>) -> Option<Slip> {
    let is_open = site.rule.is_some()
        || site.has_rules() && !site.is_closed() && site.before().iter().any(|it| it.is("="));
    if is_open {
        return None;
    }
    // The declaration before it may have taken its first words.
    let line = site.tokens[..=site.index].iter().rposition(|it| it.starts_line).unwrap_or(0);
    [line, site.index].into_iter().find_map(|index| {
        let [word, next, rest @ ..] = &site.tokens[index..] else { return None };
        let follows = index.checked_sub(1).map(|before| site.tokens[before]);
        if word.depth > 0
            || follows.is_some_and(|it| it.is("= | : of * => -> and val relation datatype type"))
        {
            return None;
        }
        let (text, third) = (word.text, rest.first().map_or("", |it| it.text));
        let help = match text {
            "rule" | "axiom" if !site.has_rules() || site.is_closed() => {
                let help = "rules stand between `relation name =` and `end`";
                return Some(Slip::new(
                    *word,
                    format!("this `{text}` is outside any relation"),
                    help,
                ));
            }
            _ if !word.is_name() && !word.is("let") => return None,
            _ if next.is("::") => {
                return Some(Slip::new(
                    *next,
                    "a type is declared together with its relation",
                    RELATION,
                ));
            }
            _ if next.is("(")
                && index + 1 >= site.index
                && rest.iter().take_while(|it| !it.starts_line).any(|it| it.is(":- .")) =>
            {
                let help =
                    "write `relation p = rule q x & r x --- p x end`, and `axiom p 0` for a fact";
                return Some(Slip::new(
                    *word,
                    "a clause needs a relation around it, and has no `:-` or `.`",
                    help,
                ));
            }
            _ if !next.starts_term()
                && !next.text.starts_with('\'')
                && !next.is("relation datatype") =>
            {
                return None;
            }
            "data" | "enum" | "struct" | "record" | "newtype" | "inductive" | "Inductive" => {
                DATATYPE
            }
            "let" | "const" | "var" | "static" if matches!(third, "=" | ":") => "write `val x = 1`",
            "let" | "fun" | "fn" | "def" | "function" | "func" | "Fixpoint" => RELATION,
            "import" | "open" | "use" | "include" | "require" => IMPORT,
            "pub" | "export" => {
                "a module exports what its header lists, or without a header everything"
            }
            _ => {
                let meant = closest(text, KEYWORDS).filter(|_| !KEYWORDS.contains(&text))?;
                return Some(Slip::new(
                    *word,
                    format!("expected a declaration, found `{text}`"),
                    format!("did you mean `{meant}`?"),
                ));
            }
        };
        Some(Slip::new(*word, format!("expected a declaration, found `{text}`"), help))
    })
}

/// One of our declarations, in the form that it has elsewhere.
pub(super) fn malformed(site: &Site<'_>) -> Option<Slip> {
    let (found, last) = (site.found(), site.near(-1));
    if site.rule.is_some() || site.is_closed() {
        return None;
    }
    let has = |texts| site.before().iter().any(|it| it.is(texts));
    let (keyword, is_in_head) = (site.tokens[site.keyword].text, !has("="));
    let form = match keyword {
        _ if site.index <= site.keyword => return None,
        "datatype" => DATATYPE,
        "type" => "write `type t = int list`",
        "val" => "write `val x = 1`",
        "relation" => RELATION,
        "judgement" => "write `judgement j : env |- exp : ty = rules end`",
        "reduction" => "write `reduction r : exp = rules end`",
        "transition" => "write `transition s : exp = rules end`",
        "dynamic" => "write `dynamic V = Num _ | Pair(V, V)`",
        "context" => "write `context E = BOX | Add(E, _) | Add(V, E)`",
        "entity" => {
            "write `entity e : mutable int = 0`; it may also be `inherited`, or `emitted` and have no value"
        }
        "with" if last.is("with open") => {
            return site.slip("a module is imported by the name of its file, in quotes", IMPORT);
        }
        "module" => {
            let help = "write `module M: relation f: int => int end` before the definitions, or no header at all";
            return site.slip("a module's header has a `:`, and lists what it exports", help);
        }
        _ => return None,
    };
    let is_after_name = site.index == site.keyword + 2 && last.is_name();
    let is_after_constructor = keyword == "datatype" && last.is_name() && site.near(-2).is("= |");
    let is_in_type = has("of") || keyword == "type" && !is_in_head || is_in_head && has(":");
    let message = match (keyword, found.text) {
        (_, "::=" | ":=" | "==" | "where" | "{") if is_in_head && !last.is(":") => {
            format!("a {keyword} is defined with `=`, not `{}`", found.text)
        }
        (_, "::") if is_after_name => "a type stands after one colon".into(),
        ("datatype" | "type", _)
            if is_after_name
                && (found.is_name() || found.is("< (") || found.text.starts_with('\'')) =>
        {
            let help = "write `datatype 'a tree = Leaf | Node of 'a tree * 'a`, or `('a, 'b) t` for several";
            return site.slip("type parameters stand before the name", help);
        }
        (_, "<" | "[") if is_in_type => {
            return site.slip(
                "the argument of a type stands before its name",
                "write `int list`, or `(string, int) map`",
            );
        }
        (_, "{")
            if is_in_type || is_after_constructor || last.is("=") && site.is_in("datatype") =>
        {
            return site.slip(
                "there are no records",
                "a constructor may name its fields: `datatype point = Point of x: int * y: int`",
            );
        }
        ("datatype", "|") if last.is("=") => "no `|` stands before the first constructor".into(),
        ("datatype", _)
            if last.is("deriving") || site.near(-2).is("deriving") || found.is("deriving") =>
        {
            return site.slip(
                "there is no `deriving`",
                "leave it out: values can be compared and shown without it",
            );
        }
        ("datatype", ":") if is_after_constructor => {
            "a constructor lists only its fields, after `of`".into()
        }
        ("datatype", _)
            if is_after_constructor && (found.starts_term() || found.text.starts_with('\'')) =>
        {
            if found.starts_line {
                "constructors are separated by `|`".into()
            } else {
                let help =
                    format!("write `{0} of int`, or `{0} of int * string` for several", last.text);
                return site.slip("a constructor's fields stand after `of`", help);
            }
        }
        ("datatype", ",") if !is_in_head => {
            "constructors are separated by `|`, and their fields by `*`".into()
        }
        ("datatype", "of") if !last.is("= |") && !is_in_head => {
            "constructors are separated by `|`".into()
        }
        ("type", "|" | "of") if !is_in_head => {
            return site.slip("`type` declares only abbreviations", DATATYPE);
        }
        ("val", ":") if is_after_name => {
            return site.slip(
                "a val's definition has no type",
                "write `val x = 1`, or `val x = (1 : int)`",
            );
        }
        ("val", _) if is_after_name && found.starts_term() => {
            return site.slip("a val takes no arguments", RELATION);
        }
        ("relation", _) if is_after_name && found.starts_term() => {
            "a relation's arguments stand in its rules, not after its name".into()
        }
        ("relation" | "judgement" | "reduction" | "transition", "rule" | "axiom") if is_in_head => {
            "`=` is missing before the rules".into()
        }
        ("relation", ",") if is_in_head && found.depth == 0 => {
            return site.slip(
                "several arguments or results need parentheses",
                "write `relation f: (int, int) => (int, bool)`",
            );
        }
        ("judgement" | "reduction" | "transition" | "entity", "=") if is_after_name => {
            format!("expected `:` and the type of this {keyword}")
        }
        ("judgement", "=>" | "->" | "=" | ":") if is_in_head && !has("|- ⊢") => {
            "the form of a judgement needs `|-`".into()
        }
        ("entity", _) if last.is(":") && is_in_head => {
            "expected `inherited`, `mutable` or `emitted` before the type".into()
        }
        _ => return None,
    };
    site.slip(message, form)
}
