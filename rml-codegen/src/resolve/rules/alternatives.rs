//! A rule with alternatives in its patterns stands for one rule for each choice among them.

use super::RuleResolver;
use crate::limits;
use crate::source::Span;

/// Counts through the choices like an odometer.
#[derive(Default)]
pub struct Choices {
    /// For each `|` met so far, the chosen alternative and how many there are.
    wheels: Vec<(usize, usize)>,
    met: usize,
}

impl Choices {
    pub fn choose(&mut self, count: usize) -> usize {
        if self.met == self.wheels.len() {
            self.wheels.push((0, count));
        }
        self.met += 1;
        self.wheels[self.met - 1].0
    }

    fn advance(&mut self) -> bool {
        while self.wheels.pop_if(|(chosen, count)| *chosen + 1 == *count).is_some() {}
        self.met = 0;
        self.wheels.last_mut().map(|(chosen, _)| *chosen += 1).is_some()
    }
}

impl RuleResolver<'_, '_> {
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
