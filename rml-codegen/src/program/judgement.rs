//! What a judgement has that a relation has not.

use super::DefId;
use crate::base::source::Span;
use crate::syntax::{Name, Shape};

/// Until they are scheduled, its rules have their premises in any order, and may bind a variable many times.
#[derive(Clone)]
pub struct Judgement {
    pub shape: Shape,
    /// How many rules stand before `default`.
    pub plain_rules: usize,

    /// Each with the span of its rule.
    pub findings: Vec<(Span, Finding)>,
}

impl Judgement {
    pub fn new(shape: Shape) -> Self {
        Self { shape, plain_rules: 0, findings: Vec::new() }
    }
}

/// The judgements that have the form of a bare sequent.
pub struct Overload {
    /// The one being defined and those joined to it, which come first.
    pub near: Vec<DefId>,
    /// The others in scope.
    pub far: Vec<DefId>,
}

/// What scheduling had to do to a rule.
#[derive(Clone)]
pub enum Finding {
    /// The premises, numbered from 1, as they run.
    Order(Vec<usize>),
    /// Some synthesized attributes of a judgement are computed first, from some of its inputs.
    Pass { of: DefId, inputs: Vec<usize>, outputs: Vec<usize> },
    /// A variable, or a `_`, starts as an unknown.
    Unknown { variable: Option<Name>, is_circular: bool },
}
