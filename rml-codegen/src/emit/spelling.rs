//! How a name of the notation is spelt in Rust. docs/rust.md states the rules.

use std::collections::HashSet;

use heck::{ToSnakeCase, ToUpperCamelCase};
use proc_macro2::Ident;

const KEYWORDS: &[&str] = &[
    "Self", "abstract", "as", "async", "await", "become", "box", "break", "const", "continue",
    "crate", "do", "dyn", "else", "enum", "extern", "false", "final", "fn", "for", "gen", "if",
    "impl", "in", "let", "loop", "macro", "match", "mod", "move", "mut", "override", "priv", "pub",
    "ref", "return", "self", "static", "struct", "super", "trait", "true", "try", "type", "typeof",
    "unsafe", "unsized", "use", "virtual", "where", "while", "yield",
];

#[derive(Clone, Copy)]
pub enum Style {
    Snake,
    UpperCamel,
}

impl Style {
    pub fn spell(self, name: &str) -> String {
        let words = name.replace('\'', "_prime_");
        let (spelt, prefix) = match self {
            Self::Snake => (words.to_snake_case(), "n"),
            Self::UpperCamel => (words.to_upper_camel_case(), "N"),
        };
        let mut spelt: String =
            spelt.chars().filter(|&c| unicode_ident::is_xid_continue(c)).collect();
        if !spelt.starts_with(unicode_ident::is_xid_start) {
            spelt.insert_str(0, prefix);
        }
        if KEYWORDS.contains(&spelt.as_str()) { spelt + "_" } else { spelt }
    }

    fn numbered(self, base: &str, number: usize) -> String {
        let base = base.trim_end_matches('_');
        match self {
            Self::Snake => format!("{base}_{number}"),
            Self::UpperCamel => format!("{base}{number}"),
        }
    }
}

/// The names taken in one Rust namespace.
#[derive(Clone, Default)]
pub struct Namespace(HashSet<String>);

impl Namespace {
    pub fn contains(&self, name: &str) -> bool {
        self.0.contains(name)
    }

    /// Returns whether it was free.
    pub fn reserve(&mut self, name: &str) -> bool {
        self.0.insert(name.to_owned())
    }

    pub fn name(&mut self, style: Style, name: &str) -> Ident {
        self.names(style, &[name]).remove(0)
    }

    /// A name that Rust spells as the user does comes first, then the others in order. The rest are numbered from 2.
    pub fn names(&mut self, style: Style, names: &[&str]) -> Vec<Ident> {
        let bases: Vec<_> = names.iter().map(|name| style.spell(name)).collect();
        let mut has_base: Vec<_> = bases
            .iter()
            .zip(names)
            .map(|(base, name)| base == name && self.reserve(base))
            .collect();
        for (base, has_base) in bases.iter().zip(&mut has_base) {
            *has_base = *has_base || self.reserve(base);
        }
        let chosen = bases.into_iter().zip(has_base).map(|(base, has_base)| {
            let mut numbered = (2..).map(|number| style.numbered(&base, number));
            if has_base {
                base
            } else {
                numbered.find(|name| self.reserve(name)).unwrap_or_default()
            }
        });
        chosen.map(|name| super::ident(&name)).collect()
    }
}
