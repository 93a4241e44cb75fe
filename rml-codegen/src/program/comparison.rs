//! Comparisons as sets of outcomes, so that `a < b` is known to exclude `b <= a`.

use super::types::{Head, Ty};

/// Some of: less, equal, greater, and unordered (a NaN, or unequal terms).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Outcomes(u8);

impl Outcomes {
    pub const NONE: Self = Self(0);
    pub const LESS: Self = Self(1);
    pub const EQUAL: Self = Self(2);
    pub const GREATER: Self = Self(4);
    pub const AT_MOST: Self = Self(1 | 2);
    pub const AT_LEAST: Self = Self(2 | 4);
    /// What two integers can give.
    pub const ORDERED: Self = Self(1 | 2 | 4);
    pub const UNEQUAL: Self = Self(1 | 4 | 8);
    pub const ALL: Self = Self(15);

    /// What two values of `ty` can give.
    pub fn of_type(ty: &Ty) -> Self {
        match ty.head() {
            Head::Int | Head::Word(_) | Head::Bool | Head::Char | Head::String => Self::ORDERED,
            _ => Self::ALL,
        }
    }

    pub fn between(a: i128, b: i128) -> Self {
        [Self::LESS, Self::EQUAL, Self::GREATER][(a.cmp(&b) as isize + 1) as usize]
    }

    /// Given that these are the outcomes of `x` against `a`, those of `x` against `b`.
    pub fn moved(self, a: i128, b: i128) -> Self {
        let ranges = [
            (Self::LESS, i128::MIN, a - 1),
            (Self::EQUAL, a, a),
            (Self::GREATER, a + 1, i128::MAX),
        ];
        let outcomes =
            ranges.into_iter().filter(|range| self.includes(range.0)).flat_map(|(_, low, high)| {
                [
                    (Self::LESS, low < b),
                    (Self::EQUAL, (low..=high).contains(&b)),
                    (Self::GREATER, high > b),
                ]
            });
        outcomes.filter(|outcome| outcome.1).fold(Self::NONE, |all, outcome| all.or(outcome.0))
    }

    pub fn and(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }

    pub fn or(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    pub fn includes(self, other: Self) -> bool {
        self.and(other) == other
    }

    /// The same outcomes, with the operands exchanged.
    pub fn mirrored(self) -> Self {
        Self(self.0 & (2 | 8) | (self.0 & 1) << 2 | (self.0 & 4) >> 2)
    }
}
