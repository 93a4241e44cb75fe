//! The tasks of an agenda, and what attempting each does.

use std::collections::HashMap;

use super::Agenda;
use crate::analysis::flow;
use crate::analysis::totality::takes_any_results;
use crate::elaborate::contexts::is_decomposition;
use crate::elaborate::search::inline::cut;
use crate::elaborate::search::is_choice;
use crate::elaborate::small_step::Elaborator;
use crate::program::types::{Head, Ty};
use crate::program::{Case, DefId, Exp, ExpKind, Goal, Instance, Rule, types_of};

pub struct Builder<'e, 'a> {
    elaborator: &'e mut Elaborator<'a>,
    owner: DefId,
    axioms: &'e [(DefId, Rule)],
    task: Ty,
    /// From a task and the agenda behind it to an answer, if it gives one, and the new agenda.
    attempt: Exp,
    /// The task of giving some results.
    answer: Case,
    /// By the relation that finds the next answer.
    sources: HashMap<Instance, Source>,
    /// The agenda of the axioms for each type.
    rewritings: HashMap<Ty, Agenda>,
}

/// What all the premises share whose answers come from one context, or from one other agenda.
#[derive(Clone)]
struct Source {
    /// The task of going through the answers. Its last field is a continuation.
    case: Case,
    /// From a continuation and an answer to a task.
    resume: Exp,
}

impl<'e, 'a> Builder<'e, 'a> {
    pub fn new(
        elaborator: &'e mut Elaborator<'a>,
        owner: DefId,
        axioms: &'e [(DefId, Rule)],
        attempt: &Exp,
    ) -> Self {
        let (task, outputs) = (attempt.ty.args()[0].clone(), attempt.outputs()[0].args()[0].args());
        let answer = elaborator.program.add_variant(&task, "answer", outputs.to_vec());
        let mut rule = Rule::blank(attempt.span);
        let (results, rest) = (rule.variables(outputs), rule.variable("rest", &task.list()));
        let rule = rule.taking(&[Exp::new(answer.clone(), &task, results.clone()), rest.clone()]);
        elaborator.program.add_rule(attempt, rule.giving(vec![Exp::tuple(results).some(), rest]));
        let (attempt, (sources, rewritings)) = (attempt.clone(), Default::default());
        Self { elaborator, owner, axioms, task, attempt, answer, sources, rewritings }
    }

    fn variant(&mut self, name: &str, fields: Vec<Ty>) -> Case {
        self.elaborator.program.add_variant(&self.task, name, fields)
    }

    fn task(&self, case: &Case, first: Exp, others: &[Exp]) -> Exp {
        Exp::new(case.clone(), &self.task, [&[first], others].concat())
    }

    /// Adds a rule that replaces a task of the form `taken` by `tasks`.
    fn add(&mut self, mut rule: Rule, taken: Exp, tasks: Vec<Exp>) {
        let rest = rule.variable("rest", &self.task.list());
        let agenda = tasks.into_iter().rev().fold(rest.clone(), |rest, task| task.cons(&rest));
        let results = vec![Exp::empty(&self.attempt.outputs()[0]), agenda];
        self.elaborator
            .program
            .add_rule(&self.attempt, rule.taking(&[taken, rest]).giving(results));
    }

    /// The task of trying each of `rules`, from a given number on, with given arguments.
    pub fn choice(&mut self, rules: Vec<Rule>, inputs: Vec<Ty>) -> Case {
        let int = Ty::plain(Head::Int);
        let fields = [vec![int.clone()], inputs.clone()].concat();
        let choose = self.variant("choose", fields.clone());
        // It gives the number to go on from, and what is left of the first rule that gets so far.
        let outputs = vec![int.clone(), self.task.clone()];
        let select = self.elaborator.program.derive(self.owner, "select", fields, outputs);
        let is_untried = self.elaborator.program.library("is_untried", &[]);
        for (number, mut rule) in rules.into_iter().enumerate() {
            let from = rule.variable("from", &int);
            rule.arguments.insert(0, from.pattern());
            let test = Goal::call(is_untried.clone(), vec![Exp::int(number), from], Vec::new());
            // Rules share the tests of their terms, but no effect.
            let shared = rule.premises.iter().take_while(|it| self.elaborator.is_shape_test(it));
            rule.premises.insert(shared.count(), test);
            let mut rule = self.up_to_choice(rule);
            if let Some(results) = &mut rule.results {
                results.insert(0, Exp::int(number + 1));
            }
            self.elaborator.program.add_rule(&select, rule);
        }
        self.elaborator.program.add_default(&select, |rule, _| Rule { results: None, ..rule });

        let mut rule = Rule::blank(select.span);
        let (from, arguments) = (rule.variable("from", &int), rule.variables(&inputs));
        let found = rule.call(&select, [vec![from.clone()], arguments.clone()].concat());
        let tasks = vec![found[1].clone(), self.task(&choose, found[0].clone(), &arguments)];
        self.add(rule, self.task(&choose, from, &arguments), tasks);
        choose
    }

