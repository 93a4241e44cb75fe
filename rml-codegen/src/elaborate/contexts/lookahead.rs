//! Tests of whether some decomposition of a term has a filling that matches certain patterns.
//! They build no context.

use super::automaton::{Automaton, Move};
use crate::elaborate::small_step::Elaborator;
use crate::program::types::Ty;
use crate::program::{DefId, Exp, Role, Rule};

/// More tests than this are written once, and called.
const MOST_REPEATED: usize = 24;

impl Elaborator<'_> {
    /// Tests of which a term of type `ty` passes one just if it passes one of `tests`. They are few.
    pub fn condensed(&mut self, owner: DefId, ty: &Ty, tests: Vec<Rule>) -> Vec<Rule> {
        if tests.len() <= MOST_REPEATED {
            return tests;
        }
        let any = self.program.derive(owner, "is_redex", vec![ty.clone()], Vec::new());
        self.program.definitions[any.definition()].role = Role::Test;
        self.program.definitions[any.definition()].put_rules(tests);
        let mut rule = Rule::blank(any.span);
        let term = vec![rule.variable("term", ty)];
        vec![rule.taking(&term).then(&any, term)]
    }

    /// The test for each state. `in_hole` has a rule without results for the holes of each number,
    /// or of the first numbers.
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
                    Move::Hole(number) if *number >= in_hole.len() => continue,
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
