//! A rule with alternatives in its patterns stands for one rule for each choice among them.

use std::rc::Rc;

use super::RuleResolver;
use crate::base::limits;
use crate::base::source::Span;
use crate::program::{Body, Exp, Goal, Pattern, Role, Rule};
use crate::syntax::{Name, Path, Term};

/// Counts through the choices like an odometer.
#[derive(Default)]
pub struct Choices {
    /// For each `|` met so far, the chosen alternative and how many there are.
    digits: Vec<(usize, usize)>,
    met: usize,
    /// The names in the alternatives that are not chosen.
    left_out: Vec<Rc<str>>,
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
        let names: Vec<_> = terms.iter().map(|term| self.variables_of(term)).collect();
        let binds_everywhere = |name: &&Name| {
            names.iter().all(|others| others.iter().any(|other| other.text == name.text))
        };
        if self.is_filling
            && self.bound.is_empty()
            && self.judgement.is_none()
            && matches!(self.role, Role::Plain | Role::Rewrite | Role::Alternatives)
        {
            let mut common: Vec<_> = names[0].iter().copied().filter(binds_everywhere).collect();
            common.sort_by_key(|name| &name.text);
            common.dedup_by_key(|name| &name.text);
            self.choices.left_out.extend(names.concat().into_iter().map(|name| name.text.clone()));
            return self.choice(terms, &common, span, first_local);
        }
        self.choices.left_out.extend(names.concat().into_iter().map(|name| name.text.clone()));
        let chosen = self.choices.choose(terms.len());
        self.pattern(&terms[chosen], first_local)
    }

    /// Within a filling the alternatives are tried for each decomposition, so they are a premise with several answers.
    fn choice(
        &mut self,
        terms: &[Term],
        variables: &[&Name],
        span: Span,
        first_local: usize,
    ) -> Pattern {
        let id = self.resolver.hidden_definition(
            Name { text: "alternatives".into(), span },
            self.module,
            Role::Alternatives,
        );
        let mut inner = RuleResolver::new(self.resolver, id, self.module);
        let mut rules = Vec::new();
        for term in terms {
            rules.extend(inner.versions(span, |inner| {
                inner.visible.clear();
                let (arguments, premises) =
                    (vec![inner.pattern(term, 0)], std::mem::take(&mut inner.after));
                let bound = variables.iter().map(|name| {
                    inner
                        .visible
                        .get(&name.text)
                        .map(|&local| Exp::local(&inner.locals, local, inner.locals[local].span))
                });
                Rule {
                    arguments,
                    premises,
                    results: bound.collect(),
                    locals: std::mem::take(&mut inner.locals),
                    ..Rule::blank(term.span)
                }
            }));
        }
        self.resolver.program.definitions[id].body = Body::Rules(rules);
        let (whole, position) = (self.unnamed(span), self.after.len());
        let results = variables
            .iter()
            .map(|name| Pattern::variable(self.bind(name, first_local), name.span))
            .collect();
        let callee = self.global(Some(super::Value::Definition(id)), span);
        self.after.insert(
            position,
            Goal::call(callee, vec![Exp::local(&self.locals, whole, span)], results),
        );
        Pattern::variable(whole, span)
    }

    fn variables_of<'t>(&mut self, term: &'t Term) -> Vec<&'t Name> {
        let mut names = Vec::new();
        self.matched_in(term, &mut Vec::new(), &mut names);
        names.retain(|&name| {
            let path = Path { module: None, name: name.clone() };
            self.role == Role::Plain || self.resolver.grammar_name(&path, self.module).is_none()
        });
        names
    }

    /// Calls `resolve` once for each choice among the alternatives that it meets.
    pub fn versions<T>(&mut self, span: Span, mut resolve: impl FnMut(&mut Self) -> T) -> Vec<T> {
        let (outer, errors) =
            (std::mem::take(&mut self.choices), self.resolver.diagnostics.error_count());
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
