//! Every answer of some rules, one at a time: what is still to try is a list of tasks.

use super::inline::cut;
use crate::elaborate::small_step::{Elaborator, is_choice, is_decomposition};
use crate::program::types::{Head, Ty};
use crate::program::{Case, DefId, Exp, Goal, Pattern, PatternKind, Rule, patterns_of, types_of};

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
        let mut empty_handed = found.clone();
        found.expect(
            &attempt,
            given.clone(),
            &[Exp::tuple(results.clone()).some(), further.clone()],
        );
        program.add_rule(next, found.giving([results, vec![further.clone()]].concat()));
        empty_handed.expect(&attempt, given, &[Exp::empty(&answer), further.clone()]);
        program.add_rule(next, empty_handed.then(next, vec![further]));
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
        let rule = self.elaborator.searching(rule.giving(Vec::new()), self.owner, self.axioms);
        self.add(rule, &prove, answer, tasks);
        prove
    }

    /// The premise at `position` first takes whether only its first step counts.
    fn inner_steps(&mut self, rule: &mut Rule, position: usize) -> Exp {
        let goal = rule.premises.remove(position);
        let inner =
            self.elaborator.agendas[&goal.called().expect("a step is a call").definition].clone();
        let (live, rest) = cut(rule, position, crate::analysis::flow::patterns(&goal).to_vec());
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
