//! The rules of a transition, and of those that it steps parts by, as an automaton.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use indexmap::IndexSet;

use super::congruence::Descent;
use crate::analysis::{determinacy, flow};
use crate::base::source::Span;
use crate::elaborate::contexts::automaton::{Automaton, Frame, Move, State};
use crate::elaborate::contexts::segments::split_at_child;
use crate::elaborate::search::is_choice;
use crate::elaborate::small_step::Elaborator;
use crate::elaborate::tree_grammar::subject_of;
use crate::program::types::{Head, Ty};
use crate::program::{Channel, DefId, Exp, Goal, Need, PatternKind, Rule};

/// What the machine of a transition is built from.
pub struct Plan {
    /// Its frames have only the tests that look at the term alone.
    pub automaton: Automaton,
    /// For each state.
    pub transitions: Vec<DefId>,
    /// For each number of a hole.
    pub axioms: Vec<Axiom>,
    /// For each frame, in order.
    pub congruences: Vec<Congruence>,
    /// What the machine holds besides the term and the stack.
    pub registers: Vec<Need>,
    /// The emitted entities that some frame watches. For each, a further register tells whether one
    /// is on the stack.
    pub watched: Vec<Channel>,
    /// Rules that step a part from its root every time, each with the reason.
    pub obstacles: Vec<(Span, String)>,
}

/// A rule that runs as it is.
pub struct Axiom {
    pub rule: Rule,
    /// What it asks of the term alone.
    pub test: Rule,
}

pub struct Congruence {
    /// Its rule has the variables of the frame.
    pub descent: Descent,
    /// The frame's last fields: what to restore on leaving it. Those are the inherited entities
    /// that it changes, and then for each entity that it watches whether that was watched.
    pub saved: Vec<Exp>,
    /// What it asks of its part before stepping that.
    pub tests_of_part: Vec<Goal>,
}

enum Kind {
    Axiom(Rule),
    Descent(Box<Descent>, Rule),
}

