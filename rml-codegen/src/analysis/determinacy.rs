//! Restates the rules of a relation as rows of steps over one set of values.
//!
//! Two steps are equal when proving one settles the other. For premises without
//! effects that holds wherever they stand; one with effects is equal only to
//! those that the language says are proved with it. Matching then proves each
//! step once on any path, which is what removes the backtracking.

mod implication;
mod rows;
mod prefix_tree;
mod steps;
mod values;

pub use implication::Fact;
pub use rows::{Cell, Comparison, RowId, Rows, Step};
pub use values::{CallId, Callee, Value, ValueId, Values};

use prefix_tree::PrefixTree;
use steps::RuleLowering;

use crate::analysis::effects::EffectAnalysis;
use crate::program::{DefId, Program};

/// A relation, ready for matching.
pub struct Matrix {
    pub relation: DefId,
    pub values: Values,
    pub rows: Rows,
    pub params: Vec<ValueId>,
    /// One row for each rule, in the order in which they are tried.
    pub order: Vec<RowId>,
    /// The results of each rule, by its position in the source.
    pub results: Vec<Vec<ValueId>>,
    pub step_count: usize,
}

/// Without `shares`, no premise with effects is shared; that serves only to measure the pass.
pub fn matrix(program: &Program, effects: &EffectAnalysis, id: DefId, shares: bool) -> Matrix {
    let definition = &program.definitions[id];
    let (mut values, mut rows) = (Values::default(), Rows::default());
    let inputs = definition.inputs_and_outputs(&definition.scheme.ty).0.iter().enumerate();
    let params: Vec<_> = inputs.map(|(index, ty)| values.intern(Value::Param(index), ty)).collect();
    let mut tree = PrefixTree::new(shares);
    let (mut by_rule, mut results, mut step_count) = (Vec::new(), Vec::new(), 0);
    let writes_arrays = effects.of_definition(id).is_visible;
    for (index, rule) in definition.rules().iter().enumerate() {
        let lowering =
            RuleLowering::new(program, effects, &mut values, &mut rows, rule, writes_arrays);
        let (steps, rule_results) = lowering.run(&params, &mut tree, index);
        step_count += steps.len() + 1;
        let end = rule_results.as_ref().map_or(RowId::FAILED, |_| rows.proved(Some(index)));
        by_rule.push(rows.sequence(&steps, end, &values));
        results.push(rule_results.unwrap_or_default());
    }
    let order = tree.rules_in_order().into_iter().map(|rule| by_rule[rule]).collect();
    Matrix { relation: id, values, rows, params, order, results, step_count }
}
