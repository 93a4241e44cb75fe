//! Random axioms for a grammar, and the inferences that apply them.

use super::grammar::{Grammar, grammar};
use super::parts::{Generator, Scope, arity, plug, variable};
use super::store::stored;
use super::syntax::{Condition, Exp, Pattern, Reduction, Rule, State, TUPLE, Tag, Tree};

pub fn reduction(g: &mut Generator, captured: Option<Tag>) -> Reduction {
    let grammar = grammar(g);
    let state = g.pick(&[State::Term, State::Term, State::Stored(TUPLE), State::Stored("Conf")]);
    let has_inferences = captured.is_none() && g.chance(65);
    let is_mixed = has_inferences && state != State::Term && g.chance(40);
    let mut maker =
        Rules { g, grammar: &grammar, state, has_inferences, is_mixed, made: Vec::new() };
    maker.axioms();
    maker.g.random.shuffle(&mut maker.made);
    if let Some(tag) = captured {
        maker.control(tag);
    }
    if has_inferences {
        maker.inferences();
    }
    let mut rules = maker.made;
    for (position, rule) in rules.iter_mut().enumerate() {
        rule.name = g.chance(80).then(|| format!("a{position}"));
    }
    let Grammar { mut dynamics, contexts, .. } = grammar;
    dynamics[0]
        .alternatives
        .extend(captured.map(|tag| Pattern::node(tag, vec![Pattern::Any]).into()));
    Reduction { name: g.name("r"), state, dynamics, contexts, rules }
}

struct Rules<'a> {
    g: &'a mut Generator,
    grammar: &'a Grammar,
    state: State,
    has_inferences: bool,
    /// Some axioms take the store, and others do not.
    is_mixed: bool,
    made: Vec<Rule>,
}

