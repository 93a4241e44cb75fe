//! Constraints on the fields of a term, which must all hold.

use super::ShapeId;
use crate::base::ids::Id;

/// The field with this index must have the shape, with `true`, or lack it.
pub type Demand = (usize, ShapeId, bool);

#[derive(Clone, Default, PartialEq)]
pub struct Conjunction {
    /// Sorted, and each once.
    demands: Vec<Demand>,
    /// A bit for each demand, which rules out most subsets at once.
    signature: u128,
}

impl Conjunction {
    pub fn of(demands: impl IntoIterator<Item = Demand>) -> Self {
        let mut demands = Vec::from_iter(demands);
        demands.sort();
        demands.dedup();
        let bit = |&(field, shape, has): &Demand| {
            1 << ((shape.index() * 2 + usize::from(has) + field * 37) % u128::BITS as usize)
        };
        Self { signature: demands.iter().map(bit).fold(0, |all, bit: u128| all | bit), demands }
    }

    pub fn demands(&self) -> impl Iterator<Item = Demand> {
        self.demands.iter().copied()
    }

    pub fn and(&self, other: &Self) -> Self {
        Self::of(self.demands().chain(other.demands()))
    }

    pub fn is_contradictory(&self) -> bool {
        self.demands.windows(2).any(|pair| (pair[0].0, pair[0].1) == (pair[1].0, pair[1].1))
    }

    pub fn is_subset(&self, other: &Self) -> bool {
        let mut others = other.demands();
        self.signature & !other.signature == 0
            && self.demands().all(|demand| others.find(|it| *it >= demand) == Some(demand))
    }
}
