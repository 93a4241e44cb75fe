//! Random choices. One seed from proptest decides a term, and how it shrinks.

use crate::base::splitmix::SplitMix;

pub struct Rng(SplitMix);

impl Rng {
    pub fn new(seed: u64) -> Self {
        Self(SplitMix(seed))
    }

    pub fn bits(&mut self) -> u64 {
        self.0.bits()
    }

    /// From zero to `most`, which is included.
    pub fn up_to(&mut self, most: usize) -> usize {
        ((u128::from(self.bits()) * (most as u128 + 1)) >> 64) as usize
    }

    pub fn one_in(&mut self, count: usize) -> bool {
        self.up_to(count - 1) == 0
    }

    pub fn pick<'a, T>(&mut self, items: &'a [T]) -> Option<&'a T> {
        items.get(self.up_to(items.len().checked_sub(1)?))
    }

    /// An index, as likely as its weight. There is none if all are zero.
    pub fn weighted(&mut self, weights: &[usize]) -> Option<usize> {
        let mut rest = self.up_to(weights.iter().sum::<usize>().checked_sub(1)?);
        for (index, &weight) in weights.iter().enumerate() {
            if rest < weight {
                return Some(index);
            }
            rest -= weight;
        }
        None
    }

    /// Mostly small, so that two are often equal.
    pub fn int(&mut self) -> i64 {
        const LIMITS: [i64; 4] = [i32::MAX as i64, i32::MIN as i64, 255, 256];
        match self.up_to(15) {
            0 => [i64::MAX, i64::MIN][self.up_to(1)],
            1 => LIMITS[self.up_to(LIMITS.len() - 1)],
            2 => self.bits() as i64 >> self.up_to(63),
            3..=5 => self.up_to(200) as i64 - 100,
            _ => self.up_to(4) as i64 - 1,
        }
    }
}
