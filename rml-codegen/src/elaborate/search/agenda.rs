//! Every answer of some rules, one at a time.
//!
//! A relation gives one answer, and cannot be resumed. So the state of the search becomes data: the
//! *agenda*, a list of tasks. Attempting the first task may give an answer, and replaces that task
//! by others. For rules `a` and `b`, of which `a` decomposes `t` in the ways `d1` and `d2`:
//!
//! ```text
//! [choose(0, t)]
//! [prove_a(t), choose(1, t)]
//! [decompose(d1), choose(1, t)]                    a has run up to its choice
//! [prove_rest(d1), decompose(d2), choose(1, t)]
//! [decompose(d2), choose(1, t)]                    with an answer, if the rest of a succeeds
//! ```
//!
//! Invariant: the answers still to come are those of the tasks, from first to last. New tasks go in
//! front, so the order is that of a depth-first search.

use super::inline::cut;
use super::is_choice;
use crate::analysis::flow;
use crate::elaborate::contexts::is_decomposition;
use crate::elaborate::small_step::Elaborator;
use crate::program::types::{Head, Ty};
use crate::program::{
    Case, DefId, Exp, Goal, GoalKind, Pattern, PatternKind, Rule, patterns_of, types_of,
};
use crate::syntax::Name;

/// The two relations of an agenda.
#[derive(Clone)]
pub struct Agenda {
    /// From the rules' arguments to the first agenda.
    pub start: Exp,
    /// From an agenda to the results of the next answer, and the further agenda.
    pub next: Exp,
}

struct Builder<'e, 'a> {
    elaborator: &'e mut Elaborator<'a>,
    owner: DefId,
    axioms: &'e [(DefId, Rule)],
    task: Ty,
    /// From a task and the agenda behind it to an answer, if it gives one, and the new agenda.
    attempt: Exp,
}

impl Elaborator<'_> {
    /// The agenda of rules with these inputs and outputs.
    pub fn declare_agenda(&mut self, owner: DefId, [inputs, outputs]: [Vec<Ty>; 2]) -> Agenda {
        let tasks = vec![self.program.derive_datatype(owner, "task").list()];
        let start = self.program.derive(owner, "start", inputs, tasks.clone());
        Agenda {
            start,
            next: self.program.derive(owner, "next", tasks.clone(), [outputs, tasks].concat()),
        }
    }

    pub fn define_agenda(
        &mut self,
        owner: DefId,
        Agenda { start, next }: &Agenda,
        rules: Vec<Rule>,
        axioms: &[(DefId, Rule)],
    ) {
        let (inputs, outputs) = (
            start.ty.signature().unwrap_or_default().0.to_vec(),
            next.outputs()[..next.outputs().len() - 1].to_vec(),
        );
        let (tasks, answer) = (start.outputs()[0].clone(), Ty::tuple(outputs.clone()).option());
        let task = tasks.args()[0].clone();
        let attempt = self.program.derive(
            owner,
            "attempt",
            vec![task.clone(), tasks.clone()],
            vec![answer.clone(), tasks.clone()],
        );
        let mut builder = Builder {
            elaborator: self,
            owner,
            axioms,
            task: task.clone(),
            attempt: attempt.clone(),
        };
        let first = builder.choice(rules, inputs);
        let program = &mut *self.program;
        program.add_default(&attempt, |rule, mut arguments| {
            rule.giving(vec![Exp::empty(&answer), arguments.remove(1)])
        });
        program.add_default(start, |rule, arguments| {
            rule.giving(vec![
                Exp::new(first, &task, [vec![Exp::int(0)], arguments].concat())
                    .cons(&Exp::empty(&tasks)),
            ])
        });
        let mut rule = Rule::blank(next.span);
        let [head, rest, further] = [("task", &task), ("rest", &tasks), ("agenda", &tasks)]
            .map(|(name, ty)| rule.variable(name, ty));
        let results = rule.variables(&outputs);
        let (mut found, given) = (rule.taking(&[head.clone().cons(&rest)]), vec![head, rest]);
        let mut no_answer = found.clone();
        found.expect(
            &attempt,
            given.clone(),
            &[Exp::tuple(results.clone()).some(), further.clone()],
        );
        program.add_rule(next, found.giving([results, vec![further.clone()]].concat()));
        no_answer.expect(&attempt, given, &[Exp::empty(&answer), further.clone()]);
        program.add_rule(next, no_answer.then(next, vec![further]));
    }

    /// Defines `all` as what `next` gives, from the agenda that `start` makes of some arguments.
    pub fn define_all(
        &mut self,
        all: DefId,
        start: &Exp,
        next: &Exp,
        arguments: impl FnOnce(Vec<Exp>) -> Vec<Exp>,
    ) {
        let (all, program) = (self.program.own(all), &mut *self.program);
        let collect = program.derive(
            all.definition(),
            "collect",
            start.outputs().to_vec(),
            all.outputs().to_vec(),
        );
        program.add_default(&collect, |mut rule, arguments| {
            let mut results = rule.call(next, arguments);
            let others = rule.result_of(&collect, results.split_off(results.len() - 1));
            results.truncate(2);
            rule.giving(vec![Exp::tuple(results).cons(&others)])
        });
        program.add_default(&collect, |rule, _| rule.giving(vec![Exp::empty(&all.outputs()[0])]));
        program.add_default(&all, |mut rule, given| {
            let tasks = rule.call(start, arguments(given));
            rule.then(&collect, tasks)
        });
    }

    /// The rule, with a further first result, as its premises that are steps have: the names of the
    /// rules used, the outermost first.
    pub fn with_names(
        &self,
        own: Option<&Name>,
        rule: &Rule,
        is_step: &dyn Fn(&Goal) -> bool,
    ) -> Rule {
        let (mut rule, string) = (rule.clone(), Ty::plain(Head::String));
        let (append, mut names) =
            (self.program.library("list_append", std::slice::from_ref(&string)), None);
        for position in 0..rule.premises.len() {
            if !is_step(&rule.premises[position]) {
                continue;
            }
            let inner = rule.variable("names", &string.list());
            if let GoalKind::Call { results, .. } = &mut rule.premises[position].kind {
                results.insert(0, inner.pattern());
            }
            names = Some(match names {
                Some(earlier) => rule.result_of(&append, vec![inner, earlier]),
                None => inner,
            });
        }
        let inner = names.unwrap_or(Exp::empty(&string.list()));
        let names = own.map_or(inner.clone(), |name| Exp::string(&name.text).cons(&inner));
        if let Some(results) = &mut rule.results {
            results.insert(0, names);
        }
        rule
    }
}

