//! Why a call failed, as data.

use std::cell::Cell;

use super::call::Call;
use super::table::Source;
use super::value::Value;
use crate::memory::Rc;

/// A call that failed, and how far each rule that matched it came.
///
/// `Display` writes the chain of calls down to the deepest cause, which comes first.
#[derive(Clone)]
pub struct Failure(Rc<Node>);

struct Node {
    call: Call,
    attempts: Vec<Attempt>,
    depth: usize,
    is_builtin: bool,
    /// It was ended by an error, not by running out of rules.
    has_raised: Cell<bool>,
}

/// A rule whose conclusion matched a call, and the premise at which it ended.
pub struct Attempt {
    pub(super) rule: &'static Source,
    pub(super) premise: &'static Source,
    pub(super) reason: Reason,
    /// Under each ellipsis, from the outermost in.
    pub(super) positions: Vec<usize>,
    /// How many checks of the rule it has passed.
    pub(super) progress: usize,
}

/// What was wrong with a premise.
#[derive(Clone)]
#[non_exhaustive]
pub enum Reason {
    /// It calls a relation or a built-in that failed.
    Failed(Failure),
    /// A value does not match a pattern.
    #[non_exhaustive]
    Mismatch {
        /// The pattern, as it is written.
        expected: &'static str,
        /// The value.
        found: Value,
        /// The built-in that gave the value, if one did.
        builtin: Option<Call>,
    },
    /// Two values are not equal, or do not unify.
    #[non_exhaustive]
    Unequal {
        /// The value that the rule had.
        expected: Value,
        /// The value that it got.
        found: Value,
    },
    /// Anything else, in words: a negation whose goal holds, say.
    Other(String),
}

impl Failure {
    pub(super) fn new(call: Call, mut attempts: Vec<Attempt>, is_builtin: bool) -> Self {
        attempts.sort_by_key(|attempt| std::cmp::Reverse(attempt.rank()));
        let depth = attempts.first().map_or(0, Attempt::depth) + 1;
        Self(Rc::new(Node { call, attempts, depth, is_builtin, has_raised: Cell::new(false) }))
    }

    pub(super) fn raised(self) -> Self {
        self.0.has_raised.set(true);
        self
    }

    pub(super) fn verb(&self) -> &'static str {
        if self.0.has_raised.get() { "raises" } else { "fails" }
    }

    /// What could not be proved.
    pub fn call(&self) -> &Call {
        &self.0.call
    }

    /// The rules that matched, the one with the deepest cause first. A built-in has none.
    pub fn attempts(&self) -> &[Attempt] {
        &self.0.attempts
    }

    /// This failure, the one that ended its first attempt, and so on to the deepest.
    pub fn chain(&self) -> impl Iterator<Item = &Self> {
        std::iter::successors(Some(self), |failure| failure.attempts().first()?.cause())
    }

    pub(super) fn depth(&self) -> usize {
        self.0.depth
    }

    pub(super) fn is_builtin(&self) -> bool {
        self.0.is_builtin
    }
}

impl Attempt {
    /// The rule.
    pub fn rule(&self) -> &'static Source {
        self.rule
    }

    /// The premise; or the rule, if its conclusion could not be computed.
    pub fn premise(&self) -> &'static Source {
        self.premise
    }

    /// What was wrong with it.
    pub fn reason(&self) -> &Reason {
        &self.reason
    }

    /// If the premise has ellipses, the position that failed under each, from the outermost in.
    /// The first position is 0.
    pub fn positions(&self) -> &[usize] {
        &self.positions
    }

    /// What has failed within a part of the rule has failed in the rule.
    pub(super) fn through_part(self) -> Self {
        let Some(part) = self.cause().filter(|it| it.call().is_part()) else { return self };
        let own = part.call().inputs().iter().filter_map(|it| it.to_string().parse().ok());
        let inner = part.attempts().first();
        let positions = own.chain(inner.into_iter().flat_map(|it| it.positions.clone())).collect();
        let reason =
            inner.map_or(Reason::Other("it does not hold".to_owned()), |it| it.reason.clone());
        Self { positions, reason, ..self }
    }

    fn cause(&self) -> Option<&Failure> {
        if let Reason::Failed(failure) = &self.reason { Some(failure) } else { None }
    }

    fn depth(&self) -> usize {
        self.cause().map_or(0, Failure::depth)
    }

    /// A deeper cause tells more, and of equally deep ones that of the rule that came further.
    pub(super) fn rank(&self) -> (usize, usize) {
        (self.depth(), self.progress)
    }
}
