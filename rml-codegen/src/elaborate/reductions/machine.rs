//! Repeats the steps of a reduction without starting from the root.
//!
//! The machine has a term, a stack of frames, and the parts of the whole that lie beside the
//! decomposed one. It goes down only where there is a redex, and up when none is left. Whatever
//! it cannot be sure of, it leaves to one ordinary step from the root. `refocusing` has an example.

use super::focus::{FlatRule, Focus, Outcome, Redex};
use crate::elaborate::contexts::automaton::Move;
use crate::elaborate::refocusing::conflicts::{Analysis, Candidate, Conflicts};
use crate::elaborate::refocusing::effects::{Attempt, MAY_FAIL_AFTER_EFFECT};
use crate::elaborate::small_step::Elaborator;
use crate::program::types::{Head, Ty};
use crate::program::{DefId, Exp, Refocusing, Role, Rule, patterns_of, types_of};

/// The relations of a machine. Those with one for each state take the term, the stack and the
/// registers.
struct Machine<'a> {
    focus: &'a Focus,
    star: Exp,
    /// Takes one ordinary step, and goes on.
    from_root: Exp,
    /// Both plug the term: the first for `from_root`, the second for `star`.
    restart: Exp,
    again: Exp,
    has_redex: Vec<Exp>,
    /// Every redex that is not preempted passes one of these, and nothing but a redex does.
    redex_tests: Vec<Rule>,
    down: Vec<Exp>,
    up: Vec<Exp>,
    /// It first takes how many frames to leave.
    back: Vec<Exp>,
}

