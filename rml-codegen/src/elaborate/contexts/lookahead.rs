//! Tests of whether some decomposition of a term has a filling that matches certain patterns.
//! They build no context.

use super::automaton::{Automaton, Move};
use crate::elaborate::small_step::Elaborator;
use crate::program::{DefId, Exp, Role, Rule};

impl Elaborator<'_> {
    /// The test for each state. `in_hole` has a rule without results for each number of a hole.
    pub fn define_lookahead(
        &mut self,
        owner: DefId,
        automaton: &Automaton,
        in_hole: &[Rule],
    ) -> Vec<Exp> {
        let tests: Vec<_> = automaton
            .states
            .iter()
            .map(|state| self.program.derive(owner, "holds", vec![state.ty.clone()], Vec::new()))
            .collect();
        for (state, test) in automaton.states.iter().zip(&tests) {
            self.program.definitions[test.definition()].role = Role::Test;
            for candidate in &state.moves {
                let rule = match candidate {
                    Move::Hole(number) => in_hole[*number].clone(),
                    Move::Frame(frame) => frame
                        .segment
                        .rule
                        .clone()
                        .then(&tests[frame.target], vec![frame.segment.child.clone()]),
                };
                self.program.add_rule(test, rule);
            }
            self.program.add_default(test, |rule, _| Rule { results: None, ..rule });
        }
        tests
    }
}