    /// `rule` as far as its next choice. It gives the task of doing the rest.
    fn up_to_choice(&mut self, mut rule: Rule) -> Rule {
        let is_step = |goal: &Goal| {
            self.elaborator.is_step(goal) && self.elaborator.agendas.contains_key(&self.owner)
        };
        let program = &*self.elaborator.program;
        let next = rule.premises.iter().position(|goal| is_choice(program, goal) || is_step(goal));
        let task = match next.map(|position| (position, rule.premises[position].clone())) {
            None => rule.results.take().map(|it| Exp::new(self.answer.clone(), &self.task, it)),
            Some((position, goal)) if is_decomposition(program, &goal) => {
                Some(self.decomposition(&mut rule, position))
            }
            // It first takes whether only its first step counts.
            Some((position, goal)) if is_step(&goal) => {
                let step = goal.called().expect("a step is a call").definition;
                let inner = self.elaborator.agendas[&step].clone();
                Some(self.inner_steps(&mut rule, position, &inner, goal.arguments()[0].clone()))
            }
            Some((position, _)) => Some(match self.rewriting(&rule, position) {
                Some(inner) => self.inner_steps(&mut rule, position, &inner, Exp::truth(false)),
                None => {
                    let (live, rest) = cut(&mut rule, position, Vec::new());
                    let versions = self.elaborator.with_each_axiom(&rest, 0, self.axioms);
                    let versions = versions.into_iter().map(|version| version.1).collect();
                    let choose = self.choice(versions, types_of(&live));
                    self.task(&choose, Exp::int(0), &live)
                }
            }),
        };
        // What is left of choices is under `not`.
        let rule = self.elaborator.expand_choices(rule.giving(Vec::new()), self.owner, self.axioms);
        Rule { results: task.map(|task| vec![task]), ..rule }
    }

    /// The agenda of the axioms that the premise at `position` applies. There is none if the rest of
    /// `rule` may fail, and must then undo what an axiom has bound.
    fn rewriting(&mut self, rule: &Rule, position: usize) -> Option<Agenda> {
        let (Elaborator { program, effects, totality, .. }, goal) =
            (&*self.elaborator, &rule.premises[position]);
        let is_final = takes_any_results(program, goal)
            && rule.results.is_some()
            && rule.premises[position + 1..].iter().all(|it| totality.succeeds(program, it));
        let binds = |(id, _): &(DefId, Rule)| effects.of_definition(*id).binds;
        if !program.calls_builtin(goal, "rewrite") || !is_final && self.axioms.iter().any(binds) {
            return None;
        }
        let ty = &goal.arguments()[0].ty;
        if !self.rewritings.contains_key(ty) {
            let at_type = |(id, axiom): &(DefId, Rule)| {
                Some(axiom.at_types(&self.elaborator.type_args_for(*id, ty)?))
            };
            let rules = self.axioms.iter().filter_map(at_type).collect();
            let signature = [vec![ty.clone()], vec![Ty::plain(Head::String).list(), ty.clone()]];
            let agenda = self.elaborator.declare_agenda(self.owner, signature);
            self.elaborator.define_agenda(self.owner, &agenda, rules, self.axioms);
            self.rewritings.insert(ty.clone(), agenda);
        }
        self.rewritings.get(ty).cloned()
    }

