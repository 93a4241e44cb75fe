//! The repeated step and every step of a transition `s`.
//!
//! Takes the rules of `s`, whose entities are already arguments and results. Gives the rules of
//! `s_all`, by an agenda, and of `s_star`, by a `machine`. Afterwards `stepping` and `refocusing`
//! are set, as for a reduction; `s` keeps its rules.
//!
//! A *congruence*, a rule that steps one part of its term and puts the result back, is a frame,
//! like an alternative of a context. So `congruence` recognises those rules, `plan` makes an
//! automaton of them, and the same `refocusing` analysis tells where the machine may stay in a part
//! of the term.

mod analysis;
mod congruence;
mod fusion;
mod machine;
mod plan;
mod propagation;
mod registers;

use crate::elaborate::entities::forms::{given_arguments, in_order};
use crate::elaborate::small_step::Elaborator;
use crate::program::types::{Head, Ty};
use crate::program::{
    DefId, Exp, Goal, GoalKind, Need, Refocusing, Role, Rule, Stepping, types_of,
};
use crate::syntax::Flow;

impl Elaborator<'_> {
    pub fn elaborate_transitions(&mut self) {
        let is_transition = |&index: &usize| {
            self.program.definitions[self.program.reductions[index].step].role == Role::Transition
        };
        let indices: Vec<_> = (0..self.program.reductions.len()).filter(is_transition).collect();
        let steps: Vec<_> =
            indices.iter().map(|&index| self.program.reductions[index].step).collect();
        for &step in &steps {
            let (inputs, outputs) =
                self.program.definitions[step].scheme.ty.signature().unwrap_or_default();
            // It first takes whether to stop at each premise's first step, as the transition itself
            // does.
            let signature = [
                [&[Ty::plain(Head::Bool)], inputs].concat(),
                [&[Ty::plain(Head::String).list()], outputs].concat(),
            ];
            let agenda = self.declare_agenda(step, signature);
            self.agendas.insert(step, agenda);
        }
        for (index, step) in indices.into_iter().zip(steps) {
            let rules = self.program.definitions[step]
                .rules()
                .iter()
                .map(|rule| self.agenda_rule(rule))
                .collect();
            self.define_agenda(step, &self.agendas[&step].clone(), rules, &[]);
            let Some(derived) = self.program.reductions[index].derived else { continue };
            self.program.reductions[index].refocusing = self.define_repetition(step, derived.star);
            let values = self.values(index, None);
            self.program.reductions[index].stepping =
                Some(self.define_stepping(step, derived.all, values));
        }
    }

    pub fn is_step(&self, goal: &Goal) -> bool {
        self.program.role_of(goal) == Some(Role::Transition)
    }

    /// The rule for an agenda: it takes whether to commit, passes that to its steps, and gives
    /// names.
    fn agenda_rule(&self, rule: &Rule) -> Rule {
        let mut rule = self.with_names(rule.name.as_ref(), rule, &|goal| self.is_step(goal));
        let commits = rule.variable("commits", &Ty::plain(Head::Bool));
        rule.arguments.insert(0, commits.pattern());
        for goal in rule.premises.iter_mut().filter(|goal| self.is_step(goal)) {
            if let GoalKind::Call { arguments, .. } = &mut goal.kind {
                arguments.insert(0, commits.clone());
            }
        }
        rule
    }

    /// Defines `all`, and the relations that give Rust one step at a time.
    fn define_stepping(&mut self, step: DefId, all: DefId, values: Vec<Rule>) -> Stepping {
        let (agenda, needs) = (self.agendas[&step].clone(), self.program.needs(step).to_vec());
        let next = self.program.derive(
            all,
            "next",
            agenda.start.outputs().to_vec(),
            agenda.next.outputs().to_vec(),
        );
        let mut rule = Rule::blank(next.span);
        let tasks = rule.variables(agenda.start.outputs());
        let mut results = rule.call(&agenda.next, tasks.clone());
        let is_reversed = [true, false].into_iter().chain(
            needs.iter().filter(|need| need.is_changed).map(|need| need.flow == Flow::Emitted),
        );
        for (result, _) in results.iter_mut().zip(is_reversed).filter(|it| it.1) {
            *result = in_order(self.program, &mut rule, result.clone());
        }
        self.program.add_rule(&next, rule.taking(&tasks).giving(results));

        let mut rule = Rule::blank(next.span);
        let first = rule.variables(&agenda.start.ty.args()[..2]);
        let [given, further] = given_arguments(&mut rule, &needs);
        let arguments = [first.clone(), given].concat();
        let start = self.program.derive(
            all,
            "start",
            types_of(&arguments),
            agenda.start.outputs().to_vec(),
        );
        self.program.add_rule(
            &start,
            rule.taking(&arguments).then(&agenda.start, [first, further].concat()),
        );

        let taken = self.program.needs(all).to_vec();
        self.define_all(all, &agenda.start, &next, |arguments| {
            let value = |need: &Need| {
                taken
                    .iter()
                    .position(|it| it.channel == need.channel)
                    .map_or(need.initial.clone(), |index| arguments[index + 1].clone())
            };
            [Exp::truth(false), arguments[0].clone()]
                .into_iter()
                .chain(needs.iter().map(value))
                .collect()
        });
        Stepping {
            start: start.definition(),
            next: next.definition(),
            is_value: self.define_is_value(step, values),
        }
    }

    fn define_repetition(&mut self, step: DefId, star: DefId) -> Refocusing {
        // An inspector is to see each step whole.
        let plan = self.program.inspection.is_none().then(|| self.plan(step, star));
        if let Some(plan) = plan.filter(|plan| plan.automaton.frames().next().is_some()) {
            return self.define_transition_machine(star, &plan);
        }
        let (step, star) = (self.program.own(step), self.program.own(star));
        self.repetitions.push((star.definition(), step.definition()));
        let is_changed: Vec<_> = [true]
            .into_iter()
            .chain(self.program.needs(star.definition()).iter().map(|need| need.is_changed))
            .collect();
        self.program.add_default(&star, |mut rule, arguments| {
            let mut results = rule.call(&step, arguments.clone()).into_iter();
            let next = arguments.into_iter().zip(&is_changed).map(|(same, &is_changed)| {
                is_changed.then(|| results.next()).flatten().unwrap_or(same)
            });
            let next = next.collect();
            rule.then(&star, next)
        });
        self.program.add_default(&star, |rule, arguments| {
            rule.giving(
                arguments.into_iter().zip(&is_changed).filter(|it| *it.1).map(|it| it.0).collect(),
            )
        });
        Refocusing::Never("no rule only steps a part of the term".to_owned())
    }
}
