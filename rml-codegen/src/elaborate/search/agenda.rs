//! Every answer of some rules, one at a time.
//!
//! A relation gives one answer, and cannot be resumed. So the state of the search becomes data: the
//! *agenda*, a list of tasks. Attempting the first task may give an answer, and replaces that task
//! by others. For rules `a` and `b`, of which `a` decomposes `t` in the ways `d1` and `d2`:
//!
//! ```text
//! [choose(0, t)]
//! [decompose(d1, after_a), choose(1, t)]                        a has run up to its choice
//! [resume(d1, after_a), decompose(d2, after_a), choose(1, t)]
//! [answer(..), decompose(d2, after_a), choose(1, t)]            if the rest of a succeeds
//! ```
//!
//! The kinds of task are few, and do not grow with the rules. A rule adds only its own premises, and
//! for each choice a *continuation* such as `after_a`, which holds the variables that its rest needs.
//!
//! Invariant: the answers still to come are those of the tasks, from first to last. New tasks go in
//! front, so the order is that of a depth-first search.

mod tasks;

use crate::elaborate::small_step::Elaborator;
use crate::program::types::{Head, Ty};
use crate::program::{DefId, Exp, Goal, GoalKind, Rule};
use crate::syntax::Name;
use tasks::Builder;

/// The two relations of an agenda.
#[derive(Clone)]
pub struct Agenda {
    /// From the rules' arguments to the first agenda.
    pub start: Exp,
    /// From an agenda to the results of the next answer, and the further agenda.
    pub next: Exp,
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
        let first = Builder::new(self, owner, axioms, &attempt).choice(rules, inputs);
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