impl Rules<'_> {
    fn axioms(&mut self) {
        for (operator, strict) in &self.grammar.strict {
            let is_constructor = self.grammar.constructors.contains(operator);
            if !is_constructor && self.g.chance(40) {
                self.axiom(|this| this.redex(operator, strict, 50));
            }
            if !is_constructor || self.g.is_odd() {
                self.axiom(|this| this.redex(operator, strict, 0));
            }
        }
        self.axiom(|_| Pattern::leaf("Y"));
        for _ in 0..2 {
            if self.g.is_odd() {
                let operator = self.g.operator();
                self.axiom(|this| this.g.operation(operator, |g| g.pattern(2)));
            }
        }
        if self.g.chance(60) {
            self.axiom(Self::handler);
        }
        if self.g.chance(50) {
            self.axiom(|this| match this.g.chance(60) {
                true => Pattern::leaf("X"),
                false => {
                    let operator = this.g.operator();
                    this.g.operation(operator, |g| match g.chance(60) {
                        true => Pattern::leaf("X"),
                        false => g.value(),
                    })
                }
            });
        }
    }

    /// An operator on values. In `special` of a hundred cases, only on some of them.
    fn redex(&mut self, operator: Tag, strict: &[usize], special: u32) -> Pattern {
        let g = &mut *self.g;
        if operator == "L" && special == 0 {
            return Pattern::node("L", vec![Pattern::Member(Some("_".to_owned()), g.name("Vs"))]);
        }
        let operand = |position| match operator == "L" || strict.contains(&position) {
            _ if g.is_odd() => g.pattern(2),
            false => Pattern::Variable(g.variable()),
            true if !g.chance(special) => g.value(),
            true => match g.random.choice(&self.grammar.constructors) {
                Some(constructor) if g.random.bool() => g.operation(constructor, Generator::value),
                _ => g.number(),
            },
        };
        Pattern::operation(operator, (0..arity(operator)).map(operand).collect())
    }

    /// The handler around a context of its own, in which `X` is raised.
    fn handler(&mut self) -> Pattern {
        let (operator, strict) = &self.grammar.strict[0];
        let g = &mut *self.g;
        let context = if g.is_odd() { g.pick(&["E", "G"]) } else { "F" };
        let raised = if g.is_odd() { g.pattern(1) } else { Pattern::leaf("X") };
        let mut operands: Vec<_> =
            (1..arity(operator)).map(|_| Pattern::Variable(g.variable())).collect();
        operands.insert(strict[0], g.filled(context, raised));
        Pattern::operation(operator, operands)
    }

    fn axiom(&mut self, redex: impl FnOnce(&mut Self) -> Pattern) {
        self.g.scope = Scope::default();
        let left = redex(self);
        let mut right = self.g.exp(2);
        let inner = self.g.scope.contexts.pop().filter(|_| self.g.chance(60));
        if let Some(inner) = &inner {
            right = plug(inner, right);
        }
        if self.has_inferences || self.g.chance(self.g.oddness / 2) {
            let is_pure = self.is_mixed && self.made.len().is_multiple_of(2);
            let axiom = match self.state {
                State::Stored(tag) if !is_pure => stored(self.g, tag, rule(left, right), false),
                _ => rule(left, right),
            };
            return self.push_plain(axiom);
        }
        let context = self.context();
        let left = Pattern::Filled(Some("h".to_owned()), context, left.into());
        let right = match inner {
            Some(inner) if self.g.chance(30) => plug(&inner, plug("h", self.g.exp(1))),
            _ => self.replug(right),
        };
        self.push(rule(left, right), false);
    }

    /// `X` captures its context in a value `k`, and `Q(k, v)` goes on in that context.
    fn control(&mut self, tag: Tag) {
        let held = Pattern::node(tag, vec![Pattern::Variable("k".to_owned())]);
        for captures in [true, false] {
            self.g.scope = Scope::default();
            let (redex, right) = if captures {
                let operands = vec![Exp::node(tag, vec![variable("h")]), self.g.exp(1)];
                (Pattern::leaf("X"), self.replug(Exp::node("Q", operands)))
            } else {
                let (redex, value) = (vec![held.clone(), self.g.value()], self.g.exp(1));
                let right = plug("k", value);
                (
                    Pattern::node("Q", redex),
                    if self.g.chance(30) { plug("h", right) } else { right },
                )
            };
            let left = Pattern::Filled(Some("h".to_owned()), self.g.name("E"), redex.into());
            self.push(rule(left, right), false);
            self.made.rotate_right(1);
        }
    }

    fn context(&mut self) -> String {
        let stem = if self.g.is_odd() { self.g.pick(&["F", "G"]) } else { "E" };
        self.g.name(stem)
    }

    /// Mostly `h filling`. Otherwise `h` is dropped, plugged twice or put under an operator.
    fn replug(&mut self, filling: Exp) -> Exp {
        match self.g.chance(self.g.oddness / 2 + 3).then(|| self.g.random.u32(..5)) {
            None => plug("h", filling),
            Some(0 | 1) => filling,
            Some(2) => plug("h", plug("h", filling)),
            Some(3) => Exp::node("P", vec![plug("h", filling), plug("h", self.g.constant())]),
            Some(_) => Exp::node(self.g.pick(&["U", "W"]), vec![plug("h", filling)]),
        }
    }

    fn inferences(&mut self) {
        let count = if self.is_mixed || self.g.chance(self.g.oddness + 10) { 2 } else { 1 };
        for is_pure in self.g.pick(&[[true, false], [false, true]]).into_iter().take(count) {
            self.g.scope = Scope::default();
            let redex = self.g.variable();
            let mut filling = Pattern::Variable(redex.clone());
            if self.g.is_odd() {
                filling = match self.g.random.bool() {
                    true => Pattern::node(self.g.pick(&["U", "W"]), vec![filling]),
                    false => Pattern::As(redex.clone(), self.g.pattern(1).into()),
                };
            }
            let left = Pattern::Filled(Some("h".to_owned()), self.context(), filling.into());
            let mut result = Pattern::Variable("y".to_owned());
            if self.g.is_odd() {
                let number = Pattern::node("N", vec![Pattern::Any]);
                result = Pattern::As("y".to_owned(), number.into());
            }
            let right = self.replug(variable("y"));
            let premise = Some((variable(&redex), result));
            self.push(Rule { premise, ..rule(left, right) }, self.is_mixed && is_pure);
        }
    }

    /// Adds a rule that has the context `h` and steps the whole state.
    fn push(&mut self, mut rule: Rule, is_pure: bool) {
        let g = &mut *self.g;
        g.scope.contexts.push("h".to_owned());
        if let State::Stored(tag) = self.state {
            rule = stored(g, tag, rule, is_pure);
        } else if g.is_odd() {
            let whole = g.variable();
            let size = Exp::Size(variable(&whole).into());
            rule.left = Pattern::As(whole, rule.left.into());
            rule.conditions.push(Condition::Less(size, Exp::Int(g.random.i64(3..9))));
        }
        self.push_plain(rule);
    }

    fn push_plain(&mut self, mut rule: Rule) {
        if self.g.is_odd() {
            rule.conditions.extend(self.g.conditions());
        }
        self.made.push(rule);
    }
}

fn rule(left: Pattern, right: Exp) -> Rule {
    Rule { name: None, left, conditions: Vec::new(), premise: None, right }
}