impl Elaborator<'_> {
    pub fn define_star(
        &mut self,
        step: DefId,
        star: DefId,
        flat: &[FlatRule],
        focus: Option<Focus>,
    ) -> Refocusing {
        let (step, star) = (self.program.own(step), self.program.own(star));
        let ty = star.outputs()[0].clone();
        let from_root =
            self.program.derive(star.definition(), "from_root", vec![ty.clone()], vec![ty]);
        self.program.add_default(&from_root, |mut rule, term| {
            let next = rule.call(&step, term);
            rule.then(&star, next)
        });
        self.program.add_default(&from_root, Rule::giving);
        self.repetitions.push((from_root.definition(), step.definition()));
        let refocusing = match focus.filter(|_| self.program.inspection.is_none()) {
            None => Refocusing::Never("no rule decomposes the term by a context".to_owned()),
            Some(focus) => self.refocus(&star, &from_root, flat, &focus),
        };
        self.program.add_default(&star, |rule, term| rule.then(&from_root, term));
        refocusing
    }

    fn refocus(
        &mut self,
        star: &Exp,
        from_root: &Exp,
        flat: &[FlatRule],
        focus: &Focus,
    ) -> Refocusing {
        // An opened body is new and remembers no verdict, so each run would test it again.
        let opens = focus.automaton.frames().any(|(_, _, it)| !it.segment.closing.is_empty());
        if opens && self.cursors[&focus.context.definition].has_visits {
            let context = &self.program.definitions[focus.context.definition].name;
            return Refocusing::Never(format!(
                "the context `{context}` goes under a binder, and may reach one hole in two ways"
            ));
        }
        let mut frames = focus.automaton.frames();
        if frames
            .any(|(_, _, frame)| !frame.segment.rule.premises.iter().all(|goal| self.is_pure(goal)))
        {
            let context = &self.program.definitions[focus.context.definition].name;
            return Refocusing::Never(format!(
                "the context `{context}` has an effect, or looks at unknowns or mutable values"
            ));
        }
        let mut conflicts = self.conflicts(star.definition(), flat, focus);
        for (redex, reason) in focus.redexes.iter().zip(&mut conflicts.preempted) {
            if matches!(self.attempt(&redex.rule), Attempt::FromRoot) {
                reason.get_or_insert_with(|| MAY_FAIL_AFTER_EFFECT.to_owned());
            }
        }
        let title = |it: &FlatRule| {
            let name = &self.program.definitions[it.origin].name;
            (name.span, format!("rule `{name}`"))
        };
        let mut obstacles = Vec::new();
        for (index, it) in flat.iter().enumerate() {
            let (span, title) = title(it);
            let why = match focus
                .redexes
                .iter()
                .zip(&conflicts.preempted)
                .find(|(redex, _)| redex.flat == index)
            {
                None => format!(
                    "does not just decompose by `{}`",
                    self.program.definitions[focus.context.definition].name
                ),
                Some((_, Some(conflict))) => conflict.clone(),
                Some((redex, None)) if stays_inside(focus, redex, &conflicts) => continue,
                Some(_) => "does not give its context back".to_owned(),
            };
            obstacles.push((span, format!("{title} {why}")));
        }
        obstacles.dedup();
        if conflicts.preempted.iter().all(Option::is_some) {
            return Refocusing::Never(obstacles.swap_remove(0).1);
        }
        let machine = self.declare_machine(star, from_root, focus, &conflicts);
        for state in machine.down.iter().chain(&machine.up) {
            self.program.definitions[state.definition()].role = Role::Machine;
        }
        self.define_ends(&machine);
        for state in 0..focus.automaton.states.len() {
            self.define_down(&machine, state, &conflicts);
        }
        self.define_up(&machine);
        Refocusing::Except(obstacles)
    }

    fn conflicts(&mut self, owner: DefId, flat: &[FlatRule], focus: &Focus) -> Conflicts {
        let candidates: Vec<_> = focus
            .redexes
            .iter()
            .map(|redex| Candidate { test: &redex.test, group: flat[redex.flat].group })
            .collect();
        let mut analysis =
            Analysis::new(self, owner, &focus.automaton, candidates.iter().map(|it| it.test));
        let mut conflicts = analysis.conflicts(&candidates);
        let others = flat
            .iter()
            .enumerate()
            .filter(|(index, _)| focus.redexes.iter().all(|redex| redex.flat != *index));
        for (_, other) in others {
            let test = analysis.elaborator.closed_test(&other.rule, &other.rule.arguments[0], 0);
            let competitor =
                analysis.elaborator.shapes.of_rule(analysis.elaborator.program, &test, None);
            for (number, candidate) in candidates.iter().enumerate() {
                if candidate.group < other.group || conflicts.preempted[number].is_some() {
                    continue;
                }
                let part = analysis.with_redex(0, (number, number + 1));
                let shapes = [analysis.elaborator.around(focus, part), competitor];
                conflicts.preempted[number] = analysis.conflict(&focus.spine.rebuilt.ty, shapes);
            }
        }
        conflicts
    }

    fn declare_machine<'f>(
        &mut self,
        star: &Exp,
        from_root: &Exp,
        focus: &'f Focus,
        conflicts: &Conflicts,
    ) -> Machine<'f> {
        let (owner, automaton) = (star.definition(), &focus.automaton);
        let tests: Vec<_> = focus.redexes.iter().map(|redex| redex.test.clone()).collect();
        let hole = self.program.definitions[focus.context.definition].scheme.ty.args()[1]
            .substitute(&focus.context.type_args);
        let mut redex_tests = self.condensed(owner, &hole, tests);
        let has_redex = self.define_lookahead(owner, automaton, &redex_tests);
        if redex_tests.len() == focus.redexes.len() {
            let mut preempted = conflicts.preempted.iter();
            redex_tests.retain(|_| preempted.next().is_some_and(Option::is_none));
        }
        let mut declare = |suffix: &str, first: &[Ty]| {
            let inputs =
                [first, std::slice::from_ref(&automaton.stack), &types_of(&focus.spine.fields)]
                    .concat();
            self.program.derive(owner, suffix, inputs, star.outputs().to_vec())
        };
        let [restart, again] =
            ["restart", "again"].map(|suffix| declare(suffix, std::slice::from_ref(&hole)));
        let mut each = |suffix, first: &[Ty]| -> Vec<_> {
            automaton
                .states
                .iter()
                .map(|state| declare(suffix, &[first, std::slice::from_ref(&state.ty)].concat()))
                .collect()
        };
        let back = if conflicts.look_back > 0 {
            each("back", &[Ty::plain(Head::Int)])
        } else {
            Vec::new()
        };
        Machine {
            focus,
            star: star.clone(),
            from_root: from_root.clone(),
            restart,
            again,
            has_redex,
            redex_tests,
            down: each("down", &[]),
            up: each("up", &[]),
            back,
        }
    }

    /// The way from a whole term into the machine, and the two ways out.
    fn define_ends(&mut self, machine: &Machine<'_>) {
        let Focus { spine, automaton, context, .. } = machine.focus;
        let at_top =
            [vec![spine.child.clone(), automaton.empty_stack()], spine.fields.clone()].concat();
        self.program
            .add_rule(&machine.star, spine.rule.clone().then(&machine.down[0], at_top.clone()));
        let finished = spine.rule.sibling().taking(&at_top);
        self.program.add_rule(
            &machine.up[0],
            finished.then(&machine.from_root, vec![spine.rebuilt.clone()]),
        );

        let Role::Context { plug, .. } = self.program.definitions[context.definition].role else {
            return;
        };
        let plug = self.program.mention(plug, context.type_args.clone(), machine.star.span);
        let mut rule = spine.rule.sibling();
        let [stack, filling] = [0, 1].map(|index| rule.variable("", &plug.ty.args()[index]));
        rule.expect(
            &plug,
            vec![stack.clone(), filling.clone()],
            std::slice::from_ref(&spine.child),
        );
        let rule = rule.taking(&[vec![filling, stack], spine.fields.clone()].concat());
        for (relation, next) in
            [(&machine.restart, &machine.from_root), (&machine.again, &machine.star)]
        {
            self.program.add_rule(relation, rule.clone().then(next, vec![spine.rebuilt.clone()]));
            self.add_impossible(relation);
        }
    }

    fn define_down(&mut self, machine: &Machine<'_>, state: usize, conflicts: &Conflicts) {
        let (focus, down) = (machine.focus, &machine.down[state]);
        let (stack, registers) = (&focus.automaton.stack, types_of(&focus.spine.fields));
        let mut moves: Vec<_> = focus.automaton.states[state].moves.iter().collect();
        if conflicts.look_back == 0 {
            // An axiom may search a context of its own, which is wasted while a part can still
            // step.
            moves.sort_by_key(|it| matches!(it, Move::Hole(_)));
        }
        let restarting = |test: &Rule| {
            let mut rule = test.clone();
            let term = rule.variable("term", &focus.automaton.states[state].ty);
            let others = rule.variables(&[vec![stack.clone()], registers.clone()].concat());
            rule.arguments =
                [vec![test.arguments[0].clone().naming(&term)], patterns_of(&others)].concat();
            rule.then(&machine.restart, [vec![term], others].concat())
        };
        for taken in moves {
            match taken {
                Move::Frame(frame) => {
                    let (mut rule, child) = (frame.segment.rule.clone(), &frame.segment.child);
                    let (outer, registers) =
                        (rule.variable("outer", stack), rule.variables(&registers));
                    rule.arguments
                        .extend([outer.pattern()].into_iter().chain(patterns_of(&registers)));
                    rule.expect(&machine.has_redex[frame.target], vec![child.clone()], &[]);
                    let arguments = [vec![child.clone(), frame.on(&outer)], registers].concat();
                    self.program.add_rule(down, rule.then(&machine.down[frame.target], arguments));
                }
                Move::Hole(number) => {
                    let redex = &focus.redexes[*number];
                    let (in_place, restarts) = match self.attempt(&redex.rule) {
                        _ if conflicts.preempted[*number].is_some() => (None, true),
                        Attempt::Guarded(rule) => (Some(rule), true),
                        _ => (Some(redex.rule.clone()), false),
                    };
                    if let Some(rule) = in_place {
                        let rule = self.contraction_rule(machine, state, redex, rule, conflicts);
                        self.program.add_rule(down, rule);
                    }
                    if restarts {
                        self.program.add_rule(down, restarting(&redex.test));
                    }
                    // A rule that passes its test and still fails may succeed later.
                    if number + 1 == focus.redexes.len() {
                        for test in &machine.redex_tests {
                            self.program.add_rule(down, restarting(test));
                        }
                    }
                }
            }
        }
        self.program.add_default(down, |rule, arguments| rule.then(&machine.up[state], arguments));
    }

    fn contraction_rule(
        &mut self,
        machine: &Machine<'_>,
        state: usize,
        redex: &Redex,
        rule: Rule,
        conflicts: &Conflicts,
    ) -> Rule {
        let mut rule = self.expand_choices(rule, machine.star.definition(), &[]);
        let Some(results) = rule.results.take() else { return rule };
        match redex.outcome {
            Outcome::WholeTerm => rule.then(&machine.star, results),
            _ if !stays_inside(machine.focus, redex, conflicts) => {
                rule.then(&machine.again, results)
            }
            _ if conflicts.look_back == 0 => rule.then(&machine.down[state], results),
            _ => rule.then(
                &machine.back[state],
                [vec![Exp::int(conflicts.look_back)], results].concat(),
            ),
        }
    }

    fn define_up(&mut self, machine: &Machine<'_>) {
        let (automaton, registers) =
            (&machine.focus.automaton, types_of(&machine.focus.spine.fields));
        for (source, _, frame) in automaton.frames() {
            let ((mut rule, outer), segment) = (frame.leaving(&automaton.stack), &frame.segment);
            let registers = rule.variables(&registers);
            let inside =
                [vec![segment.child.clone(), frame.on(&outer)], registers.clone()].concat();
            let outside = [vec![segment.rebuilt.clone(), outer], registers].concat();
            self.program.add_rule(
                &machine.up[frame.target],
                rule.clone().taking(&inside).then(&machine.down[source], outside.clone()),
            );
            if let Some(back) = machine.back.get(frame.target) {
                let count = rule.variable("count", &Ty::plain(Head::Int));
                let fewer = self.count_down(&mut rule, &count);
                let rule = rule.taking(&[vec![count], inside].concat());
                self.program.add_rule(
                    back,
                    rule.then(&machine.back[source], [vec![fewer], outside].concat()),
                );
            }
        }
        for up in &machine.up {
            self.add_impossible(up);
        }
        for (back, down) in machine.back.iter().zip(&machine.down) {
            self.program
                .add_default(back, |rule, mut arguments| rule.then(down, arguments.split_off(1)));
        }
    }
}

/// Whether the machine can go on from the context that a redex gives.
fn stays_inside(focus: &Focus, redex: &Redex, conflicts: &Conflicts) -> bool {
    let with_holes = focus
        .automaton
        .states
        .iter()
        .filter(|state| state.moves.iter().any(|it| matches!(it, Move::Hole(_))));
    redex.outcome == Outcome::InPlace
        || redex.outcome == Outcome::Elsewhere && !conflicts.is_ambiguous && with_holes.count() == 1
}
