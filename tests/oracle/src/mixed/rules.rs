//! Random rules, in the shape that the seed asks for.

use super::generator::{Generator, Origin, Shape, Variable};
use super::model::{Form, Premise, Rule, Rules, Tree};
use super::patterns::Place;
use super::sequences::elementwise_rules;
use super::signature::{LEAF, LIST, Sort, WAIT};

impl Generator {
    pub fn rules(&mut self) -> Rules {
        let shape = self.features.shape;
        let mut rules: Vec<_> = (0..self.random.usize(1..4)).map(|_| self.rule()).collect();
        let mut strict = Vec::new();
        if shape == Shape::Structural {
            rules.extend((0..self.random.usize(1..4)).map(|_| self.congruence()));
            strict.extend(self.chance(60).then(|| self.strictness()));
        }
        if shape == Shape::Structural && self.features.sequences && self.chance(60) {
            rules.extend(elementwise_rules());
        }
        if matches!(shape, Shape::Structural | Shape::Contextual) {
            rules.push(self.countdown());
        }
        self.random.shuffle(&mut rules);
        Rules { strict, rules, prefers_when: false }
    }

    fn rule(&mut self) -> Rule {
        self.variables.clear();
        let (shape, place) = (self.features.shape, Place::root(self.random.usize(1..3)));
        let pattern = match (shape, self.random.u8(..10)) {
            (Shape::Contextual, 0..9) | (Shape::Rewriting, 0..2) => self.split(place),
            (Shape::Rewriting | Shape::Recognising, 2) => self.either(place),
            _ => self.node(Sort::Term, Place::root(place.depth + 1)),
        };
        let entities = self.clauses_of_conclusion(40);
        let mut premises = self.conditions(2);
        let is_part = |it: &Variable| it.origin == Origin::Part && it.sort == Sort::Term;
        let part = self.some_variable(is_part).filter(|_| shape == Shape::Structural);
        if let Some(part) = part.filter(|_| self.chance(20)) {
            premises.push(self.step(&part).0);
        }
        let result = match shape {
            Shape::Recognising => Form::Node(LEAF).of([]),
            _ => {
                // A rule that rebuilds its context twice seldom comes to an end.
                self.variables.retain(|it| {
                    it.origin != Origin::Context
                        || it.sort == Sort::Terms
                        || self.random.u8(..5) == 0
                });
                let result = self.expression(Sort::Term, 1);
                self.in_contexts_of(&pattern, result)
            }
        };
        Rule { pattern, premises, result, entities }
    }

    /// Mostly gives back the contexts with which the pattern begins.
    fn in_contexts_of(&mut self, pattern: &Tree, result: Tree) -> Tree {
        let Form::Split { name, .. } = &pattern.form else { return result };
        let inner = self.in_contexts_of(&pattern.parts[0], result);
        if self.chance(85) { Form::Variable(name.clone()).of([inner]) } else { inner }
    }

    /// Steps one field, and mostly puts the result back.
    fn congruence(&mut self) -> Rule {
        self.variables.clear();
        let (tag, position) = self.some_position(Sort::Term);
        if tag.fields[position] == Sort::Terms {
            return self.rule();
        }
        let (mut fields, mut rebuilt) = (Vec::new(), Vec::new());
        for (i, field) in tag.fields.iter().enumerate() {
            let (sort, parameters) = match field {
                Sort::Abstraction(bound, body) => (**body, vec![**bound]),
                _ => (*field, Vec::new()),
            };
            let variable = Tree::variable(&self.declare(sort, parameters, Origin::Part));
            let is_value = *field == Sort::Term && i < position && self.chance(60);
            fields.push(if is_value {
                Form::Value.of([variable.clone()])
            } else {
                variable.clone()
            });
            rebuilt.push(variable);
        }
        let part = self.variables[position].clone();
        let entities = self.clauses_of_conclusion(10);
        let mut premises = if self.chance(30) { self.conditions(1) } else { Vec::new() };
        let (step, stepped) = self.step(&part);
        premises.push(step);
        if self.chance(15) {
            premises.extend(self.conditions(1));
        }
        rebuilt[position] = Tree::variable(&stepped);
        let result = if self.chance(90) {
            Form::Node(tag).of(rebuilt)
        } else {
            self.expression(Sort::Term, 1)
        };
        Rule { pattern: Form::Node(tag).of(fields), premises, result, entities }
    }

    fn strictness(&mut self) -> Tree {
        if self.features.sequences && self.chance(50) {
            return Form::Node(LIST).of([Form::Values.of([])]);
        }
        let tag =
            self.some_constructor(|it| it.sort == Sort::Term && it.fields.contains(&Sort::Term));
        let tag = tag.expect("a recursive datatype");
        let marks = tag.fields.iter().enumerate().map(|(i, field)| {
            let is_marked = *field == Sort::Term && (i == 0 || self.chance(80));
            if is_marked { Form::Value } else { Form::Wildcard }.of([])
        });
        Form::Node(tag).of(marks.collect::<Vec<_>>())
    }

    /// Takes `Wait n` to `Wait 0` in n steps, in whatever contexts.
    fn countdown(&mut self) -> Rule {
        self.variables.clear();
        let left = Tree::variable(&self.name("n"));
        let mut pattern = Form::Node(WAIT).of([left.clone()]);
        if self.features.shape == Shape::Contextual {
            for _ in 0..self.random.usize(1..3) {
                let context = if self.chance(85) { "E" } else { "D" };
                pattern = Form::Split { name: self.name("c"), context }.of([pattern]);
            }
        }
        let fewer = Form::Call("int_sub").of([left.clone(), Form::Number(1).of([])]);
        let result = self.in_contexts_of(&pattern, Form::Node(WAIT).of([fewer]));
        let premises = vec![Premise::Less(Form::Number(0).of([]), left)];
        Rule { pattern, premises, result, entities: Vec::new() }
    }
}
