//! The two halves of unique decomposition: at most one redex, and one unless the term is a value.

use super::focus::{FlatRule, Focus};
use crate::analysis::flow;
use crate::base::lint::Lint;
use crate::check::lint::Wanted;
use crate::elaborate::refocusing::conflicts::Analysis;
use crate::elaborate::small_step::Elaborator;
use crate::elaborate::tree_grammar::witnesses::{Conditions, Witness, WitnessSearch};
use crate::elaborate::tree_grammar::{ANY, NOTHING, Shape, ShapeId};
use crate::program::{DefId, Goal, Rule};

impl<'a> Elaborator<'a> {
    pub fn lint_decomposition(
        &mut self,
        step: DefId,
        flat: &[FlatRule],
        values: &[Rule],
        wanted: &Wanted<'_>,
    ) {
        let ty = self.program.definitions[step].scheme.ty.args()[0].clone();
        let focuses = self.focuses(flat, &ty);
        if wanted.anywhere(Lint::AmbiguousDecomposition) {
            self.warn_of_ambiguity(step, flat, &focuses);
        }
        if wanted.anywhere(Lint::StuckTerm) {
            self.warn_of_stuck_terms(step, flat, &focuses, values);
        }
    }

    fn analysis<'e>(&'e mut self, step: DefId, focus: &'e Focus) -> Analysis<'e, 'a> {
        Analysis::new(self, step, &focus.automaton, focus.redexes.iter().map(|redex| &redex.test))
    }

    fn witness(
        &self,
        step: DefId,
        conditions: Conditions,
        constraints: &[(ShapeId, bool)],
    ) -> Witness {
        let step = &self.program.definitions[step];
        WitnessSearch::new(conditions, step.module).find(
            self.program,
            &self.shapes,
            &step.scheme.ty.args()[0],
            constraints,
        )
    }

    fn warn_of_ambiguity(&mut self, step: DefId, flat: &[FlatRule], focuses: &[Focus]) {
        let mut ambiguous = Vec::new();
        for focus in focuses {
            let mut analysis = self.analysis(step, focus);
            let mut by_state = vec![Vec::new(); focus.automaton.states.len()];
            for (state, moves) in analysis.ambiguities(|number| &focus.redexes[number].test) {
                let both = moves.map(|taken| analysis.through(taken, analysis.all_candidates()));
                by_state[state].push(analysis.elaborator.shapes.all(both.into()));
            }
            let by_state: Vec<_> =
                by_state.into_iter().map(|ambiguities| self.shapes.either(ambiguities)).collect();
            let sought =
                |state: usize, number: Option<usize>| number.map_or(by_state[state], |_| NOTHING);
            let part = self.shapes.containing(self.program, &focus.automaton, &sought)[0];
            // A test that is left out of a redex's shape is a condition too.
            let has_conditions = focus
                .redexes
                .iter()
                .any(|redex| self.tests_more(&flat[redex.flat].rule, &redex.test));
            let condition = if has_conditions { self.shapes.intern(Shape::Maybe) } else { ANY };
            let whole = self.around(focus, part);
            ambiguous.push(self.shapes.all(vec![whole, condition]));
        }
        let constraints = [(self.shapes.either(ambiguous), true)];
        let name = &self.program.definitions[step].name;
        let label = match [Conditions::Pessimistic, Conditions::Optimistic]
            .map(|conditions| self.witness(step, conditions, &constraints))
        {
            [Witness::Term(term), _] => {
                format!("`{term}` has two decompositions into a context and a redex")
            }
            [_, Witness::Term(term)] => format!(
                "`{term}` has two decompositions into a context and a redex, if the conditions hold"
            ),
            [_, Witness::Undecided] => "the search for an example took too long".to_owned(),
            [_, Witness::None] => return,
        };
        self.diagnostics
            .warning(
                Lint::AmbiguousDecomposition,
                name.span,
                format!("decomposition in `{name}` may not be unique"),
            )
            .label(label);
    }

    /// Whether `rule` has a premise without results that `test` lacks.
    fn tests_more(&self, rule: &Rule, test: &Rule) -> bool {
        let is_missing = |goal: &&Goal| test.premises.iter().all(|kept| kept.span != goal.span);
        rule.premises
            .iter()
            .filter(is_missing)
            .any(|goal| flow::patterns(goal).iter().all(|it| it.case().is_some()))
    }

    fn warn_of_stuck_terms(
        &mut self,
        step: DefId,
        flat: &[FlatRule],
        focuses: &[Focus],
        values: &[Rule],
    ) {
        let mut shapes: Vec<_> =
            values.iter().map(|rule| self.shapes.of_rule(self.program, rule, None)).collect();
        for focus in focuses {
            let mut analysis = self.analysis(step, focus);
            let part = analysis.with_redex(0, analysis.all_candidates());
            shapes.push(self.around(focus, part));
        }
        let is_focused = |index| {
            focuses.iter().flat_map(|focus| &focus.redexes).any(|redex| redex.flat == index)
        };
        for (_, FlatRule { rule, .. }) in
            flat.iter().enumerate().filter(|(index, _)| !is_focused(*index))
        {
            shapes.push(self.shapes.of_rule(
                self.program,
                &self.closed_test(rule, &rule.arguments[0], 0),
                None,
            ));
        }
        let constraints: Vec<_> = shapes.into_iter().map(|shape| (shape, false)).collect();
        let name = &self.program.definitions[step].name;
        let (message, label) = match self.witness(step, Conditions::Pessimistic, &constraints) {
            Witness::Term(term) => (
                format!("`{name}` can get stuck"),
                format!("`{term}` is no value, and has no redex"),
            ),
            Witness::Undecided => (
                format!("`{name}` may get stuck"),
                "the search for an example took too long".to_owned(),
            ),
            Witness::None => return,
        };
        let warning = self.diagnostics.warning(Lint::StuckTerm, name.span, message).label(label);
        if values.is_empty() {
            warning.help("a dynamic named `V` says which terms are values");
        }
    }
}
