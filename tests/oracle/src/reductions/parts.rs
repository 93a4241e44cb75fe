//! Random terms, patterns, expressions and conditions over a few operators.

use fastrand::Rng;

use super::syntax::{CONS, Condition, Exp, Pattern, Tag, Term, Tree};

pub struct Generator {
    pub random: Rng,
    /// It ends every name that is defined for this reduction.
    pub index: usize,
    pub operators: Vec<Tag>,
    /// In how many of a hundred choices the usual way of a deterministic language is left.
    pub oddness: u32,
    pub scope: Scope,
}

/// The variables of the rule or the alternative that is being made.
#[derive(Clone, Default)]
pub struct Scope {
    pub terms: Vec<String>,
    pub ints: Vec<String>,
    pub contexts: Vec<String>,
}

/// `L` also takes other numbers of operands.
pub fn arity(operator: Tag) -> usize {
    match operator {
        "U" | "W" => 1,
        "T" => 3,
        _ => 2,
    }
}

pub fn variable(name: &str) -> Exp {
    Exp::Variable(name.to_owned())
}

pub fn plug(context: &str, filling: Exp) -> Exp {
    Exp::Plug(context.to_owned(), filling.into())
}

fn push_fresh(names: &mut Vec<String>, letter: char) -> String {
    let name = format!("{letter}{}", names.len());
    names.push(name.clone());
    name
}

impl Generator {
    pub fn name(&self, stem: &str) -> String {
        format!("{stem}{}", self.index)
    }

    pub fn chance(&mut self, percent: u32) -> bool {
        self.random.u32(..100) < percent
    }

    pub fn is_odd(&mut self) -> bool {
        self.chance(self.oddness)
    }

    pub fn pick<T: Clone>(&mut self, items: &[T]) -> T {
        items[self.random.usize(..items.len())].clone()
    }

    pub fn operator(&mut self) -> Tag {
        self.operators[self.random.usize(..self.operators.len())]
    }

    pub fn operation<T: Tree>(&mut self, operator: Tag, mut part: impl FnMut(&mut Self) -> T) -> T {
        let count = if operator == "L" { self.random.usize(..4) } else { arity(operator) };
        let operands = (0..count).map(|_| part(self)).collect();
        T::operation(operator, operands)
    }

    fn any_operation<T: Tree>(&mut self, part: impl FnMut(&mut Self) -> T) -> T {
        let operator = self.operator();
        self.operation(operator, part)
    }

    /// `Z` is a value, and `X` and `Y` are not.
    pub fn constant<T: Tree>(&mut self) -> T {
        match self.pick(&["N", "N", "N", "N", "Z", "Z", "X", "Y"]) {
            "N" => T::node("N", vec![T::int(self.random.i64(0..4))]),
            tag => T::leaf(tag),
        }
    }

    pub fn term(&mut self, depth: usize) -> Term {
        if depth == 0 || self.chance(20) {
            return self.constant();
        }
        self.any_operation(|this| this.term(depth - 1))
    }

    pub fn variable(&mut self) -> String {
        push_fresh(&mut self.scope.terms, 'x')
    }

    pub fn value(&mut self) -> Pattern {
        Pattern::Member(Some(self.variable()), self.name("V"))
    }

    pub fn number(&mut self) -> Pattern {
        Pattern::node("N", vec![Pattern::Variable(push_fresh(&mut self.scope.ints, 'n'))])
    }

    pub fn filled(&mut self, context: &str, filling: Pattern) -> Pattern {
        let name = push_fresh(&mut self.scope.contexts, 'c');
        Pattern::Filled(Some(name), self.name(context), filling.into())
    }

    pub fn pattern(&mut self, depth: usize) -> Pattern {
        match self.random.u32(..if depth == 0 { 9 } else { 18 }) {
            0..=2 => Pattern::Variable(self.variable()),
            3 | 4 => self.value(),
            5 => self.number(),
            6 => self.constant(),
            7 if !self.scope.terms.is_empty() => {
                Pattern::Variable(self.pick(&self.scope.terms.clone()))
            }
            7 | 8 => {
                let [first, second] = [self.pick(&["X", "Z"]), "Y"].map(Pattern::leaf);
                Pattern::Either(first.into(), second.into())
            }
            9 if self.operators.contains(&"L") => {
                Pattern::node("L", vec![Pattern::node(CONS, vec![self.pattern(0), Pattern::Any])])
            }
            10 => {
                let pattern = self.any_operation(|this| this.pattern(depth - 1));
                Pattern::As(self.variable(), pattern.into())
            }
            11 => {
                let variable = Pattern::Variable(self.variable());
                let first = Pattern::node("P", vec![variable.clone(), Pattern::Any]);
                Pattern::Either(first.into(), Pattern::node("U", vec![variable]).into())
            }
            _ => self.any_operation(|this| this.pattern(depth - 1)),
        }
    }

    fn known_term(&mut self) -> Option<Exp> {
        match self.random.choice(&self.scope.contexts).cloned() {
            Some(context) if self.chance(self.oddness * 2) => Some(plug(&context, self.constant())),
            _ => self.random.choice(&self.scope.terms).map(|name| variable(name)),
        }
    }

    fn int(&mut self) -> Exp {
        match (self.random.choice(&self.scope.ints).cloned(), self.known_term()) {
            (Some(name), _) if self.chance(80) => Exp::Variable(name),
            (_, Some(term)) => Exp::Size(term.into()),
            _ => Exp::Int(self.random.i64(1..4)),
        }
    }

    pub fn exp(&mut self, depth: usize) -> Exp {
        let operator = |left: Exp, sign, right: Exp| Exp::Operator(left.into(), sign, right.into());
        match (self.random.u32(..if depth == 0 { 7 } else { 11 }), self.known_term()) {
            (0, Some(term)) if self.is_odd() => Exp::Peel(term.into()),
            (0..=3, Some(term)) => term,
            (0..=4, _) => {
                let sign = if self.is_odd() { '/' } else { '+' };
                let result = operator(self.int(), sign, self.int());
                Exp::node("N", vec![operator(result, '%', Exp::Int(7))])
            }
            (5 | 6, _) => self.constant(),
            _ => self.any_operation(|this| this.exp(depth - 1)),
        }
    }

    pub fn conditions(&mut self) -> Vec<Condition> {
        (0..self.pick(&[1, 1, 1, 2])).map(|_| self.condition()).collect()
    }

    fn condition(&mut self) -> Condition {
        let condition = match (self.random.u32(..5), self.known_term()) {
            (0, Some(Exp::Variable(name))) => Condition::Equal(name, self.exp(0)),
            (1, Some(term)) => {
                let number = Pattern::node("N", vec![Pattern::Any]);
                Condition::Gives(Exp::Peel(term.into()), self.pick(&[number, Pattern::Any]))
            }
            _ => Condition::Less(self.int(), Exp::Int(self.random.i64(1..5))),
        };
        if self.chance(40) { Condition::Not(condition.into()) } else { condition }
    }
}
