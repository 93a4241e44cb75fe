//! Adds the patterns of dynamics to a grammar that has their types.

use std::collections::HashMap;

use super::grammar::{Form, Grammar, Production, Symbol, Value};
use crate::memory::stack::ensure_stack;

/// A dynamic without its conditions.
pub struct Dynamic {
    /// What patterns and messages call it.
    pub name: &'static str,
    /// Every member matches one of them.
    pub alternatives: Vec<Pattern>,
}

/// A pattern that binds nothing.
#[derive(Clone)]
pub enum Pattern {
    /// Any value of the type.
    Any,
    /// A constructor, by name, and its fields.
    Case(&'static str, Vec<Pattern>),
    /// Just this value.
    Literal(fn() -> Value),
    /// The members of a dynamic.
    Dynamic(&'static str),
}

/// The symbol of the first of `dynamics`, at type `ty`.
pub fn add(grammar: &mut Grammar, dynamics: &[Dynamic], ty: Symbol) -> Symbol {
    let first = Pattern::Dynamic(dynamics[0].name);
    Translator { grammar, dynamics, known: HashMap::new() }.symbol(&first, ty)
}

struct Translator<'a> {
    grammar: &'a mut Grammar,
    dynamics: &'a [Dynamic],
    /// A dynamic may be used at several types.
    known: HashMap<(&'static str, Symbol), Symbol>,
}

impl Translator<'_> {
    fn symbol(&mut self, pattern: &Pattern, ty: Symbol) -> Symbol {
        let set = match *pattern {
            Pattern::Any => return ty,
            Pattern::Dynamic(name) => {
                if let Some(&known) = self.known.get(&(name, ty)) {
                    return known;
                }
                *self.known.entry((name, ty)).or_insert(self.grammar.subset(ty))
            }
            _ => self.grammar.subset(ty),
        };
        self.extend(set, pattern, &mut Vec::new());
        set
    }

    /// Adds what matches `pattern` to `set`, which has the dynamics in `included` already.
    fn extend(&mut self, set: Symbol, pattern: &Pattern, included: &mut Vec<&'static str>) {
        let ty = self.grammar.nonterminals[set].ty;
        ensure_stack("arbitrary", || match *pattern {
            Pattern::Any => {
                let all = self.grammar.nonterminals[ty].productions.clone();
                self.grammar.nonterminals[set].productions.extend(all);
            }
            Pattern::Case(name, ref fields) => {
                let production = self.production(ty, name, fields);
                self.grammar.nonterminals[set].productions.extend(production);
            }
            Pattern::Literal(value) => {
                self.grammar.add(set, "", 0, Form::Plain(Box::new(move |_| value())), Vec::new());
            }
            Pattern::Dynamic(name) if included.contains(&name) => {}
            Pattern::Dynamic(name) => {
                included.push(name);
                let named = self.dynamics.iter().filter(|dynamic| dynamic.name == name);
                for alternative in named.flat_map(|dynamic| &dynamic.alternatives) {
                    self.extend(set, alternative, included);
                }
            }
        });
    }

    /// There is none for a constructor that cannot be generated.
    fn production(&mut self, ty: Symbol, name: &str, patterns: &[Pattern]) -> Option<Production> {
        let Grammar { nonterminals, constructors, .. } = &*self.grammar;
        let is_named = |it: &&Production| constructors[it.constructor].name == name;
        let Production { constructor, fields } =
            nonterminals[ty].productions.iter().find(is_named)?.clone();
        let mut patterns = patterns.to_vec();
        // Rust has the fields of a boxed variant, and the end of a long tuple, as one tuple.
        if patterns.len() > fields.len() {
            let rest = patterns.split_off(fields.len() - 1);
            patterns.push(Pattern::Case("Tuple", rest));
        }
        let fields = patterns.iter().zip(fields).map(|(pattern, ty)| self.symbol(pattern, ty));
        Some(Production { constructor, fields: fields.collect() })
    }
}
