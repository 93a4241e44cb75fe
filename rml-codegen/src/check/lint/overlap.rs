//! Rules of a judgement that can both apply.

mod equations;
mod shapes;

use super::coverage::title;
use crate::analysis::determinacy::{self, Fact, Matrix, RowId, Step};
use crate::analysis::effects::EffectAnalysis;
use crate::base::diagnostic::Diagnostics;
use crate::base::lint::Lint;
use crate::program::Program;

/// How many rules before it each rule is compared with, of those whose patterns it shares.
const MOST_COMPARED: usize = 32;

pub fn warn(program: &Program, diagnostics: &mut Diagnostics) {
    let mut effects = None;
    for (id, definition) in program.as_written() {
        let Some(judgement) = &definition.judgement else { continue };
        let effects = effects.get_or_insert_with(|| EffectAnalysis::new(program));
        let mut matrix = determinacy::matrix(program, effects, id, true);
        let mut rows: Vec<_> =
            matrix.order.iter().filter_map(|&row| Some((matrix.rows.rule(row)?, row))).collect();
        rows.retain(|&(rule, _)| {
            rule < judgement.plain_rules && definition.rules()[rule].is_written()
        });
        rows.sort_unstable();
        let rules = definition.rules();
        for (position, &(later, later_row)) in rows.iter().enumerate() {
            let candidates = rows[..position].iter().rev();
            let candidates = candidates.filter(|(earlier, _)| {
                rules[*earlier].span != rules[later].span && rules[*earlier].overlaps(&rules[later])
            });
            let overlapping = candidates.take(MOST_COMPARED).find(|&&(earlier, row)| {
                equations::can_all_hold(program, [&rules[earlier], &rules[later]])
                    && [[row, later_row], [later_row, row]].into_iter().all(|[one, other]| {
                        let steps: Vec<_> = matrix.rows.steps(one).cloned().collect();
                        !rules_out(&mut matrix, &steps, other)
                    })
            });
            let Some(&(earlier, _)) = overlapping else { continue };
            let (earlier, later) = (&rules[earlier], &rules[later]);
            let message =
                format!("{} may apply where an earlier one does", title(later, "this rule"));
            diagnostics
                .warning(Lint::OverlappingRules, later.conclusion, message)
                .note(earlier.conclusion, format!("{} then wins", title(earlier, "this rule")))
                .help("add a premise that tells them apart, or put the later rule under `default`");
        }
    }
}

/// Whether `other` must fail if all of `steps` succeed.
pub fn rules_out(matrix: &mut Matrix, steps: &[Step], mut other: RowId) -> bool {
    for step in steps {
        let fact = match step {
            Step::Is(value, case) => Fact::Is(*value, case),
            Step::Compare(comparison) => Fact::Compared(*comparison, comparison.wanted),
            Step::Call(call) => Fact::Succeeded(*call),
            Step::Not(_) | Step::Fail => continue,
            Step::Define(_) | Step::Mark(_) | Step::Undo(_) => Fact::Done(step),
        };
        other = matrix.rows.given(other, &fact, &matrix.values);
    }
    matrix.rows.rule(other).is_none()
}
