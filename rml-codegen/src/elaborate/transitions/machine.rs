//! Repeats the steps of a transition without starting from the root; see `refocusing`.
//!
//! The machine has a term, a stack of frames, and the entities. Unlike a context, a congruence can
//! give its part other inherited entities, or *watch* what the part emits, as a handler does.
//!
//! ```text
//! rule supply: e -> e' with given = n  ---  Supply(n, e) -> Supply(n, e')
//!
//! down(Supply(7, Given), Top,                 given = 0)
//! down(Given,            Supply_2(7, 0, Top), given = 7)    the frame saves the 0
//! down(Num 7,            Supply_2(7, 0, Top), given = 7)    after the step
//! up(Num 7,              Supply_2(7, 0, Top), given = 7)
//! down(Supply(7, Num 7), Top,                 given = 0)
//! ```
//!
//! A step that emits what a frame watches is carried out to that frame by `propagation`. When the
//! machine is unsure, it *widens*: it leaves some frames and lets the transition itself take a step
//! there, leaving twice as many each time until one concerns no frame outside.
//!
//! Invariant: the registers hold the entities that a step from the root would pass to the focus,
//! and for each watched entity whether some frame on the stack watches it.

use super::leaving::Leaving;
use super::plan::{Axiom, Plan};
use super::propagation::Propagation;
use super::registers::Registers;
use crate::elaborate::contexts::automaton::{Frame, Move};
use crate::elaborate::refocusing::conflicts::Conflicts;
use crate::elaborate::refocusing::effects::{Attempt, MAY_FAIL_AFTER_EFFECT};
use crate::elaborate::small_step::Elaborator;
use crate::program::types::{Head, Ty};
use crate::program::{DefId, Exp, Goal, GoalKind, Pattern, Refocusing, Role, Rule, patterns_of};

/// More frames than a stack can have.
const TO_THE_ROOT: usize = 1 << 60;

/// The relations of a machine, one of each for each state. They take the term, the stack and the
/// registers.
struct Machine<'a> {
    plan: &'a Plan,
    star: Exp,
    conflicts: Conflicts,
    /// Whether a step can be taken from a part, and given up if it concerns a frame outside.
    widens_gradually: bool,
    may_step: Vec<Exp>,
    down: Vec<Exp>,
    up: Vec<Exp>,
    /// It first takes how many frames to leave now, and how many next time. With none for next
    /// time, it then goes down.
    widen: Vec<Exp>,
    /// It first takes how many frames to leave if no step here will do.
    attempt: Vec<Exp>,

    /// None if nothing is watched, or if a step may have to wait for one elsewhere.
    propagation: Option<Propagation>,
}

