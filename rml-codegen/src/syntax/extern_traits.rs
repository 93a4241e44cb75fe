//! The Rust traits after the `with` of an extern type.

use super::TypeName;
use super::parse::{Node, Parsed, Parser, parts};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum RustTrait {
    Clone,
    Copy,
    Debug,
    Display,
    Eq,
    FromStr,
    Hash,
    Ord,
    PartialEq,
    PartialOrd,
}

const NAMES: [(&str, RustTrait); 10] = [
    ("Clone", RustTrait::Clone),
    ("Copy", RustTrait::Copy),
    ("Debug", RustTrait::Debug),
    ("Display", RustTrait::Display),
    ("Eq", RustTrait::Eq),
    ("FromStr", RustTrait::FromStr),
    ("Hash", RustTrait::Hash),
    ("Ord", RustTrait::Ord),
    ("PartialEq", RustTrait::PartialEq),
    ("PartialOrd", RustTrait::PartialOrd),
];

#[derive(Clone, Default)]
pub struct ExternTraits(Vec<RustTrait>);

impl ExternTraits {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn has(&self, wanted: RustTrait) -> bool {
        self.0.contains(&wanted)
    }

    pub fn has_any(&self, wanted: &[RustTrait]) -> bool {
        wanted.iter().any(|&it| self.has(it))
    }

    pub fn is_shown_by_debug(&self) -> bool {
        self.has(RustTrait::Debug) && !self.has(RustTrait::Display)
    }

    #[cfg(feature = "tools")]
    pub fn names(&self) -> impl Iterator<Item = &'static str> {
        self.0.iter().filter_map(|&it| Some(NAMES.iter().find(|entry| entry.1 == it)?.0))
    }
}

impl Parser<'_> {
    pub fn extern_traits(&mut self, ty: &TypeName, node: Option<Node<'_>>) -> Parsed<ExternTraits> {
        let mut traits = ExternTraits::default();
        let Some(node) = node else { return Ok(traits) };
        let span = self.span(&node);
        for name in parts(node) {
            match NAMES.iter().find(|it| it.0 == name.as_str()) {
                Some(&(_, known)) => traits.0.push(known),
                None => {
                    let (span, names) = (self.span(&name), NAMES.map(|it| it.0).join(", "));
                    self.diagnostics
                        .error(span, format!("rules have no use for a trait `{}`", name.as_str()))
                        .help(format!("these can stand here: {names}"));
                }
            }
        }
        if !ty.params.is_empty() {
            return self.refuse(span, "an extern type with parameters cannot be given traits");
        }
        if traits.is_shown_by_debug() && traits.has(RustTrait::FromStr) {
            return self.refuse(span, "`FromStr` reads what `Display` writes, not `Debug`");
        }
        Ok(traits)
    }
}
