//! The modules of `library/`, and which phrase of them defines a name.
//!
//! Only the first words of each phrase are read here, so a program pays for what it names. A
//! phrase ends at the next `;;`, and is one of these:
//!
//! - `let`, `type` or `exception`, with one definition, which sees only earlier phrases;
//! - `value f : t`, for a function of [`crate::host`];
//! - `primitive` and names, for the values and exceptions that the rules define.

use std::collections::HashMap;
use std::sync::OnceLock;

macro_rules! modules {
    ($($name:literal)*) => { [$(($name, include_str!(concat!("../library/", $name, ".ml")))),*] };
}

/// Each may use those before it.
const MODULES: [(&str, &str); 24] = modules!(
    "builtin" "exc" "eq" "ref" "bool" "list" "pair" "vect" "string" "char" "int" "float" "sys" "io"
    "ocaml" "sort" "hashtbl" "random" "queue" "stack" "map" "set" "printf" "printexc"
);

/// Those that are open at the start. The last is searched first.
const CORE: [&str; 14] = [
    "ocaml", "builtin", "exc", "bool", "string", "char", "vect", "list", "pair", "ref", "float",
    "int", "eq", "io",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Namespace {
    Value,
    Constructor,
    Type,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Module(usize);

/// The order is that in which phrases must run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct PhraseId {
    pub module: Module,
    position: usize,
}

#[derive(Clone, Copy, Debug)]
pub enum Source {
    Primitive,
    Phrase(PhraseId),
}

#[derive(Default)]
struct Index {
    phrases: Vec<&'static str>,
    names: HashMap<(Namespace, &'static str), Source>,
}

impl Module {
    /// The unchecked modules, such as `fvect`, are the checked ones.
    pub fn named(name: &str) -> Option<Self> {
        let name = if matches!(name, "fchar" | "fstring" | "fvect") { &name[1..] } else { name };
        MODULES.iter().position(|(known, _)| *known == name).map(Self)
    }

    pub fn core() -> Vec<Self> {
        CORE.into_iter().filter_map(Self::named).collect()
    }

    pub fn all() -> impl Iterator<Item = Self> {
        (0..MODULES.len()).map(Self)
    }

    pub fn name(self) -> &'static str {
        MODULES[self.0].0
    }

    /// Messages show types and constructors, so those of the core are left unqualified.
    pub fn full_name(self, namespace: Namespace, name: &str) -> String {
        if namespace != Namespace::Value && CORE.contains(&self.name()) {
            return name.to_owned();
        }
        format!("{}__{name}", self.name())
    }

    pub fn source(self, namespace: Namespace, name: &str) -> Option<Source> {
        let names: &HashMap<(Namespace, &str), Source> = &self.index().names;
        names.get(&(namespace, name)).copied()
    }

    pub fn values(self) -> impl Iterator<Item = &'static str> {
        self.index().names.keys().filter(|(it, _)| *it == Namespace::Value).map(|(_, name)| *name)
    }

    fn index(self) -> &'static Index {
        static INDICES: [OnceLock<Index>; MODULES.len()] = [const { OnceLock::new() }; _];
        INDICES[self.0].get_or_init(|| {
            let mut index = Index::default();
            for (position, text) in MODULES[self.0].1.split_terminator(";;").enumerate() {
                let (words, id) = (words(text), PhraseId { module: self, position });
                let is_primitive = words.clone().next() == Some("primitive");
                let source = if is_primitive { Source::Primitive } else { Source::Phrase(id) };
                index.names.extend(defined(words).into_iter().map(|name| (name, source)));
                index.phrases.push(text);
            }
            index
        })
    }
}

impl PhraseId {
    /// The earlier record types of its module, whose labels it may use.
    pub fn records(self) -> impl Iterator<Item = Self> {
        let earlier = (0..self.position).map(move |position| Self { position, ..self });
        earlier.filter(|it| words(it.text()).next() == Some("type") && it.text().contains('{'))
    }

    pub fn text(self) -> &'static str {
        self.module.index().phrases[self.position]
    }
}

/// The words after any comments.
fn words(mut text: &str) -> impl Iterator<Item = &str> + Clone {
    while let Some((_, rest)) =
        text.trim_start().strip_prefix("(*").and_then(|it| it.split_once("*)"))
    {
        text = rest;
    }
    text.split_ascii_whitespace()
}

fn defined<'t>(mut words: impl Iterator<Item = &'t str>) -> Vec<(Namespace, &'t str)> {
    use Namespace::{Constructor, Type, Value};
    let is_constructor = |word: &str| word.trim_start_matches('_').starts_with(char::is_uppercase);
    match words.next() {
        Some("primitive") => {
            words.map(|it| (if is_constructor(it) { Constructor } else { Value }, it)).collect()
        }
        Some("exception") => words.take(1).map(|name| (Constructor, name)).collect(),
        Some("type") => {
            let name = words.by_ref().take_while(|word| !word.starts_with('=')).last();
            let constructors = words.filter(|word| is_constructor(word));
            name.map(|it| (Type, it))
                .into_iter()
                .chain(constructors.map(|it| (Constructor, it)))
                .collect()
        }
        _ => words
            .filter(|it| !matches!(*it, "rec" | "prefix"))
            .take(1)
            .map(|it| (Value, it))
            .collect(),
    }
}
