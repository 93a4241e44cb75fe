//! Rules, many of which begin as the one before them does.

use super::{Generator, print, text, variable};
use crate::program::{Callee, Exp, Goal, Pattern, Relation, Rule, Tag, Type};

type Scope = Vec<(usize, Type)>;

/// A rule so far, with the scope before each of its premises and after the last.
#[derive(Clone)]
struct Draft {
    arguments: Vec<Pattern>,
    premises: Vec<Goal>,
    scopes: Vec<Scope>,
}

impl Generator {
    pub fn rules(&mut self) -> Vec<Rule> {
        let mut drafts = Vec::<Draft>::new();
        let mut rules = Vec::new();
        let count = self.random.usize(1..7);
        for index in 0..count {
            let is_catch_all = index + 1 == count && self.chance(50);
            let mut draft = match drafts.len() {
                _ if is_catch_all => self.new_draft(0),
                1.. if self.chance(50) => {
                    let earlier = if self.chance(75) {
                        drafts[index - 1].clone()
                    } else {
                        self.pick(&drafts)
                    };
                    self.variation(earlier)
                }
                _ => self.new_draft(3),
            };
            for _ in 0..if is_catch_all { 0 } else { self.pick(&[0, 1, 1, 2, 3]) } {
                let goal = self.goal(2);
                self.extend(&mut draft, goal);
            }
            let results = (index == 0 || !self.chance(6)).then(|| self.results(&mut draft));
            // Adjacent rules share a leading premise, and the interpreter shares none.
            // A print of its own keeps that from showing in any other effect.
            let label =
                self.has_been_noisy.then(|| print(text(&format!("<{}.{index}>", self.current))));
            rules.push(Rule {
                arguments: draft.arguments.clone(),
                premises: label.into_iter().chain(draft.premises.clone()).collect(),
                results,
            });
            drafts.push(draft);
        }
        self.has_been_noisy = false;
        rules
    }

    fn new_draft(&mut self, depth: usize) -> Draft {
        self.scope.clear();
        let arguments = self.program.relations[self.current]
            .inputs
            .clone()
            .iter()
            .map(|ty| self.pattern(ty, depth))
            .collect();
        Draft { arguments, premises: Vec::new(), scopes: vec![self.scope.clone()] }
    }

    fn extend(&mut self, draft: &mut Draft, goal: Goal) {
        draft.premises.push(goal);
        draft.scopes.push(self.scope.clone());
    }

    /// The beginning of `draft`, and then often the opposite of its next premise.
    fn variation(&mut self, mut draft: Draft) -> Draft {
        let kept = self.random.usize(0..draft.premises.len().max(1));
        let next = draft.premises.drain(kept..).next();
        draft.scopes.truncate(kept + 1);
        self.scope.clone_from(&draft.scopes[kept]);
        let opposite = match next.filter(|_| self.chance(80)) {
            Some(Goal::Call(callee, mut arguments, results))
                if matches!(results[..], [Pattern::Match(Tag::Bool(_), _)]) =>
            {
                let is_comparison =
                    matches!(callee, Callee::Builtin(name) if name.starts_with("int_"));
                if is_comparison && self.chance(30) {
                    arguments.reverse();
                }
                let callee =
                    if is_comparison && self.chance(50) { self.comparison() } else { callee };
                Goal::Call(
                    callee,
                    arguments,
                    vec![Pattern::Match(Tag::Bool(self.random.bool()), Vec::new())],
                )
            }
            Some(Goal::Call(callee @ Callee::Relation(relation), arguments, _))
                if self.chance(50) =>
            {
                Goal::Call(
                    callee,
                    arguments,
                    self.program.relations[relation]
                        .outputs
                        .clone()
                        .iter()
                        .map(|ty| self.pattern(ty, 2))
                        .collect(),
                )
            }
            Some(Goal::Not(mut goals)) if goals.len() == 1 => goals.remove(0),
            Some(goal) => Goal::Not(vec![goal]),
            None => return draft,
        };
        self.extend(&mut draft, opposite);
        draft
    }

