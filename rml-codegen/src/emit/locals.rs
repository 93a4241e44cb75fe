//! Names for local variables: the user's own, made unique among those in scope.

use indexmap::IndexSet;
use proc_macro2::Ident;

use super::scope::{Scope, Site};
use super::spelling::Style;
use crate::program::types::{Head, Ty};

const GREEK: &str = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho sigma sigma tau upsilon phi chi psi omega";

pub struct Locals<'a> {
    scope: &'a Scope<'a>,
    in_scope: IndexSet<String>,
}

impl<'a> Locals<'a> {
    pub fn new(scope: &'a Scope<'a>) -> Self {
        Self { scope, in_scope: IndexSet::new() }
    }

    pub fn depth(&self) -> usize {
        self.in_scope.len()
    }

    /// Frees the names chosen since `depth`.
    pub fn leave(&mut self, depth: usize) {
        self.in_scope.truncate(depth);
    }

    /// A name like `hint` or, without one, like the type.
    pub fn fresh_for(&mut self, hint: Option<&str>, ty: &Ty) -> Ident {
        let datatypes = &self.scope.emitter.compiled.program.datatypes;
        self.fresh(hint.unwrap_or_else(|| match ty.head() {
            Head::Data(data) => &datatypes[data].name.text,
            Head::Int => "n",
            Head::String => "text",
            Head::Bool => "flag",
            Head::List => "list",
            Head::Tuple => "tuple",
            Head::Option => "option",
            _ => "value",
        }))
    }

    pub fn fresh(&mut self, hint: &str) -> Ident {
        let plain = in_ascii(hint.trim_end_matches('\''));
        let base =
            Style::Snake.spell(if plain.contains(char::is_alphabetic) { &plain } else { "value" });
        let stem = if base.ends_with(|c: char| c.is_ascii_digit()) {
            format!("{base}_")
        } else {
            base.trim_end_matches('_').to_owned()
        };
        // A local must not hide a function that may be called beside it.
        let names = &self.scope.emitter.names;
        let is_function = |name: &str| match self.scope.site {
            Site::Module(module) => names.functions_in[module].contains(name),
            Site::Host => names.in_extern_paths.contains(name),
            Site::Stub | Site::Declaration(_) => false,
        };
        let first = hint.len() - hint.trim_end_matches('\'').len();
        let mut candidates = (first..)
            .map(|number| if number == 0 { base.clone() } else { format!("{stem}{number}") });
        let name = candidates
            .find(|name| !self.in_scope.contains(name) && !is_function(name))
            .unwrap_or_default();
        self.in_scope.insert(name.clone());
        super::ident(&name)
    }
}

/// rustc warns of letters that look like those of another script, and no `allow` of ours can reach that lint.
fn in_ascii(name: &str) -> String {
    let letter = |c: char| match c {
        'α'..='ω' => {
            GREEK.split(' ').nth(c as usize - 'α' as usize).unwrap_or_default().to_owned()
        }
        _ if c.is_ascii() => c.to_string(),
        _ => String::new(),
    };
    if name.is_ascii() {
        name.to_owned()
    } else {
        name.to_lowercase().chars().map(letter).collect()
    }
}
