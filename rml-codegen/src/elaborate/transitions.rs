//! The repeated step and every step of a transition `s`.
//!
//! Takes the rules of `s`, whose entities are already arguments and results. Gives the rules of
//! `s_all`, by an `enumeration`, and of `s_star`, by a `machine`. Afterwards `stepping` and `refocusing`
//! are set, as for a reduction; `s` keeps its rules, though `first_step` may pack their entities.
//!
//! A *congruence*, a rule that steps one part of its term and puts the result back, is a frame,
//! like an alternative of a context. So `congruence` recognises those rules, `plan` makes an
//! automaton of them, and the same `refocusing` analysis tells where the machine may stay in a part
//! of the term.

mod analysis;
mod congruence;
mod enumeration;
mod first_step;
mod fusion;
mod leaving;
mod machine;
mod packing;
mod plan;
mod propagation;
mod registers;

use crate::elaborate::small_step::Elaborator;
use crate::program::{DefId, Goal, Refocusing, Role};

impl Elaborator<'_> {
    pub fn elaborate_transitions(&mut self) {
        let is_transition = |&index: &usize| {
            self.program.definitions[self.program.reductions[index].step].role == Role::Transition
        };
        let indices: Vec<_> = (0..self.program.reductions.len()).filter(is_transition).collect();
        let steps: Vec<_> =
            indices.iter().map(|&index| self.program.reductions[index].step).collect();
        let packings = self.declare_enumerations(&steps);
        for (index, step) in indices.iter().copied().zip(steps) {
            self.define_enumeration(step, &packings);
            let Some(derived) = self.program.reductions[index].derived else { continue };
            self.program.reductions[index].refocusing = self.define_repetition(step, derived.star);
            let values = self.values(index, None);
            self.program.reductions[index].stepping =
                Some(self.define_stepping(step, derived.all, values, &packings[&step]));
        }
        for index in indices {
            self.pack_first_step(index, &packings);
        }
    }

    pub fn is_step(&self, goal: &Goal) -> bool {
        self.program.role_of(goal) == Some(Role::Transition)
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
