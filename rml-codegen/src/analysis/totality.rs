//! Which goals surely succeed, as far as the form of the rules shows.
//!
//! `lower` finds out exactly; this serves the passes before it. A relation is *total* if the
//! rules whose premises surely succeed leave out no arguments. Recursion is presumed to.

use std::collections::BTreeSet;

use crate::analysis::flow;
use crate::base::graph;
use crate::base::ids::{Id, Table};
use crate::program::{Body, Case, DefId, Goal, GoalKind, Pattern, Program, Role, Rule};
use crate::syntax::Literal;

/// Later definitions than those it has seen count as ones that can fail.
pub struct Totality(Table<DefId, bool>);

impl Totality {
    pub fn new(program: &Program) -> Self {
        let mut totality = Self(program.definitions.map(|_| true));
        let users = graph::reversed(&program.reference_graph());
        let mut waiting: Vec<_> = program.definitions.ids().collect();
        while let Some(id) = waiting.pop() {
            if totality.0[id] && !totality.holds_of(program, id) {
                totality.0[id] = false;
                waiting.extend(&users[id]);
            }
        }
        totality
    }

    fn holds_of(&self, program: &Program, id: DefId) -> bool {
        let cannot_fail = |rule: &&Rule| {
            rule.results.is_some() && rule.premises.iter().all(|goal| self.succeeds(program, goal))
        };
        match &program.definitions[id].body {
            Body::Builtin(builtin) => !builtin.can_fail,
            Body::Extern(_) => false,
            Body::Update(_) => true,
            Body::Rules(_) if matches!(program.definitions[id].role, Role::Context { .. }) => false,
            Body::Rules(rules) => {
                program.is_plug(id)
                    || program.is_star(id)
                    || covers_all(
                        program,
                        rules
                            .iter()
                            .filter(cannot_fail)
                            .map(|it| it.arguments.iter().collect())
                            .collect(),
                    )
            }
        }
    }

    pub fn succeeds(&self, program: &Program, goal: &Goal) -> bool {
        let gives_results = match &goal.kind {
            GoalKind::Call { callee, .. } => callee.as_relation(program).is_some_and(|called| {
                called.definition.index() < self.0.len() && self.0[called.definition]
            }),
            GoalKind::Let(..) => true,
            GoalKind::Equal(..) | GoalKind::Not(_) => false,
        };
        gives_results && takes_any_results(program, goal)
    }
}

pub fn takes_any_results(program: &Program, goal: &Goal) -> bool {
    flow::patterns(goal).iter().all(|pattern| pattern.is_irrefutable(program))
}

/// Whether any values match one of the rows. It knows only the two cases of one list or one `bool`.
fn covers_all(program: &Program, rows: Vec<Vec<&Pattern>>) -> bool {
    let tests = |row: &[&Pattern]| row.iter().filter(|it| !it.is_irrefutable(program)).count();
    if rows.iter().any(|row| tests(row) == 0) {
        return true;
    }
    (0..rows.first().map_or(0, Vec::len)).any(|column| {
        let cases = rows.iter().filter(|row| tests(row) == 1).filter_map(|row| row[column].case());
        let whole = cases.filter(|(_, fields)| fields.iter().all(|it| it.is_irrefutable(program)));
        let cases: BTreeSet<_> = whole.map(|it| it.0).collect();
        let is_two_way = |case: &&Case| matches!(case, Case::Nil | Case::Literal(Literal::Bool(_)));
        cases.len() == 2 && cases.iter().any(is_two_way)
    })
}
