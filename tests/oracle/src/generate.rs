//! Makes programs. Few types and small numbers make rules overlap and premises fail often.

mod rules;
mod terms;

use fastrand::Rng;

use crate::interpret;
use crate::program::{Callee, Exp, Goal, Pattern, Program, Relation, Rule, Tag, Type};

const QUERIES_PER_RELATION: usize = 4;

struct Generator {
    random: Rng,
    program: Program,
    /// The types that this program is about.
    types: Vec<Type>,
    /// The variables in scope, the newest last.
    scope: Vec<(usize, Type)>,
    variables: usize,
    /// The relation whose rules are being made.
    current: usize,
    /// How many relations a premise may call.
    callable: usize,
    /// Whether the present rule has an effect that backtracking does not undo.
    has_been_noisy: bool,
}

pub fn program(seed: u64) -> Program {
    let (program, types, scope) = Default::default();
    let mut generator = Generator {
        random: Rng::with_seed(seed),
        program,
        types,
        scope,
        variables: 0,
        current: 0,
        callable: 0,
        has_been_noisy: false,
    };
    generator.declare_types();
    generator.declare_relations();
    for relation in 0..generator.callable {
        generator.current = relation;
        generator.program.relations[relation].rules = generator.rules();
    }
    let targets = (0..generator.callable).flat_map(|relation| [relation; QUERIES_PER_RELATION]);
    let queries = targets
        .filter_map(|relation| generator.query(relation))
        .map(|query| Goal::Call(Callee::Relation(query), Vec::new(), Vec::new()));
    let main = vec![rule(Vec::new(), queries.collect())];
    generator.program.relations.push(Relation { rules: main, ..Relation::default() });
    generator.program
}

fn rule(arguments: Vec<Pattern>, premises: Vec<Goal>) -> Rule {
    Rule { arguments, premises, results: Some(Vec::new()) }
}

fn print(exp: Exp) -> Goal {
    Goal::Call(Callee::Builtin("print"), vec![exp], Vec::new())
}

fn text(text: &str) -> Exp {
    Exp::Build(Tag::String(text.to_owned()), Vec::new())
}

fn variable(variable: usize) -> Exp {
    Exp::Name(Callee::Variable(variable))
}

impl Generator {
    fn chance(&mut self, percent: u8) -> bool {
        self.random.u8(0..100) < percent
    }

    fn pick<T: Clone>(&mut self, items: &[T]) -> T {
        items[self.random.usize(0..items.len())].clone()
    }

    fn any_type(&mut self) -> Type {
        self.pick(&self.types.clone())
    }

    fn any_types(&mut self, counts: &[usize]) -> Vec<Type> {
        (0..self.pick(counts)).map(|_| self.any_type()).collect()
    }

    fn declare_types(&mut self) {
        self.types =
            vec![Type::Int, self.pick(&[Type::Int, Type::Bool, Type::String, Type::String])];
        let lvar = Type::Lvar(Box::new(self.pick(&[Type::Int, Type::List(Box::new(Type::Int))])));
        for (percent, ty) in [(60, lvar), (20, Type::IntArray)] {
            let is_wanted = self.chance(percent);
            self.types.extend(is_wanted.then_some(ty));
        }
        for data in 0..self.random.usize(1..3) {
            // The first constructor ends every recursion.
            let mut constructors = vec![self.any_types(&[0, 0, 1])];
            self.types.extend([Type::Data(data), Type::Data(data)]);
            let inner = Box::new(self.any_type());
            let compound = [
                Type::List(inner.clone()),
                Type::List(inner.clone()),
                Type::Option(inner),
                Type::Tuple(self.any_types(&[2, 3])),
            ];
            let compound = self.pick(&compound);
            self.types.extend(
                [compound.clone(), Type::List(Box::new(compound))]
                    .into_iter()
                    .take(self.random.usize(1..3)),
            );
            constructors.extend(
                (0..self.random.usize(0..4))
                    .map(|_| self.any_types(&[0, 1, 1, 2, 2, 3]))
                    .collect::<Vec<_>>(),
            );
            self.program.datatypes.push(constructors);
        }
    }

    fn declare_relations(&mut self) {
        // Relations with the same results can tail-call each other.
        let results = [self.any_types(&[1]), self.any_types(&[0, 1, 1, 2])];
        self.callable = self.random.usize(3..8);
        for index in 0..self.callable {
            let (inputs, outputs) = (self.any_types(&[1, 2, 2, 3]), self.pick(&results));
            if index == 0 && self.chance(40) {
                self.types.push(Type::Relation(inputs.clone(), outputs.clone()));
            }
            let (has_signature, is_noisy) = (self.chance(50), index > 1 && self.chance(30));
            self.program.relations.push(Relation {
                inputs,
                outputs,
                has_signature,
                is_noisy,
                rules: Vec::new(),
            });
        }
    }

    /// Adds a relation that calls `target`, and then shows its results and what has become of its arguments.
    fn query(&mut self, target: usize) -> Option<usize> {
        let Relation { inputs, outputs, .. } = self.program.relations[target].clone();
        self.scope.clear();
        let values: Vec<_> = inputs.iter().map(|ty| self.constant(ty, 3)).collect();
        let (arguments, results): (Vec<_>, Vec<_>) = (
            inputs.iter().map(|ty| self.bind(ty)).collect(),
            outputs.iter().map(|ty| self.bind(ty)).collect(),
        );
        let patterns = |variables: &[usize]| {
            variables
                .iter()
                .map(|&it| Pattern::Bind(it, Box::new(Pattern::Wildcard)))
                .collect::<Vec<_>>()
        };
        let exps =
            |variables: &[usize]| variables.iter().copied().map(variable).collect::<Vec<_>>();
        let shown = |variables: &[usize]| {
            print(Exp::Build(Tag::Tuple, [exps(variables), vec![text(""), text("")]].concat()))
        };

        let attempt = self.program.relations.len();
        let call = Goal::Call(Callee::Relation(target), exps(&arguments), patterns(&results));
        let rules = vec![
            rule(patterns(&arguments), vec![call, shown(&results)]),
            rule(patterns(&arguments), vec![print(text("failed"))]),
        ];
        self.program.relations.push(Relation { rules, ..Relation::default() });
        let mut premises: Vec<_> = patterns(&arguments)
            .into_iter()
            .zip(values)
            .map(|(pattern, value)| Goal::Let(pattern, value))
            .collect();
        premises.extend([
            print(text(&format!("\nr{target} "))),
            Goal::Call(Callee::Relation(attempt), exps(&arguments), Vec::new()),
        ]);
        // Without a later use the callee is the only owner, and may take its arguments apart.
        premises.extend(self.chance(60).then(|| shown(&arguments)));
        self.program
            .relations
            .push(Relation { rules: vec![rule(Vec::new(), premises)], ..Relation::default() });
        if interpret::run(&self.program, attempt + 1).is_none() {
            self.program.relations.truncate(attempt);
            return None;
        }
        Some(attempt + 1)
    }
}
