//! Boolean expressions as premises, and the plain premises that say the same.

use super::generator::{Generator, Variable};
use super::model::{Form, Premise, Rules, Tree};
use super::signature::Sort;

const AND: &str = "($0 && $1)";
const OR: &str = "($0 || $1)";
const IF: &str = "(if $0 then $1 else $2)";
const LESS: &str = "($0 < $1)";
const EQUAL: &str = "($0 == $1)";
const UNEQUAL: &str = "($0 != $1)";

impl Generator {
    /// Only what may be skipped can fail, so that failing is as good as being false.
    pub fn boolean(&mut self) -> Tree {
        let (template, skippable) = [(AND, 1), (OR, 1), (IF, 2)][self.random.usize(..3)];
        let mut parts = vec![self.comparison(0)];
        for _ in 0..skippable {
            parts.push(if self.chance(15) { self.boolean() } else { self.comparison(1) });
        }
        Form::Template(template).of(parts)
    }

    fn comparison(&mut self, depth: usize) -> Tree {
        // Where no signature says what an item is, as in a dynamic, `==` would make it an `int`.
        let is_compared = |it: &Variable| !matches!(it.sort, Sort::Table | Sort::Item);
        let sort = self.some_variable(is_compared).map_or(Sort::Int, |it| it.sort);
        let template = match self.random.bool() {
            true if sort == Sort::Int => LESS,
            true if depth == 0 => UNEQUAL,
            _ => EQUAL,
        };
        Form::Template(template).of([self.expression(sort, depth), self.expression(sort, 0)])
    }
}

fn not(goal: Premise) -> Premise {
    Premise::Not(Box::new(goal))
}

fn either(one: Premise, other: Premise) -> Premise {
    not(Premise::All(vec![not(one), not(other)]))
}

fn spelled(test: &Tree) -> Premise {
    match (&test.form, &test.parts[..]) {
        (Form::Template(AND), [a, b]) => Premise::All(vec![spelled(a), spelled(b)]),
        (Form::Template(OR), [a, b]) => either(spelled(a), spelled(b)),
        (Form::Template(IF), [c, a, b]) => either(
            Premise::All(vec![spelled(c), spelled(a)]),
            Premise::All(vec![not(spelled(c)), spelled(b)]),
        ),
        (Form::Template(LESS), [a, b]) => Premise::Less(a.clone(), b.clone()),
        (Form::Template(EQUAL), [a, b]) => Premise::Equal(a.clone(), b.clone()),
        (Form::Template(UNEQUAL), [a, b]) => not(Premise::Equal(a.clone(), b.clone())),
        _ => Premise::Holds(test.clone()),
    }
}

pub fn spell_out_booleans(rules: &mut Rules) {
    for rule in &mut rules.rules {
        rule.rewrite_premises(&mut |premise| {
            if let Premise::Holds(test) = premise {
                *premise = spelled(test);
            }
        });
    }
}
