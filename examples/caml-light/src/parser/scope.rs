//! What the parser must know of names: which are constructors or infixes, and which are the library's.

use std::collections::{BTreeSet, HashSet};

use rml_runtime::Str;

use crate::library::{Module, Namespace, PhraseId, Source};
use crate::syntax::{Exp, Origin};

#[derive(Debug)]
pub struct Scope {
    /// The phrase of the library that is being parsed, if it is one.
    pub within: Option<PhraseId>,
    /// The last is searched first.
    pub opened: Vec<Module>,
    pub infixes: HashSet<Str>,
    /// The phrases of the library that have been named.
    pub needed: BTreeSet<PhraseId>,
    /// The program's own types and constructors, which hide those of every module.
    declared: HashSet<(Namespace, Str)>,
}

impl Scope {
    pub fn new(within: Option<PhraseId>) -> Self {
        let mut opened = Module::core();
        opened.extend(within.map(|phrase| phrase.module));
        let (infixes, needed, declared) = Default::default();
        Self { within, opened, infixes, needed, declared }
    }

    /// The name by which the rules know a new definition.
    pub fn declare(&mut self, namespace: Namespace, name: &Str) -> Str {
        if let Some(phrase) = self.within {
            return phrase.module.full_name(namespace, &name.to_string()).into();
        }
        self.declared.insert((namespace, name.clone()));
        name.clone()
    }

    /// The name by which the rules know a type or a constructor, if it is declared.
    pub fn resolve(&mut self, namespace: Namespace, name: &Str) -> Option<Str> {
        if self.declared.contains(&(namespace, name.clone())) {
            return Some(name.clone());
        }
        let (module, name, _) = self.import(namespace, name.to_str()?)?;
        Some(module.full_name(namespace, name).into())
    }

    /// Only the rules know whether the program has bound it.
    pub fn variable(&mut self, spelling: &str) -> Exp {
        let origin = match self.import(Namespace::Value, spelling) {
            Some((_, name, Source::Primitive)) => Origin::primitive(name),
            Some((module, name, _)) => Origin::library(module.full_name(Namespace::Value, name)),
            None => return Exp::var(spelling),
        };
        Exp::imported(spelling, origin)
    }

    fn import<'n>(
        &mut self,
        namespace: Namespace,
        spelling: &'n str,
    ) -> Option<(Module, &'n str, Source)> {
        let in_module = |module: Module, name| {
            let source = module.source(namespace, name)?;
            let is_visible = match (source, self.within) {
                (Source::Phrase(it), Some(here)) => {
                    it < here || it == here && namespace == Namespace::Type
                }
                _ => true,
            };
            is_visible.then_some((module, name, source))
        };
        let found = match spelling.split_once("__") {
            Some((module, name)) => in_module(Module::named(module)?, name),
            None => self.opened.iter().rev().find_map(|&module| in_module(module, spelling)),
        }?;
        if let (_, _, Source::Phrase(phrase)) = found {
            self.needed.insert(phrase);
        }
        Some(found)
    }
}
