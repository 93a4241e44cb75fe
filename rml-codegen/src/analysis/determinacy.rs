//! Determinacy: finds the work that the rules of a relation have in common.
//!
//! Takes one typed relation, and gives a [`Matrix`] for the match automaton and the overlap warnings.
//!
//! # The problem
//!
//! Rules are tried in order. Taken literally, a rule that fails throws its work away, and the next
//! one does the same work again. Chapter 6 of Pettersson's *Compiling Natural Semantics* avoids
//! that by rewriting the rules. Here it is a matter of value numbering: a *value* is named by how
//! it is obtained, whatever the rules call it, and each rule becomes a *row* of *steps* (tests and
//! calls) over those values.
//!
//! # Example
//!
//! ```text
//! rule  test c => true & eval a => v        rule  test p => false & eval b => w
//!       ----------------------------              -----------------------------
//!       eval IF(c, a, _) => v                     eval IF(p, _, b) => w
//! ```
//!
//! Both `c` and `p` are field 0 of the parameter `x`, so the two calls of `test` are one step:
//!
//! ```text
//! row 1:  x is IF;  t = test(x.0);  t is true;   eval(x.1)
//! row 2:  x is IF;  t = test(x.0);  t is false;  eval(x.2)
//! ```
//!
//! The automaton calls `test` once and branches on `t`. Nothing is left to backtrack over.
//!
//! # Invariant
//!
//! Two steps are equal only if the outcome of one is the outcome of the other. For a premise
//! without effects that holds wherever it stands. One with effects carries its place in the
//! `prefix_tree`, so it equals only those that the language says are proved with it. Marks for an
//! inspector stay in order but out of that tree, so inspection changes no effect.
//!
//! `steps` makes the `rows` and their `values`; `implication` simplifies a row by an outcome.

mod implication;
mod prefix_tree;
mod rows;
mod steps;
mod values;

pub use implication::Fact;
pub use rows::{Comparison, RowId, RowNode, Rows, Step};
pub use values::{CallId, Callee, Time, Value, ValueId, Values};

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