impl Elaborator<'_> {
    pub(super) fn plan(&mut self, step: DefId, star: DefId) -> Plan {
        let stack = self.program.derive_datatype(star, "stack");
        let automaton = Automaton {
            top: self.program.add_variant(&stack, "Top", Vec::new()),
            stack,
            states: Vec::new(),
        };
        let (transitions, axioms, congruences, registers, watched, obstacles) = Default::default();
        let mut plan =
            Plan { automaton, transitions, axioms, congruences, registers, watched, obstacles };
        let (mut transitions, mut registers) =
            (IndexSet::from([step]), BTreeMap::<Channel, Need>::new());
        while let Some(&id) = transitions.get_index(plan.automaton.states.len()) {
            let ty = self.program.definitions[id].scheme.ty.args()[0].clone();
            let mut moves = Vec::new();
            for kind in self.kinds(id, &ty, &mut plan.obstacles) {
                moves.push(match kind {
                    Kind::Descent(descent, _) => {
                        let (target, _) = transitions.insert_full(descent.inner);
                        self.frame(&mut plan, *descent, &ty, target)
                    }
                    Kind::Axiom(rule) => {
                        plan.axioms.push(Axiom {
                            test: self.closed_test(&rule, &rule.arguments[0], 0),
                            rule,
                        });
                        Move::Hole(plan.axioms.len() - 1)
                    }
                });
            }
            plan.automaton.states.push(State { ty, moves });
            for need in self.program.needs(id) {
                registers.entry(need.channel).or_insert_with(|| need.clone());
            }
        }
        plan.watched = plan
            .congruences
            .iter()
            .flat_map(|it| &it.descent.watched)
            .copied()
            .collect::<BTreeSet<_>>()
            .into_iter()
            .collect();
        Plan {
            transitions: transitions.into_iter().collect(),
            registers: registers.into_values().collect(),
            ..plan
        }
    }

    /// The rules in order, without the handlers that a congruence stands in for.
    fn kinds(&mut self, id: DefId, ty: &Ty, obstacles: &mut Vec<(Span, String)>) -> Vec<Kind> {
        let mut note = |rule: &Rule, why| {
            if let Some(name) = &rule.name {
                obstacles.push((rule.span, format!("rule `{name}` {why}")));
            }
        };
        let mut kinds = Vec::new();
        for (position, rule) in
            self.program.definitions[id].rules().to_vec().into_iter().enumerate()
        {
            match self
                .descent(id, &rule)
                .map(|descent| descent.and_then(|descent| self.tests_only_shape(descent)))
            {
                Some(Ok(mut descent)) => {
                    descent.resumed[0].0 = position;
                    kinds.push(Kind::Descent(Box::new(descent), rule));
                }
                other => {
                    if let Some(Err(why)) = other {
                        note(&rule, why);
                    }
                    kinds.push(Kind::Axiom(rule));
                }
            }
        }
        while let Some(position) = kinds
            .iter()
            .position(|kind| matches!(kind, Kind::Descent(descent, _) if descent.is_handler))
        {
            let Kind::Descent(handler, rule) = kinds.remove(position) else { continue };
            let cover = self
                .covering_congruence(id, ty, &handler, &kinds, position)
                .filter(|&index| index < position || self.steps_once(id, &handler, &kinds[index]));
            // A rule between a congruence and a later handler may take the step instead.
            let between =
                cover.and_then(|index| kinds.get(index + 1..position)).unwrap_or_default();
            let is_next = between.iter().all(|kind| match kind {
                Kind::Axiom(rule) => {
                    !rule.overlaps(&handler.rule) || self.excludes_step(id, ty, rule, &handler)
                }
                Kind::Descent(_, rule) => !rule.overlaps(&handler.rule),
            });
            match cover.map(|index| &mut kinds[index]) {
                Some(Kind::Descent(congruence, _)) => {
                    congruence.watched.extend(handler.watched);
                    congruence.resumed.extend(
                        handler
                            .resumed
                            .into_iter()
                            .map(|(position, rule)| (position, rule.filter(|_| is_next))),
                    );
                }
                _ => {
                    note(
                        &rule,
                        "handles what its part emits, \
                         and no rule beside it passes the other steps on",
                    );
                    kinds.insert(position, Kind::Axiom(rule));
                }
            }
        }
        kinds
    }

    /// Whether `handler` and a later congruence have the effects of their part's step only once.
    fn steps_once(&self, id: DefId, handler: &Descent, congruence: &Kind) -> bool {
        let Kind::Descent(congruence, _) = congruence else { return false };
        if !self.effects.of_definition(handler.inner).is_observable {
            return true;
        }
        let matrix = determinacy::matrix(self.program, &self.effects, id, true);
        let [one, other] = [handler, congruence].map(|descent| {
            let is_own = |row: &&_| matrix.rows.rule(**row) == Some(descent.resumed[0].0);
            matrix.rows.first_effect(*matrix.order.iter().find(is_own)?)
        });
        one == other
    }

    /// While a part steps, a condition on it could cease to hold unnoticed. A dynamic is checked
    /// for that.
    fn tests_only_shape(&self, descent: Descent) -> Result<Descent, &'static str> {
        let (mut on_the_way, mut pattern) = (Vec::new(), &descent.rule.arguments[0]);
        let mut path = flow::path_to(pattern, descent.child).unwrap_or_default().into_iter();
        loop {
            pattern = match (&pattern.kind, path.as_slice()) {
                (PatternKind::Bind(local, inner), _) => {
                    on_the_way.push(*local);
                    inner
                }
                (PatternKind::Case(_, fields), [_, ..]) => &fields[path.next().unwrap_or(0)],
                _ => break,
            };
        }
        let is_shape_test = |goal: &&Goal| {
            flow::patterns(goal).is_empty()
                && subject_of(self.program, goal, &[]) == Some(descent.child)
        };
        let conditions: Vec<_> =
            descent.rule.premises.iter().filter(|goal| !is_shape_test(goal)).cloned().collect();
        let read =
            [flow::free_in(&conditions), flow::of_exps(descent.inherited.iter().map(|it| &it.1))]
                .concat();
        let has_choice = descent.rule.premises.iter().any(|goal| is_choice(self.program, goal));
        if descent.rule.arguments[0].case().is_none() {
            Err("steps its whole term")
        } else if has_choice || read.iter().any(|local| on_the_way.contains(local)) {
            Err("has a condition on the part that it steps, other than a dynamic")
        } else {
            Ok(descent)
        }
    }

    /// A congruence that descends wherever `handler`, which stood at `position`, would.
    fn covering_congruence(
        &mut self,
        id: DefId,
        ty: &Ty,
        handler: &Descent,
        kinds: &[Kind],
        position: usize,
    ) -> Option<usize> {
        let path = |descent: &Descent| flow::path_to(&descent.rule.arguments[0], descent.child);
        let is_alike = |other: &Descent| {
            other.inner == handler.inner
                && path(other) == path(handler)
                && other.inherited.is_empty()
        };
        let index = kinds.iter().position(|kind| match kind {
            Kind::Descent(it, _) => {
                !it.is_handler && is_alike(it) && it.rule.overlaps(&handler.rule)
            }
            Kind::Axiom(_) => false,
        })?;
        let is_in_the_way = |kind: &Kind| match kind {
            Kind::Descent(other, _) if other.is_handler && is_alike(other) => false,
            Kind::Axiom(rule) | Kind::Descent(_, rule) => rule.overlaps(&handler.rule),
        };
        let Kind::Descent(congruence, _) = &kinds[index] else { return None };
        let has_conditions =
            congruence.rule.arguments[1..].iter().any(|pattern| pattern.case().is_some());
        let between = kinds.get(position..index).unwrap_or_default();
        if !handler.inherited.is_empty() || has_conditions {
            return None;
        }
        let [handled, passed] =
            [handler, congruence].map(|it| self.shapes.of_rule(self.program, &it.rule, None));
        let is_covered = self.is_impossible(id, ty, &[(handled, true), (passed, false)]);
        let is_harmless = |kind: &Kind| match kind {
            Kind::Axiom(rule) => self.excludes_step(id, ty, rule, handler),
            Kind::Descent(..) => false,
        };
        (is_covered && between.iter().filter(|kind| is_in_the_way(kind)).all(is_harmless))
            .then_some(index)
    }

    /// Whether `axiom` applies only where the part that `handler` steps fits the conclusion of no
    /// rule.
    fn excludes_step(&mut self, id: DefId, ty: &Ty, axiom: &Rule, handler: &Descent) -> bool {
        let rules = self.program.definitions[handler.inner].rules().to_vec();
        let tests: Vec<_> = rules
            .iter()
            .chain([axiom])
            .map(|rule| self.closed_test(rule, &rule.arguments[0], 0))
            .collect();
        let mut shapes: Vec<_> =
            tests.iter().map(|test| self.shapes.of_rule(self.program, test, None)).collect();
        let (applies, may_step) = (shapes.remove(rules.len()), self.shapes.either(shapes));
        let handled =
            self.shapes.of_rule(self.program, &handler.rule, Some((handler.child, may_step)));
        self.is_impossible(id, ty, &[(applies, true), (handled, true)])
    }

    fn frame(&mut self, plan: &mut Plan, mut descent: Descent, ty: &Ty, target: usize) -> Move {
        let premises = std::mem::take(&mut descent.rule.premises);
        let (mut segment, _) =
            split_at_child(self.program, descent.rule.clone(), ty, descent.child);
        descent.rule = Rule { premises, ..segment.rule.clone() };
        let inherited = descent.inherited.iter().map(|(_, value)| value.ty.clone());
        let saved = descent.rule.variables(
            &inherited
                .chain(descent.watched.iter().map(|_| Ty::plain(Head::Bool)))
                .collect::<Vec<_>>(),
        );
        segment.rule = self.closed_test(&descent.rule, &descent.rule.arguments[0], 0);
        segment.fields.extend(saved.iter().cloned());
        let is_of_part = |goal: &&Goal| subject_of(self.program, goal, &[]) == Some(descent.child);
        let tests_of_part = descent.rule.premises.iter().filter(is_of_part).cloned().collect();
        plan.congruences.push(Congruence { descent, saved, tests_of_part });
        Move::Frame(Rc::new(Frame::new(self.program, &plan.automaton.stack, segment, target)))
    }
}