    fn inner_steps(
        &mut self,
        rule: &mut Rule,
        position: usize,
        inner: &Agenda,
        commits: Exp,
    ) -> Exp {
        let goal = rule.premises.remove(position);
        let (live, rest) = cut(rule, position, flow::patterns(&goal).to_vec());
        let tasks = rule.result_of(&inner.start, goal.arguments().to_vec());
        let source = self.source(&inner.next, |builder| {
            let mut rule = Rule::blank(inner.next.span);
            let before = rule.variable("agenda", &tasks.ty);
            let mut results = rule.call(&inner.next, vec![before.clone()]);
            let after = results.remove(results.len() - 1);
            let (resume, continuation, resumed) = builder.resumption(&mut rule, &results);
            let fields = types_of(&[before.clone(), commits.clone(), continuation.clone()]);
            let case = builder.variant("steps", fields);
            for stops in [true, false] {
                let others = [Exp::truth(stops), continuation.clone()];
                let further = (!stops).then(|| builder.task(&case, after.clone(), &others));
                let tasks = [resumed.clone()].into_iter().chain(further).collect();
                builder.add(rule.clone(), builder.task(&case, before.clone(), &others), tasks);
            }
            Source { case, resume }
        });
        let continuation = self.continuation(&source, rest, live);
        self.task(&source.case, tasks, &[commits, continuation])
    }

    fn decomposition(&mut self, rule: &mut Rule, position: usize) -> Exp {
        let (found, live, rest) = self.elaborator.begin_decomposing(rule, position);
        let source = self.source(&rest.next, |builder| {
            let mut rule = Rule::blank(rest.next.span);
            let parts = rule.variables(found.ty.args()[0].args());
            let next = rule.result_of(&rest.next, parts.clone());
            let (resume, continuation, resumed) = builder.resumption(&mut rule, &parts);
            let case =
                builder.variant("decompose", vec![found.ty.clone(), continuation.ty.clone()]);
            let [taken, further] = [Exp::tuple(parts).some(), next]
                .map(|it| builder.task(&case, it, std::slice::from_ref(&continuation)));
            builder.add(rule, taken, vec![resumed, further]);
            Source { case, resume }
        });
        let continuation = self.continuation(&source, rest.attempt, live);
        self.task(&source.case, found, &[continuation])
    }

    fn source(&mut self, next: &Exp, define: impl FnOnce(&mut Self) -> Source) -> Source {
        let ExpKind::Global(next) = &next.kind else { unreachable!("this names a relation") };
        if !self.sources.contains_key(next) {
            let source = define(self);
            self.sources.insert(next.clone(), source);
        }
        self.sources[next].clone()
    }

    /// Declares the continuations that take `answer`. Returns the relation that resumes them, a
    /// variable of `rule` for one, and the task of resuming that.
    fn resumption(&mut self, rule: &mut Rule, answer: &[Exp]) -> (Exp, Exp, Exp) {
        let ty = self.elaborator.program.derive_datatype(self.owner, "continuation");
        let continuation = rule.variable("continuation", &ty);
        let inputs = [vec![ty], types_of(answer)].concat();
        let case = self.variant("resume", inputs.clone());
        let outputs = vec![self.task.clone()];
        let resume = self.elaborator.program.derive(self.owner, "resume", inputs, outputs);
        let (task, mut resuming) = (self.task(&case, continuation.clone(), answer), rule.sibling());
        let tasks = resuming.call(&resume, [std::slice::from_ref(&continuation), answer].concat());
        self.add(resuming, task.clone(), tasks);
        (resume, continuation, task)
    }

    /// The continuation that runs `rest`, which takes an answer of `source` and then `live`.
    fn continuation(&mut self, source: &Source, mut rest: Rule, live: Vec<Exp>) -> Exp {
        let ty = &source.resume.ty.args()[0];
        let name = rest.name.as_ref().map_or("choice", |name| &name.text);
        let name = format!("after_{}", name.replace(|it: char| !it.is_ascii_alphanumeric(), "_"));
        let case = self.elaborator.program.add_variant(ty, &name, types_of(&live));
        rest.arguments.truncate(rest.arguments.len() - live.len());
        let continuation = Exp::new(case, ty, live);
        rest.arguments.insert(0, continuation.pattern());
        let rest = self.up_to_choice(rest);
        self.elaborator.program.add_rule(&source.resume, rest);
        continuation
    }
}
