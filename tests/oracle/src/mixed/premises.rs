//! Random conditions, steps and uses of entities.

use super::generator::{Generator, Origin, Variable};
use super::model::{Clause, Form, Means, Premise, Tree};
use super::patterns::Place;
use super::signature::Sort;

impl Generator {
    pub fn conditions(&mut self, most: usize) -> Vec<Premise> {
        let mut conditions = Vec::new();
        if self.features.effects && self.chance(40) {
            conditions.push(Premise::Print(self.name("p")));
        }
        conditions.extend((0..self.random.usize(..=most)).map(|_| self.condition()));
        conditions
    }

    fn condition(&mut self) -> Premise {
        match self.random.u8(..10) {
            0..3 if self.features.effects => Premise::Print(self.name("p")),
            3..7 if self.features.unknowns => self.solve(),
            7 => {
                let value = self.expression(Sort::Term, 1);
                let place = Place { repeats: 0, origin: Origin::Computed, ..Place::root(1) };
                // Alternatives make two rules of one, which may or may not share an earlier effect.
                let draw = if self.features.effects { Self::node } else { Self::pattern };
                Premise::Let(draw(self, Sort::Term, place), value)
            }
            _ if self.chance(50) => Premise::Not(Box::new(self.test())),
            _ => self.test(),
        }
    }

    pub fn test(&mut self) -> Premise {
        if self.features.shorthands && self.chance(35) {
            return Premise::Holds(self.boolean());
        }
        if self.chance(30)
            && let Some(call) = self.shorthand(None)
        {
            return Premise::Holds(call);
        }
        let may_assume = self.features.hypotheses && !self.is_generic;
        let sort = self.some_variable(|it| it.sort != Sort::Table).map_or(Sort::Int, |it| it.sort);
        let (left, right) = (self.expression(sort, 1), self.expression(sort, 0));
        match sort {
            Sort::Int => Premise::Less(right, left),
            Sort::Term if may_assume && self.chance(50) => Premise::Known(right),
            Sort::Term if may_assume && self.chance(50) => {
                Premise::Assume(left, Box::new(Premise::Known(right)))
            }
            _ => Premise::Equal(left, right),
        }
    }

    /// Each unknown is bound at once, since notations differ on purpose about unbound ones.
    fn solve(&mut self) -> Premise {
        let is_data = |it: &Variable| matches!(it.sort, Sort::Term | Sort::Item | Sort::Name);
        let sort = self.some_variable(is_data).map_or(Sort::Term, |it| it.sort);
        let means = match self.random.bool() {
            true if sort == Sort::Term && self.features.hypotheses && !self.is_generic => {
                Means::Hypothesis
            }
            true => Means::Exists,
            false => Means::PolymorphicExists,
        };
        let value = self.expression(sort, 1);
        Premise::Solve { unknown: self.declare(sort, Vec::new(), Origin::Other), value, means }
    }

    /// Steps the part, under a `forall` for each of its parameters. Also names what it becomes.
    pub fn step(&mut self, part: &Variable) -> (Premise, String) {
        let names: Vec<_> = part.parameters.iter().map(|_| self.name("x")).collect();
        let constants: Vec<_> = names.iter().map(|it| Form::Bound(it.clone()).of([])).collect();
        let entities = self.clauses_of_premise();
        let result = self.declare(Sort::Term, part.parameters.clone(), Origin::Other);
        let mut premise = Premise::Step {
            from: Form::Variable(part.name.clone()).of(constants.clone()),
            to: Form::Variable(result.clone()).of(constants.clone()),
            entities,
        };
        if self.features.hypotheses && self.chance(60) {
            let constant = constants.iter().zip(&part.parameters).find(|it| *it.1 == Sort::Term);
            let term = constant.map_or_else(|| self.closed_term(0), |it| it.0.clone());
            premise = Premise::Assume(term, Box::new(premise));
        }
        for name in names {
            premise = Premise::Forall(name, Box::new(premise));
        }
        (premise, result)
    }

    pub fn closed_term(&mut self, depth: usize) -> Tree {
        let variables = std::mem::take(&mut self.variables);
        let term = self.expression(Sort::Term, depth);
        self.variables = variables;
        term
    }

    fn binding(&mut self, sort: Sort) -> Tree {
        Tree::variable(&self.declare(sort, Vec::new(), Origin::Other))
    }

    fn clauses_of_premise(&mut self) -> Vec<Clause> {
        let clause = match self.random.u8(..10) {
            _ if !self.features.entities => None,
            0..4 => Some(Clause::Inherited(self.expression(Sort::Table, 1))),
            4 => Some(Clause::Mutable(self.expression(Sort::Int, 0), self.binding(Sort::Int))),
            5 => Some(Clause::Emitted(self.chance(50).then(|| self.binding(Sort::Int)))),
            6 => Some(Clause::Thrown(self.chance(50).then(|| self.binding(Sort::Int)))),
            _ => None,
        };
        clause.into_iter().collect()
    }

    /// These come before the premises, which may use what they bind.
    pub fn clauses_of_conclusion(&mut self, percent: u8) -> Vec<Clause> {
        let mut clauses = Vec::new();
        if !self.features.entities {
            return clauses;
        }
        if self.chance(percent) {
            clauses.push(Clause::Inherited(self.binding(Sort::Table)));
        }
        if self.chance(percent) {
            let entry = self.binding(Sort::Int);
            let exit = Form::Call("int_add").of([entry.clone(), Form::Number(1).of([])]);
            clauses.push(Clause::Mutable(entry, exit));
        }
        if matches!(clauses[..], [Clause::Inherited(_), ..]) || self.chance(percent) {
            let value = Some(match self.some_variable(|it| it.sort == Sort::Table) {
                Some(table) => Form::Call("map_size").of([Tree::variable(&table.name)]),
                None => self.expression(Sort::Int, 1),
            });
            clauses.push(if self.chance(60) {
                Clause::Emitted(value)
            } else {
                Clause::Thrown(value)
            });
        }
        clauses
    }
}
