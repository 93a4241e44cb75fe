//! Rust's attributes. `scan` blanks them like comments, and what stands after one claims it.

use proc_macro2::{TokenStream, TokenTree};
use quote::quote;

use super::Type;
use super::parse::Parser;
use crate::base::source::Span;
use crate::base::{limits, rust_lexer};

/// syn recurses on a chain of operators.
const MOST_TOKENS: usize = 2000;

/// One effect of what was written: a `cfg_attr` is taken apart, and so is the list of a `derive`.
#[derive(Clone)]
pub struct Attribute {
    /// Those of the `cfg_attr`s around it.
    pub conditions: Vec<TokenStream>,
    pub meta: TokenStream,
    pub span: Span,
}

#[derive(Clone, Default)]
pub struct ConstructorAttributes {
    pub own: Vec<Attribute>,
    /// Those of each field, if the constructor was written.
    pub fields: Vec<Vec<Attribute>>,
}

impl Attribute {
    pub fn is(&self, name: &str) -> bool {
        starts_with(&self.meta, name)
    }

    /// Whether it is `serde(...)` with one of these options.
    pub fn has_serde_option(&self, names: &[&str]) -> bool {
        let is_named = |option| names.iter().any(|name| starts_with(option, name));
        self.is("serde") && arguments(&self.meta).iter().any(is_named)
    }

    /// The last name in the path of a `derive`.
    pub fn derived(&self) -> Option<String> {
        let path = arguments(&self.meta).pop().filter(|_| self.is("derive"))?;
        Some(path.into_iter().last()?.to_string())
    }

    pub fn derives_serde(&self) -> bool {
        matches!(self.derived().as_deref(), Some("Serialize" | "Deserialize"))
    }

    fn flatten(self, into: &mut Vec<Self>) {
        match &arguments(&self.meta)[..] {
            [condition, metas @ ..] if self.is("cfg_attr") => {
                let conditions = [&self.conditions[..], std::slice::from_ref(condition)].concat();
                for meta in metas {
                    Self { conditions: conditions.clone(), meta: meta.clone(), ..self }
                        .flatten(into);
                }
            }
            paths @ [_, ..] if self.is("derive") => {
                into.extend(
                    paths.iter().map(|path| Self { meta: quote!(derive(#path)), ..self.clone() }),
                );
            }
            _ => into.push(self),
        }
    }
}

impl ConstructorAttributes {
    pub fn all(&self) -> impl Iterator<Item = &Attribute> {
        self.own.iter().chain(self.fields.iter().flatten())
    }
}

fn starts_with(tokens: &TokenStream, name: &str) -> bool {
    matches!(tokens.clone().into_iter().next(), Some(TokenTree::Ident(first)) if first == name)
}

/// What commas separate in `name(...)`.
fn arguments(meta: &TokenStream) -> Vec<TokenStream> {
    let [_, TokenTree::Group(group)] = &Vec::from_iter(meta.clone())[..] else { return Vec::new() };
    let is_comma = |tree: &TokenTree| matches!(tree, TokenTree::Punct(it) if it.as_char() == ',');
    let trees = Vec::from_iter(group.stream());
    trees
        .split(is_comma)
        .filter(|it| !it.is_empty())
        .map(|it| it.iter().cloned().collect())
        .collect()
}

/// Whether `text` starts with `#[` and a path. In Standard ML, `#[1]` is a vector.
pub fn starts_attribute(text: &str) -> bool {
    let starts_path = |c| unicode_ident::is_xid_start(c) || c == '_' || c == ':';
    text.strip_prefix("#[").is_some_and(|rest| rest.trim_start().starts_with(starts_path))
}

/// Up to its closing bracket.
pub fn attribute_length(text: &str) -> Option<usize> {
    let mut depth = 0;
    for (at, token) in rust_lexer::tokens(text).take(MOST_TOKENS) {
        match token {
            "[" | "(" | "{" if depth == limits::NESTING => return None,
            "[" | "(" | "{" => depth += 1,
            "]" if depth == 1 => return Some(at + 1),
            ")" | "}" if depth == 1 => return None,
            "]" | ")" | "}" => depth -= 1,
            _ => {}
        }
    }
    None
}

impl Parser<'_> {
    /// Takes the attributes that only blanks separate from one of `offsets`.
    pub fn attributes_before(&mut self, offsets: impl IntoIterator<Item = u32>) -> Vec<Attribute> {
        let mut attributes = Vec::new();
        for offset in offsets {
            let blanks = self.code[..offset as usize].trim_end().len() as u32;
            while let Some((&start, _)) = self.attributes.range(blanks..offset).next() {
                let (span, text) = self.attributes.remove(&start).expect("it was just found");
                match text.parse::<TokenStream>() {
                    Ok(meta) if syn::parse2::<syn::Meta>(meta.clone()).is_ok() => {
                        Attribute { conditions: Vec::new(), meta, span }.flatten(&mut attributes);
                    }
                    _ => {
                        self.diagnostics.error(span, "this is not a Rust attribute");
                    }
                }
            }
        }
        for attribute in &attributes {
            if syn::parse2::<syn::Meta>(attribute.meta.clone()).is_err() {
                self.diagnostics.error(attribute.span, "this is not a Rust attribute");
            } else if attribute.is("cfg") {
                self.diagnostics
                    .error(attribute.span, "`cfg` cannot take away what rules may use")
                    .help("`cfg_attr` can stand here, and `cfg` before the whole macro");
            }
        }
        attributes
    }

    /// Like its documentation, those of a constructor may stand before its `|`.
    pub fn constructor_attributes(&mut self, name: Span, fields: &[Type]) -> ConstructorAttributes {
        if self.attributes.is_empty() {
            return ConstructorAttributes::default();
        }
        let bar = self.code[..name.start as usize].trim_end().strip_suffix('|').map(str::len);
        let own = self.attributes_before(bar.map(|at| at as u32).into_iter().chain([name.start]));
        let of_field = |field: &Type| {
            let label = field.label.as_ref().map(|label| label.span.start);
            self.attributes_before(label.into_iter().chain([field.span.start]))
        };
        ConstructorAttributes { own, fields: fields.iter().map(of_field).collect() }
    }

    pub(super) fn refuse_unclaimed_attributes(&mut self) {
        // A declaration with an error has claimed none.
        if self.diagnostics.checkpoint().is_ok() {
            for (span, _) in std::mem::take(&mut self.attributes).into_values() {
                let message =
                    "an attribute can only stand before a datatype, a constructor or a field";
                self.diagnostics.error(span, message);
            }
        }
    }
}