    /// Often those of a last call, as they are or under `::`.
    fn results(&mut self, draft: &mut Draft) -> Vec<Exp> {
        let outputs = self.program.relations[self.current].outputs.clone();
        let Some((callee, inputs, _)) =
            self.chance(50).then(|| self.callee()).filter(|(_, _, given)| *given == outputs)
        else {
            return self.exps(&outputs, 2);
        };
        let head = match &outputs[..] {
            [Type::List(element)] if self.chance(50) => Some(self.exp(element, 1)),
            _ => None,
        };
        let (arguments, results) =
            (self.exps(&inputs, 1), outputs.iter().map(|ty| self.bind(ty)).collect::<Vec<_>>());
        let patterns = results
            .iter()
            .map(|&result| Pattern::Bind(result, Box::new(Pattern::Wildcard)))
            .collect();
        self.extend(draft, Goal::Call(callee, arguments, patterns));
        let results = results.into_iter().map(variable);
        match head {
            Some(head) => vec![Exp::Build(Tag::Cons, [head].into_iter().chain(results).collect())],
            None => results.collect(),
        }
    }

    fn comparison(&mut self) -> Callee {
        Callee::Builtin(self.pick(&["int_lt", "int_le", "int_eq", "int_ne", "int_ge", "int_gt"]))
    }

    fn goal(&mut self, depth: usize) -> Goal {
        let ty = self.any_type();
        match (self.random.u8(0..20), self.variable_of(&ty)) {
            (0..3, _) if depth > 0 => {
                let outer = self.scope.len();
                let goals = (0..self.pick(&[1, 1, 2, 3])).map(|_| self.goal(depth - 1)).collect();
                self.scope.truncate(outer);
                Goal::Not(goals)
            }
            (3..6, Some(known)) => Goal::Equal(known, self.exp(&ty, 1)),
            (6..8, _) => {
                let exp = self.exp(&ty, 2);
                Goal::Let(self.pattern(&ty, 2), exp)
            }
            (8..11, _) => {
                let arguments = vec![
                    self.exp(&Type::Int, 0),
                    if self.chance(50) {
                        self.constant(&Type::Int, 0)
                    } else {
                        self.exp(&Type::Int, 0)
                    },
                ];
                Goal::Call(
                    self.comparison(),
                    arguments,
                    vec![Pattern::Match(Tag::Bool(self.random.bool()), Vec::new())],
                )
            }
            _ => {
                let (callee, inputs, outputs) = self.callee();
                let (arguments, depth) = (self.exps(&inputs, 1), self.pick(&[0, 2]));
                Goal::Call(
                    callee,
                    arguments,
                    outputs.iter().map(|ty| self.pattern(ty, depth)).collect(),
                )
            }
        }
    }

    /// Something to call, with the types of its arguments and results.
    pub fn callee(&mut self) -> (Callee, Vec<Type>, Vec<Type>) {
        let may_be_noisy = self.program.relations[self.current].is_noisy;
        if self.chance(55) {
            let index =
                if self.chance(35) { self.current } else { self.random.usize(0..self.callable) };
            let Relation { inputs, outputs, is_noisy, .. } = self.program.relations[index].clone();
            if may_be_noisy || !is_noisy {
                self.has_been_noisy |= is_noisy;
                return (Callee::Relation(index), inputs, outputs);
            }
        }
        let stateful = self
            .types
            .iter()
            .filter(|ty| matches!(ty, Type::Lvar(_) | Type::IntArray | Type::Relation(..)));
        let stateful: Vec<_> = stateful.cloned().collect();
        let ty = if !stateful.is_empty() && self.chance(60) {
            self.pick(&stateful)
        } else {
            self.any_type()
        };
        let (name, inputs, outputs) = match (&ty, self.variable_of(&ty)) {
            (Type::Relation(inputs, outputs), Some(known)) => {
                return (Callee::Variable(known), inputs.clone(), outputs.clone());
            }
            (Type::Lvar(element), _) if self.chance(60) => {
                ("lvar_set", vec![ty.clone(), (**element).clone()], Vec::new())
            }
            (Type::Lvar(element), _) => {
                ("lvar_get", vec![ty.clone()], vec![Type::Option(element.clone())])
            }
            (Type::IntArray, _) if may_be_noisy && self.chance(60) => {
                ("array_setnth", vec![ty.clone(), Type::Int, Type::Int], vec![ty])
            }
            (Type::IntArray, _) => ("array_nth", vec![ty, Type::Int], vec![Type::Int]),
            _ if may_be_noisy && self.chance(40) => ("print", vec![ty], Vec::new()),
            (Type::List(_), _) => ("list_append", vec![ty.clone(), ty.clone()], vec![ty]),
            (Type::String, _) => ("string_append", vec![Type::String; 2], vec![ty]),
            _ => (
                self.pick(&["int_add", "int_sub", "int_sub", "int_div"]),
                vec![Type::Int; 2],
                vec![Type::Int],
            ),
        };
        self.has_been_noisy |= matches!(name, "print" | "array_setnth");
        (Callee::Builtin(name), inputs, outputs)
    }
}
