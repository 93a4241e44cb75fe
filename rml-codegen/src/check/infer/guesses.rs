//! Variables that are called while nothing tells their type.
//!
//! In `beta(m, a) => m(a)`, `m` may be a relation, an abstraction or a context. Inference guesses a
//! relation. If the program then has errors, a *trial* infers it again with a type for each such
//! variable that agrees with all three, and notes what that meets. A last run takes those instead.

use std::collections::{BTreeMap, BTreeSet};

use crate::base::source::Span;
use crate::program::types::Head;

/// A guess is known by the place of the variable in its call.
#[derive(Default)]
pub struct Guesses {
    pub is_trial: bool,
    pub is_any_made: bool,
    /// The guesses that are no relations: `Abs`, or the datatype of a context.
    pub corrected: BTreeMap<Span, Head>,
    /// Pairs of guesses that have one type.
    pub linked: BTreeSet<(Span, Span)>,
    /// The premises such as `f x > 0` that have turned out to be no calls, by the place of `f`.
    pub comparisons: BTreeSet<Span>,
}

impl Guesses {
    pub fn trial() -> Self {
        Self { is_trial: true, ..Self::default() }
    }

    /// What to infer with after this trial, if it has found a wrong guess.
    pub fn after_trial(self) -> Option<Self> {
        let mut corrected = self.corrected;
        let mut waiting: Vec<_> = corrected.clone().into_iter().collect();
        while let Some((site, head)) = waiting.pop() {
            for &(_, other) in
                self.linked.range((site, Span::NOWHERE)..).take_while(|it| it.0 == site)
            {
                if corrected.insert(other, head).is_none() {
                    waiting.push((other, head));
                }
            }
        }
        (!corrected.is_empty()).then(|| Self { corrected, ..Self::default() })
    }
}