impl Builder<'_, '_> {
    fn variant(&mut self, name: &str, fields: Vec<Ty>) -> Case {
        self.elaborator.program.add_variant(&self.task, name, fields)
    }

    fn task(&self, case: &Case, first: Exp, others: &[Exp]) -> Exp {
        Exp::new(case.clone(), &self.task, [&[first], others].concat())
    }

    /// Adds a rule that takes the task of this form, and puts `tasks` on the agenda.
    fn add(&mut self, mut rule: Rule, case: &Case, answer: Option<Exp>, tasks: Vec<Exp>) {
        let rest = rule.variable("rest", &self.task.list());
        let task = Pattern {
            kind: PatternKind::Case(case.clone(), std::mem::take(&mut rule.arguments)),
            span: rule.span,
        };
        rule.arguments = vec![task, rest.pattern()];
        let agenda = tasks.into_iter().rev().fold(rest, |rest, task| task.cons(&rest));
        let answer = answer.unwrap_or(Exp::empty(&self.attempt.outputs()[0]));
        self.elaborator.program.add_rule(&self.attempt, rule.giving(vec![answer, agenda]));
    }

    /// The task of trying each of `rules`, from a given number on, with given arguments.
    fn choice(&mut self, rules: Vec<Rule>, inputs: Vec<Ty>) -> Case {
        let int = Ty::plain(Head::Int);
        let choose = self.variant("choose", [vec![int.clone()], inputs.clone()].concat());
        let at_most = self.elaborator.program.library("int_le", &[]);
        for (number, rule) in rules.into_iter().enumerate() {
            let mut chooser = rule.sibling();
            let (from, arguments) = (chooser.variable("from", &int), chooser.variables(&inputs));
            let named = rule
                .arguments
                .iter()
                .zip(&arguments)
                .map(|(pattern, whole)| pattern.clone().naming(whole));
            chooser.arguments = [from.pattern()].into_iter().chain(named).collect();
            chooser.expect(&at_most, vec![from, Exp::int(number)], &[Exp::truth(true)]);
            let proof = Exp::new(self.proof(rule, inputs.clone()), &self.task, arguments.clone());
            let tasks = vec![proof, self.task(&choose, Exp::int(number + 1), &arguments)];
            self.add(chooser, &choose, None, tasks);
        }
        choose
    }