impl Elaborator<'_> {
    pub(super) fn define_transition_machine(&mut self, star: DefId, plan: &Plan) -> Refocusing {
        let conflicts = self.transition_conflicts(star, plan);
        let waiting = plan.axioms.iter().zip(&conflicts.preempted).filter_map(|(axiom, why)| {
            let may_fail = matches!(self.attempt(&axiom.rule), Attempt::FromRoot);
            let why = why.as_deref().or(may_fail.then_some(MAY_FAIL_AFTER_EFFECT))?;
            Some((axiom.rule.span, format!("rule `{}` {why}", axiom.rule.name.as_ref()?)))
        });
        let obstacles = plan.obstacles.iter().cloned().chain(waiting).collect();
        let (may_step, star) = (self.may_step(star, plan), self.program.own(star));
        let mut each = |suffix, numbers: usize| -> Vec<_> {
            let inputs = |ty: &Ty| {
                [
                    vec![Ty::plain(Head::Int); numbers],
                    vec![ty.clone(), plan.automaton.stack.clone()],
                    plan.register_types(),
                ]
                .concat()
            };
            plan.automaton
                .states
                .iter()
                .map(|state| {
                    self.program.derive(
                        star.definition(),
                        suffix,
                        inputs(&state.ty),
                        star.outputs().to_vec(),
                    )
                })
                .collect()
        };
        let (down, up, widen, attempt) =
            (each("down", 0), each("up", 0), each("widen", 2), each("attempt", 1));
        for state in down.iter().chain(&up) {
            self.program.definitions[state.definition()].role = Role::Machine;
        }
        let can_propagate =
            !plan.watched.is_empty() && conflicts.preempted.iter().all(Option::is_none);
        let leavings = self.leavings(star.definition(), plan);
        let propagation =
            can_propagate.then(|| self.define_propagation(star.definition(), plan, &leavings));
        let step = plan.transitions[0];
        let can_retry = !self.effects.of_definition(step).is_observable
            || plan.watched.is_empty() && self.is_atomic(step);
        let widens_gradually = can_retry && conflicts.preempted.iter().all(Option::is_none);
        let machine = Machine {
            plan,
            star,
            conflicts,
            widens_gradually,
            may_step,
            down,
            up,
            widen,
            attempt,
            propagation,
        };
        self.define_entry(&machine);
        let mut congruences = 0..;
        for (state, moves) in plan.automaton.states.iter().map(|state| &state.moves).enumerate() {
            for taken in moves {
                match taken {
                    Move::Hole(number) => self.add_axiom(&machine, state, *number),
                    Move::Frame(frame) => {
                        self.add_frame(&machine, state, frame, congruences.next().unwrap_or(0))
                    }
                }
            }
        }
        for leaving in leavings {
            self.add_widening(&machine, leaving);
        }
        for state in 0..plan.transitions.len() {
            self.finish_state(&machine, state);
        }
        for (up, may_step) in machine.up.iter().zip(&machine.may_step) {
            self.add_shortcuts(up, &machine.down, may_step);
        }
        Refocusing::Except(obstacles)
    }

    fn define_entry(&mut self, machine: &Machine<'_>) {
        let (plan, needs) = (machine.plan, self.program.needs(machine.star.definition()).to_vec());
        self.program.add_default(&machine.star, |rule, arguments| {
            let mut values: Vec<_> = plan
                .registers
                .iter()
                .map(|need| need.initial.clone())
                .chain(plan.watched.iter().map(|_| Exp::truth(false)))
                .collect();
            for (need, value) in needs.iter().zip(&arguments[1..]) {
                values[plan.register(need.channel)] = value.clone();
            }
            rule.then(
                &machine.down[0],
                Registers { stack: plan.automaton.empty_stack(), values }.with(&arguments[..1]),
            )
        });
    }

    /// Makes `rule` take the term as its first pattern has it, then the stack and the registers.
    fn on_registers(&self, plan: &Plan, state: usize, rule: &mut Rule) -> (Exp, Registers) {
        let (term, registers) =
            (rule.variable("term", &plan.automaton.states[state].ty), Registers::new(plan, rule));
        let mut arguments = patterns_of(&registers.with(&[]));
        arguments.insert(0, rule.arguments[0].clone().naming(&term));
        let given = self.program.needs(plan.transitions[state]).iter().zip(&rule.arguments[1..]);
        let value = |channel| registers.values[plan.register(channel)].clone();
        let entities: Vec<_> = given
            .map(|(need, pattern)| Goal::matching(pattern.clone(), value(need.channel)))
            .collect();
        rule.premises.splice(0..0, entities);
        rule.arguments = arguments;
        (term, registers)
    }

    /// Ends `rule` by leaving `frames` frames, or all if only the root can decide.
    fn then_widen(
        &self,
        machine: &Machine<'_>,
        state: usize,
        rule: Rule,
        term: &Exp,
        registers: &Registers,
        frames: usize,
    ) -> Rule {
        let frames = if machine.widens_gradually { frames } else { TO_THE_ROOT };
        rule.then(
            &machine.widen[state],
            registers.with(&[Exp::int(frames), Exp::int(frames + 1), term.clone()]),
        )
    }

    fn store_step(
        &self,
        plan: &Plan,
        state: usize,
        rule: &mut Rule,
        results: &[Exp],
        registers: &mut Registers,
    ) {
        let changed =
            self.program.needs(plan.transitions[state]).iter().filter(|need| need.is_changed);
        self.store_changes(plan, changed.zip(&results[1..]), rule, registers);
    }

    /// Ends `rule`, whose step has come to `place`: a term, the stack and the registers.
    fn then_continue(
        &self,
        machine: &Machine<'_>,
        state: usize,
        rule: Rule,
        place: Vec<Exp>,
    ) -> Rule {
        match machine.conflicts.look_back {
            0 => rule.then(&machine.down[state], place),
            frames => rule
                .then(&machine.widen[state], [vec![Exp::int(frames), Exp::int(0)], place].concat()),
        }
    }

    fn add_axiom(&mut self, machine: &Machine<'_>, state: usize, number: usize) {
        let (plan, down) = (machine.plan, &machine.down[state]);
        let Axiom { rule: written, test } = &plan.axioms[number];
        let mut unsure = test.clone();
        let (term, registers) = self.on_registers(plan, state, &mut unsure);
        let from_root =
            self.then_widen(machine, state, unsure.clone(), &term, &registers, TO_THE_ROOT);
        let (mut rule, is_guarded) = match self.attempt(written) {
            Attempt::Atomic => (written.clone(), false),
            Attempt::Guarded(rule) => (rule, true),
            Attempt::FromRoot => return self.program.add_rule(down, from_root),
        };
        // A watched entity starts empty, to show what this step emits.
        for (index, need) in self
            .program
            .needs(plan.transitions[state])
            .iter()
            .enumerate()
            .filter(|it| plan.flag(it.1.channel).is_some())
        {
            let pattern =
                std::mem::replace(&mut rule.arguments[index + 1], Pattern::wildcard(rule.span));
            rule.premises.insert(0, Goal::matching(pattern, need.initial.clone()));
        }
        self.simplify(&mut rule);
        let is_pure = rule.premises.iter().all(|goal| self.is_pure(goal));
        let mut rule = self.expand_choices(rule, machine.star.definition(), &[]);
        let (own_term, before) = self.on_registers(plan, state, &mut rule);
        let (mut after, alone, results) = (before.clone(), rule.clone(), rule.results.take());
        if let Some(results) = &results {
            self.store_step(plan, state, &mut rule, results, &mut after);
        }
        let may_be_watched = rule.premises.len() > alone.premises.len();
        // Widening takes the step again, which must not repeat an effect.
        if machine.conflicts.preempted[number].is_some() || may_be_watched && !is_pure {
            return self.program.add_rule(down, from_root);
        }
        let rule = match &results {
            None => rule,
            Some(results) => self.then_continue(machine, state, rule, after.with(&results[..1])),
        };
        self.program.add_rule(down, rule);
        if is_guarded {
            return self.program.add_rule(down, from_root);
        }
        if let Some((propagation, results)) =
            machine.propagation.as_ref().zip(results).filter(|_| may_be_watched)
        {
            let mut rule = alone.clone();
            let place = self.propagate(plan, propagation, state, &mut rule, &before, &results);
            self.program.add_rule(down, self.then_continue(machine, 0, rule, place));
        }
        if may_be_watched {
            self.program
                .add_rule(down, self.then_widen(machine, state, alone, &own_term, &before, 1));
        }
        // If it fails only for now, the machine must not go below it.
        if machine.conflicts.early.contains(&number) {
            self.program
                .add_rule(down, self.then_widen(machine, state, unsure, &term, &registers, 0));
        }
    }

    fn add_frame(&mut self, machine: &Machine<'_>, state: usize, frame: &Frame, index: usize) {
        let (plan, segment) = (machine.plan, &frame.segment);
        let congruence = &plan.congruences[index];
        let changes = plan.changes(congruence);

        let mut rule = congruence.descent.rule.clone();
        let (_, mut registers) = self.on_registers(plan, state, &mut rule);
        // The test comes early, to spare computing entities for a part that has no step.
        let is_dynamic = |goal: &Goal| self.program.role_of(goal) == Some(Role::Dynamic);
        let is_cheaper = |goal: &&Goal| match &goal.kind {
            GoalKind::Not(goals) => goals.iter().all(is_dynamic),
            kind => matches!(kind, GoalKind::Let(..)) || is_dynamic(goal),
        };
        rule.premises.insert(
            rule.premises.iter().take_while(is_cheaper).count(),
            Goal::call(
                machine.may_step[frame.target].clone(),
                vec![segment.child.clone()],
                Vec::new(),
            ),
        );
        for ((register, value), saved) in changes.iter().zip(&congruence.saved) {
            rule.premises.push(Goal::matching(
                saved.pattern(),
                std::mem::replace(&mut registers.values[*register], value.clone()),
            ));
        }
        registers.stack = frame.on(&registers.stack);
        self.program.add_rule(
            &machine.down[state],
            rule.then(
                &machine.down[frame.target],
                registers.with(std::slice::from_ref(&segment.child)),
            ),
        );

        let mut rule = segment.rule.sibling();
        let [inside, outside] = Registers::around(plan, frame, congruence, &mut rule);
        let inside = inside.with(std::slice::from_ref(&segment.child));
        let outside = outside.with(std::slice::from_ref(&segment.rebuilt));
        self.program.add_rule(
            &machine.up[frame.target],
            rule.taking(&inside).then(&machine.down[state], outside),
        );
    }

    fn add_widening(&mut self, machine: &Machine<'_>, leaving: Leaving<'_>) {
        let Leaving { states: (outer, inner), mut rule, inside, outside, .. } = leaving;
        let [count, next] =
            ["count", "next"].map(|name| rule.variable(name, &Ty::plain(Head::Int)));
        let popping = std::mem::take(&mut rule.premises);
        let fewer = self.count_down(&mut rule, &count);
        rule.premises.extend(popping);
        let rule = rule.taking(&[vec![count, next.clone()], inside].concat());
        self.program.add_rule(
            &machine.widen[inner],
            rule.then(&machine.widen[outer], [vec![fewer, next], outside].concat()),
        );
    }

    fn finish_state(&mut self, machine: &Machine<'_>, state: usize) {
        let (plan, attempt) = (machine.plan, &machine.attempt[state]);
        let mut rule = Rule::blank(attempt.span);
        let (term, registers) = (
            rule.variable("term", &plan.automaton.states[state].ty),
            Registers::new(plan, &mut rule),
        );
        let (here, frames) = (
            registers.with(std::slice::from_ref(&term)),
            rule.variable("frames", &Ty::plain(Head::Int)),
        );
        let mut stuck = rule.clone().taking(&here);
        stuck.expect(&machine.may_step[state], vec![term.clone()], &[]);
        self.program.add_rule(
            &machine.down[state],
            self.then_widen(machine, state, stuck, &term, &registers, 0),
        );
        self.program.add_default(&machine.down[state], |rule, arguments| {
            rule.then(&machine.up[state], arguments)
        });
        self.program.add_default(&machine.up[state], |rule, arguments| {
            rule.then(attempt, [vec![Exp::int(1)], arguments].concat())
        });
        let done = rule.clone().taking(&[vec![frames.clone(), Exp::int(0)], here.clone()].concat());
        self.program.add_rule(&machine.widen[state], done.then(&machine.down[state], here.clone()));
        self.program.add_default(&machine.widen[state], |rule, mut arguments| {
            rule.then(attempt, arguments.split_off(1))
        });

        let rule = rule.taking(&[vec![frames.clone()], here.clone()].concat());
        let (mut stepping, mut after, transition) =
            (rule.clone(), registers.clone(), plan.transitions[state]);
        let given = self.program.needs(transition).iter().map(|need| registers.input(plan, need));
        let results = stepping
            .call(&self.program.own(transition), [term.clone()].into_iter().chain(given).collect());
        self.store_step(plan, state, &mut stepping, &results, &mut after);
        self.program.add_rule(
            attempt,
            self.then_continue(machine, state, stepping, after.with(&results[..1])),
        );
        if state == 0 {
            let changed =
                self.program.needs(machine.star.definition()).iter().filter(|need| need.is_changed);
            let results = [term.clone()]
                .into_iter()
                .chain(changed.map(|need| registers.values[plan.register(need.channel)].clone()))
                .collect();
            let at_top = Registers { stack: plan.automaton.empty_stack(), ..registers.clone() }
                .with(&[frames.clone(), term]);
            self.program.add_rule(attempt, rule.clone().taking(&at_top).giving(results));
        }
        let mut wider = rule;
        let twice = wider.result_of(&self.program.library("doubled", &[]), vec![frames.clone()]);
        self.program.add_rule(
            attempt,
            wider.then(&machine.widen[state], [vec![frames, twice], here].concat()),
        );
    }
}
