//! Leaves a frame away from the machine's main loop: on widening, and on propagating a step.
//!
//! Those have a rule for each frame, which passes all the registers. But most frames save none.
//! For them, one relation puts the part back into its node, and one rule calls that.

use std::collections::BTreeMap;

use super::plan::{Congruence, Plan};
use super::registers::Registers;
use crate::elaborate::contexts::automaton::Frame;
use crate::elaborate::small_step::Elaborator;
use crate::program::{DefId, Exp, Goal, GoalKind, Pattern, PatternKind, Role, Rule};

/// Between two states with no more frames than this, a call would cost more than it saves.
const MOST_IN_LINE: usize = 24;

/// The beginning of a rule that leaves one frame, or any of several.
#[derive(Clone)]
pub struct Leaving<'p> {
    /// The states outside and inside.
    pub states: (usize, usize),
    pub rule: Rule,
    /// The term, the stack and the registers, as patterns; and what they are afterwards.
    pub inside: Vec<Exp>,
    pub outside: Vec<Exp>,
    /// The frame, if it watches what its part emits.
    pub watcher: Option<(&'p Frame, &'p Congruence)>,
}

impl Elaborator<'_> {
    /// Each frame is left by just one of these.
    pub(super) fn leavings<'p>(&mut self, star: DefId, plan: &'p Plan) -> Vec<Leaving<'p>> {
        let mut by_states = BTreeMap::<_, Vec<_>>::new();
        for ((state, _, frame), congruence) in plan.automaton.frames().zip(&plan.congruences) {
            by_states.entry((state, frame.target)).or_default().push((frame, congruence));
        }
        let (mut leavings, mut shared) = (Vec::new(), Vec::new());
        for (states, mut frames) in by_states {
            let plain = frames.iter().filter(|it| it.1.saved.is_empty()).map(|it| it.0);
            let plain: Vec<_> = plain.collect();
            if plain.len() > MOST_IN_LINE {
                frames.retain(|it| !it.1.saved.is_empty());
                shared.push(self.leaving_any(star, plan, states, &plain));
            }
            for (frame, congruence) in frames {
                let (segment, mut rule) = (&frame.segment, frame.segment.rule.sibling());
                let [inside, outside] = Registers::around(plan, frame, congruence, &mut rule);
                leavings.push(Leaving {
                    states,
                    rule,
                    inside: inside.with(std::slice::from_ref(&segment.child)),
                    outside: outside.with(std::slice::from_ref(&segment.rebuilt)),
                    watcher: (!congruence.descent.watched.is_empty())
                        .then_some((frame, congruence)),
                });
            }
        }
        // Rules that exclude each other need no way back, so their last calls stay tail calls.
        let tests: Vec<_> =
            shared.iter().map(|(leaving, can_pop)| (leaving.states, can_pop.clone())).collect();
        let first_shared = leavings.len();
        leavings.extend(shared.into_iter().map(|(leaving, _)| leaving));
        for (index, Leaving { states, rule, inside, .. }) in leavings.iter_mut().enumerate() {
            let others = (first_shared..)
                .zip(&tests)
                .filter(|(other, test)| *other != index && test.0.1 == states.1);
            let refuted = others.map(|(_, (_, can_pop))| {
                let test = Goal::call(can_pop.clone(), vec![inside[1].clone()], Vec::new());
                Goal { span: test.span, kind: GoalKind::Not(vec![test]) }
            });
            rule.premises.splice(0..0, refuted);
        }
        leavings
    }

    /// With the relation that tells whether the top frame is one of them.
    fn leaving_any<'p>(
        &mut self,
        star: DefId,
        plan: &Plan,
        states: (usize, usize),
        frames: &[&Frame],
    ) -> (Leaving<'p>, Exp) {
        let stack = &plan.automaton.stack;
        let [outputs, inputs] = [states.0, states.1]
            .map(|state| vec![plan.automaton.states[state].ty.clone(), stack.clone()]);
        let can_pop = self.program.derive(star, "can_pop", vec![stack.clone()], Vec::new());
        let pop = self.program.derive(star, "pop", inputs, outputs);
        self.program.definitions[pop.definition()].role = Role::Machine;
        for frame in frames {
            let (segment, mut rule) = (&frame.segment, frame.segment.rule.sibling());
            let fields = vec![Pattern::wildcard(rule.span); segment.fields.len() + 1];
            let any =
                Pattern { kind: PatternKind::Case(frame.case.clone(), fields), span: rule.span };
            self.program
                .add_rule(&can_pop, Rule { arguments: vec![any], ..Rule::blank(rule.span) });
            let outer = rule.variable("outer", stack);
            let rule = rule.taking(&[segment.child.clone(), frame.on(&outer)]);
            self.program.add_rule(&pop, rule.giving(vec![segment.rebuilt.clone(), outer]));
        }
        self.add_impossible(&pop);
        let mut rule = Rule::blank(pop.span);
        let part = rule.variable("term", &pop.ty.args()[0]);
        let inside = Registers::new(plan, &mut rule).with(&[part]);
        rule.expect(&can_pop, vec![inside[1].clone()], &[]);
        let outside = [&rule.call(&pop, inside[..2].to_vec()), &inside[2..]].concat();
        (Leaving { states, rule, inside, outside, watcher: None }, can_pop)
    }
}
