//! Whether two dynamics can have a member in common.

use crate::program::{DefId, Program, Skeleton};

pub struct Intersection<'a> {
    program: &'a Program,
    /// The pairs being compared. A smallest common member needs none of them again.
    open: Vec<[*const Skeleton; 2]>,
    /// When it runs out, anything counts as possible.
    fuel: usize,
}

impl<'a> Intersection<'a> {
    pub fn new(program: &'a Program) -> Self {
        Self { program, open: Vec::new(), fuel: 2_000 }
    }

    pub fn is_exhausted(&mut self) -> bool {
        self.fuel = self.fuel.saturating_sub(1);
        self.fuel == 0
    }

    pub fn alternatives(&self, dynamic: DefId) -> &'a [Skeleton] {
        self.program.skeletons.get(&dynamic).map_or(&[Skeleton::Any], Vec::as_slice)
    }

    pub fn is_inhabited(&mut self, one: &Skeleton, other: &Skeleton) -> bool {
        let pair = [one, other].map(std::ptr::from_ref);
        if self.open.contains(&pair) {
            return false;
        }
        self.open.push(pair);
        let is_exhausted = self.is_exhausted();
        let found = match (one, other) {
            _ if is_exhausted => true,
            (Skeleton::Any, _) | (_, Skeleton::Any) => true,
            (Skeleton::Dynamic(dynamic), rest) | (rest, Skeleton::Dynamic(dynamic)) => {
                self.alternatives(*dynamic).iter().any(|it| self.is_inhabited(it, rest))
            }
            (Skeleton::Case(one, ones), Skeleton::Case(other, others)) => {
                one == other && ones.iter().zip(others).all(|(a, b)| self.is_inhabited(a, b))
            }
            (Skeleton::Abstraction(one), Skeleton::Abstraction(other)) => {
                self.is_inhabited(one, other)
            }
            (Skeleton::Case(..), Skeleton::Abstraction(_))
            | (Skeleton::Abstraction(_), Skeleton::Case(..)) => true,
        };
        self.open.pop();
        found
    }
}
