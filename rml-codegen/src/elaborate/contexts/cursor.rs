//! Plugging a context, and going through the decompositions of a term. All of it runs in constant
//! stack.

use super::automaton::{Automaton, Move};
use super::visits::Visits;
use crate::elaborate::small_step::Elaborator;
use crate::program::types::Ty;
use crate::program::{DefId, Exp, Program, Role, Rule, patterns_of};

/// Both give `SOME((context, filling))`, or `NONE` after the last.
#[derive(Clone, Copy)]
pub struct Cursor {
    /// Takes a term.
    pub first: DefId,
    /// Takes a decomposition.
    pub next: DefId,
    /// Whether a decomposition comes with a third part, the `visits`.
    pub has_visits: bool,
}

impl Elaborator<'_> {
    pub fn define_cursors(&mut self) {
        for (&id, automaton) in &self.automata {
            let Role::Context { plug, .. } = self.program.definitions[id].role else { continue };
            define_plug(self.program, id, automaton, plug);
            self.cursors.insert(id, define_cursor(self.program, id, automaton));
        }
    }
}

fn define_plug(program: &mut Program, id: DefId, automaton: &Automaton, plug: DefId) {
    let [whole, hole] = [0, 1].map(|index| program.definitions[id].scheme.ty.args()[index].clone());
    // One relation for each type that the innermost frame can hold.
    let mut plugs = vec![(hole, program.own(plug))];
    for state in &automaton.states {
        if plugs.iter().all(|(ty, _)| *ty != state.ty) {
            let inputs = vec![automaton.stack.clone(), state.ty.clone()];
            plugs.push((
                state.ty.clone(),
                program.derive(plug, "part", inputs, vec![whole.clone()]),
            ));
        }
    }
    let at = |ty: &Ty| &plugs.iter().find(|plug| plug.0 == *ty).expect("each state has one").1;
    let mut rule = Rule::blank(at(&whole).span);
    let term = rule.variable("term", &whole);
    program.add_rule(
        at(&whole),
        rule.taking(&[automaton.empty_stack(), term.clone()]).giving(vec![term]),
    );
    for (source, _, frame) in automaton.frames() {
        let ((rule, outer), segment) = (frame.leaving(&automaton.stack), &frame.segment);
        let rule = rule.taking(&[frame.on(&outer), segment.child.clone()]);
        let rule =
            rule.then(at(&automaton.states[source].ty), vec![outer, segment.rebuilt.clone()]);
        program.add_rule(at(&segment.child.ty), rule);
    }
}

fn define_cursor(program: &mut Program, id: DefId, automaton: &Automaton) -> Cursor {
    let (stack, hole) = (&automaton.stack, program.definitions[id].scheme.ty.args()[1].clone());
    let has_visits = automaton.may_overlap(program);
    let visits = Visits::new(program, id, has_visits);
    let inputs = |ty: &Ty| [vec![stack.clone(), ty.clone()], visits.types()].concat();
    let found = Ty::tuple(inputs(&hole)).option();
    let mut declare = |suffix, ty: &Ty| program.derive(id, suffix, inputs(ty), vec![found.clone()]);
    let next = declare("next", &hole);
    let ups: Vec<_> = automaton.states.iter().map(|state| declare("up", &state.ty)).collect();
    // For each state and each number of moves that have been tried, where the search goes on.
    let downs = automaton.states.iter().zip(&ups).map(|(state, up)| {
        let resumed =
            (0..=state.moves.len()).map(|tried| match untried(&state.moves, tried).next() {
                Some(_) => declare("down", &state.ty),
                None => up.clone(),
            });
        resumed.collect::<Vec<_>>()
    });
    let downs: Vec<_> = downs.collect();
    for ((state, resumed), up) in automaton.states.iter().zip(&downs).zip(&ups) {
        for (tried, down) in
            resumed.iter().enumerate().filter(|(_, down)| down.definition() != up.definition())
        {
            for candidate in untried(&state.moves, tried) {
                let Move::Frame(frame) = candidate else {
                    let mut rule = Rule::blank(down.span);
                    let place = rule.variables(&[stack.clone(), state.ty.clone()]);
                    let [before, after] =
                        visits.find_hole(&mut rule).map(|it| [place.clone(), it].concat());
                    program.add_rule(
                        down,
                        rule.taking(&before).giving(vec![Exp::tuple(after).some()]),
                    );
                    if has_visits {
                        continue;
                    }
                    break;
                };
                let mut rule = frame.segment.rule.clone();
                let outer = rule.variable("outer", stack);
                rule.arguments.insert(0, outer.pattern());
                let [before, after] = visits.enter(program, &mut rule, frame);
                rule.arguments.extend(patterns_of(&before));
                let inside = [vec![frame.on(&outer), frame.segment.child.clone()], after].concat();
                program.add_rule(down, rule.then(&downs[frame.target][0], inside));
            }
            program.add_default(down, |rule, arguments| rule.then(up, arguments));
        }
    }
    let after_hole = |state: usize| {
        let position =
            automaton.states[state].moves.iter().position(|it| matches!(it, Move::Hole(_)))?;
        Some(&downs[state][position + 1])
    };
    for (source, index, frame) in automaton.frames() {
        let ((mut rule, outer), segment) = (frame.leaving(stack), &frame.segment);
        let [before, after] = visits.leave(&mut rule);
        let rule = rule.taking(&[vec![frame.on(&outer), segment.child.clone()], before].concat());
        let outside = [vec![outer, segment.rebuilt.clone()], after].concat();
        program.add_rule(&ups[frame.target], rule.then(&downs[source][index + 1], outside));
        if let Some(resumed) = after_hole(frame.target) {
            let (mut rule, outer) = frame.leaving(stack);
            rule.premises.clear();
            let context = rule.variable("context", stack);
            let others = [vec![segment.child.clone()], rule.variables(&visits.types())].concat();
            rule.arguments =
                [vec![frame.on(&outer).pattern().naming(&context)], patterns_of(&others)].concat();
            program.add_rule(&next, rule.then(resumed, [vec![context], others].concat()));
        }
    }
    if let Some(resumed) = after_hole(0) {
        program.add_default(&next, |rule, arguments| rule.then(resumed, arguments));
    }
    for relation in ups.iter().chain(after_hole(0).is_none().then_some(&next)) {
        program.add_default(relation, |rule, _| rule.giving(vec![Exp::empty(&found)]));
    }
    let first =
        program.derive(id, "first", vec![automaton.states[0].ty.clone()], vec![found.clone()]);
    let at_root = visits.at_root(program);
    program.add_default(&first, |rule, term| {
        rule.then(&downs[0][0], [vec![automaton.empty_stack()], term, at_root].concat())
    });
    Cursor { first: first.definition(), next: next.definition(), has_visits }
}

/// The moves after the first `tried` that can apply where the last of those did.
fn untried(moves: &[Move], tried: usize) -> impl Iterator<Item = &Move> {
    moves[tried..].iter().filter(move |later| match (moves[..tried].last(), later) {
        (Some(Move::Frame(last)), Move::Frame(later)) => {
            last.segment.rule.overlaps(&later.segment.rule)
        }
        _ => true,
    })
}
