//! What a machine must know before it is built: which steps compete, and which terms may have one.

use std::collections::{BTreeMap, BTreeSet};

use super::plan::Plan;
use crate::base::graph;
use crate::elaborate::contexts::automaton::Move;
use crate::elaborate::refocusing::conflicts::{Analysis, Candidate, Conflicts};
use crate::elaborate::small_step::Elaborator;
use crate::elaborate::tree_grammar::Shape;
use crate::program::{Case, DefId, Exp, Pattern, PatternKind, Role, Rule};

impl Elaborator<'_> {
    pub(super) fn transition_conflicts(&mut self, star: DefId, plan: &Plan) -> Conflicts {
        let candidates: Vec<_> =
            plan.axioms.iter().map(|axiom| Candidate { test: &axiom.test, group: 0 }).collect();
        let mut analysis =
            Analysis::new(self, star, &plan.automaton, candidates.iter().map(|it| it.test));
        let mut conflicts = analysis.conflicts(&candidates);
        // A part that has a step must not cease to pass the tests of its frame: a value, say, must
        // have none.
        let mut checked = BTreeSet::new();
        for ((_, _, frame), congruence) in plan.automaton.frames().zip(&plan.congruences) {
            let test = Rule {
                arguments: vec![frame.segment.child.pattern()],
                premises: congruence.tests_of_part.clone(),
                ..congruence.descent.rule.sibling()
            };
            let passes =
                analysis.elaborator.shapes.of_rule(analysis.elaborator.program, &test, None);
            let fails = analysis.elaborator.shapes.intern(Shape::Not(passes));
            for (number, conflict) in conflicts.preempted.iter_mut().enumerate() {
                if !test.premises.is_empty()
                    && conflict.is_none()
                    && checked.insert((frame.target, passes, number))
                {
                    let shapes = [fails, analysis.with_redex(frame.target, (number, number + 1))];
                    *conflict = analysis.conflict(&frame.segment.child.ty, shapes).map(|why| {
                        why.replace(
                            "have to wait for a step elsewhere",
                            "step a term that counts as a value",
                        )
                    });
                }
            }
        }
        conflicts
    }

    /// For each state, a test that every term with a step passes. It takes at its word a
    /// constructor that has an axiom and starts no value, and so seldom looks deep.
    pub(super) fn may_step(&mut self, star: DefId, plan: &Plan) -> Vec<Exp> {
        let in_hole: Vec<_> = plan.axioms.iter().map(|axiom| axiom.test.clone()).collect();
        let tests = self.define_lookahead(star, &plan.automaton, &in_hole);
        let is_asked =
            graph::reachable(&self.program.reference_graph(), plan.transitions.iter().copied());
        for (state, test) in plan.automaton.states.iter().zip(&tests) {
            let dynamics = self.program.definitions.iter().filter(|(id, it)| {
                it.role == Role::Dynamic
                    && is_asked[*id]
                    && self.type_args_for(*id, &state.ty).is_some()
            });
            let heads: Vec<_> = dynamics
                .flat_map(|(_, it)| it.rules())
                .filter_map(|rule| rule.arguments[0].case())
                .map(|it| it.0.clone())
                .collect();
            let axioms = state.moves.iter().filter_map(|it| {
                if let Move::Hole(number) = it {
                    in_hole[*number].arguments[0].case()
                } else {
                    None
                }
            });
            let trusted: BTreeMap<Case, usize> = axioms
                .filter(|it| !heads.is_empty() && !heads.contains(it.0))
                .map(|(case, fields)| (case.clone(), fields.len()))
                .collect();
            let mut rules = self.program.definitions[test.definition()].take_rules();
            rules.retain(|rule| {
                rule.arguments[0].case().is_none_or(|(case, _)| !trusted.contains_key(case))
            });
            let span = test.span;
            let any = |(case, width)| Rule {
                arguments: vec![Pattern {
                    kind: PatternKind::Case(case, vec![Pattern::wildcard(span); width]),
                    span,
                }],
                ..Rule::blank(span)
            };
            self.program.definitions[test.definition()]
                .put_rules(trusted.into_iter().map(any).chain(rules).collect());
        }
        tests
    }
}