    /// The task of running `rule` up to its next choice, with given arguments.
    fn proof(&mut self, mut rule: Rule, inputs: Vec<Ty>) -> Case {
        let prove = self.variant("prove", inputs);
        let program = &*self.elaborator.program;
        let is_step = |goal: &Goal| {
            self.elaborator.is_step(goal) && self.elaborator.agendas.contains_key(&self.owner)
        };
        let (answer, tasks) =
            match rule.premises.iter().position(|goal| is_choice(program, goal) || is_step(goal)) {
                None => (rule.results.take().map(|results| Exp::tuple(results).some()), Vec::new()),
                Some(position) if is_decomposition(program, &rule.premises[position]) => {
                    (None, vec![self.decomposition(&mut rule, position)])
                }
                Some(position) if is_step(&rule.premises[position]) => {
                    (None, vec![self.inner_steps(&mut rule, position)])
                }
                Some(position) => {
                    let (live, rest) = cut(&mut rule, position, Vec::new());
                    let versions = self.elaborator.with_each_axiom(&rest, 0, self.axioms);
                    let choose = self.choice(
                        versions.into_iter().map(|version| version.1).collect(),
                        types_of(&live),
                    );
                    (None, vec![self.task(&choose, Exp::int(0), &live)])
                }
            };
        // What is left of choices is under `not`.
        let rule = self.elaborator.expand_choices(rule.giving(Vec::new()), self.owner, self.axioms);
        self.add(rule, &prove, answer, tasks);
        prove
    }

    /// The premise at `position` first takes whether only its first step counts.
    fn inner_steps(&mut self, rule: &mut Rule, position: usize) -> Exp {
        let goal = rule.premises.remove(position);
        let inner =
            self.elaborator.agendas[&goal.called().expect("a step is a call").definition].clone();
        let (live, rest) = cut(rule, position, flow::patterns(&goal).to_vec());
        let (tasks, commits) =
            (rule.result_of(&inner.start, goal.arguments().to_vec()), &goal.arguments()[0]);
        let steps = self.variant(
            "steps",
            [vec![tasks.ty.clone(), commits.ty.clone()], types_of(&live)].concat(),
        );
        let mut stepper = rule.sibling();
        let before = stepper.variable("agenda", &tasks.ty);
        let mut results = stepper.call(&inner.next, vec![before.clone()]);
        let (after, arguments) =
            (results.remove(results.len() - 1), [results, live.clone()].concat());
        let proof = Exp::new(self.proof(rest, types_of(&arguments)), &self.task, arguments);
        for stops in [true, false] {
            let others = [vec![Exp::truth(stops)], live.clone()].concat();
            let further = (!stops).then(|| self.task(&steps, after.clone(), &others));
            self.add(
                stepper.clone().taking(&[vec![before.clone()], others].concat()),
                &steps,
                None,
                [proof.clone()].into_iter().chain(further).collect(),
            );
        }
        self.task(&steps, tasks, &[vec![commits.clone()], live].concat())
    }

    fn decomposition(&mut self, rule: &mut Rule, position: usize) -> Exp {
        let (found, live, rest) = self.elaborator.begin_decomposing(rule, position);
        let decompose =
            self.variant("decompose", [vec![found.ty.clone()], types_of(&live)].concat());
        let mut stepper = rule.sibling();
        let parts = stepper.variables(found.ty.args()[0].args());
        let arguments = [parts.clone(), live.clone()].concat();
        let proof = Exp::new(self.proof(rest.attempt, types_of(&arguments)), &self.task, arguments);
        let next = stepper.result_of(&rest.next, parts.clone());
        stepper.arguments = patterns_of(&[vec![Exp::tuple(parts).some()], live.clone()].concat());
        let tasks = vec![proof, self.task(&decompose, next, &live)];
        self.add(stepper, &decompose, None, tasks);
        self.task(&decompose, found, &live)
    }
}
