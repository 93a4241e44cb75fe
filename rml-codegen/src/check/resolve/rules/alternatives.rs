//! A rule with alternatives in its patterns stands for one rule for each choice among them.
//! Those within a filling are the exception, which `choice` handles.

use std::rc::Rc;

use super::RuleResolver;
use crate::base::limits;
use crate::base::source::Span;
use crate::program::{Pattern, Role};
use crate::syntax::{Name, Path, Term};

/// Counts through the choices like an odometer.
#[derive(Default)]
pub struct Choices {
    /// For each `|` met so far, the chosen alternative and how many there are.
    digits: Vec<(usize, usize)>,
    met: usize,
    /// The names in the alternatives that are not chosen.
    left_out: Vec<Rc<str>>,
    /// How many ellipses are around all of the choices.
    ellipses: usize,
}

impl Choices {
    pub fn leave_out(&self, name: &str) -> bool {
        self.left_out.iter().any(|other| **other == *name)
    }

    fn choose(&mut self, count: usize) -> usize {
        if self.met == self.digits.len() {
            self.digits.push((0, count));
        }
        self.met += 1;
        self.digits[self.met - 1].0
    }

    fn advance(&mut self) -> bool {
        while self.digits.pop_if(|(chosen, count)| *chosen + 1 == *count).is_some() {}
        self.met = 0;
        self.left_out.clear();
        let Some((chosen, _)) = self.digits.last_mut() else { return false };
        *chosen += 1;
        true
    }
}

impl RuleResolver<'_, '_> {
    pub fn alternatives(&mut self, terms: &[Term], span: Span, first_local: usize) -> Pattern {
        let names: Vec<_> = terms.iter().flat_map(|term| self.variables_of(term)).collect();
        self.choices.left_out.extend(names.into_iter().map(|name| name.text.clone()));
        // Each position of a sequence chooses for itself.
        let is_repeated = self.ellipses.len() > self.choices.ellipses;
        if self.is_filling || is_repeated {
            if !terms.iter().any(|term| self.needs_own_rule(term, &mut Vec::new())) {
                return self.choice(terms, span, first_local);
            }
            if is_repeated {
                let error = self
                    .resolver
                    .diagnostics
                    .error(span, "under `...`, an alternative cannot compute");
                error.help("match a variable, and test it in a premise");
            }
        }
        let chosen = self.choices.choose(terms.len());
        self.pattern(&terms[chosen], first_local)
    }

    fn variables_of<'t>(&mut self, term: &'t Term) -> Vec<&'t Name> {
        let mut names = Vec::new();
        self.matched_in(term, &mut Vec::new(), &mut names);
        names.retain(|&name| {
            let path = Path { module: None, name: name.clone() };
            self.written_role == Role::Plain
                || self.resolver.grammar_name(&path, self.module).is_none()
        });
        names
    }

    /// Calls `resolve` once for each choice among the alternatives that it meets.
    pub fn versions<T>(&mut self, span: Span, mut resolve: impl FnMut(&mut Self) -> T) -> Vec<T> {
        let (outer, errors) =
            (std::mem::take(&mut self.choices), self.resolver.diagnostics.error_count());
        self.choices.ellipses = self.ellipses.len();
        let mut versions = vec![resolve(self)];
        while self.choices.advance() && self.resolver.diagnostics.error_count() == errors {
            if versions.len() == limits::VERSIONS || self.size > limits::RELATION_SIZE {
                let error = self
                    .resolver
                    .diagnostics
                    .error(span, "the alternatives here stand for too many rules");
                error.help("declare a `dynamic` for some of them");
                break;
            }
            versions.push(resolve(self));
        }
        self.choices = outer;
        versions
    }
}
