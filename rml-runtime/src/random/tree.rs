//! Untyped terms. A position in one is the number of a node, from the root and left to right.

use std::ops::Deref;

use super::grammar::{Form, Grammar, Symbol};
use crate::base::splitmix::mix;
use crate::memory::Rc;
use crate::memory::stack::ensure_stack;

#[derive(Clone)]
pub struct Tree(Rc<Node>);

pub struct Node {
    /// What may stand in its place. For a dynamic that is a guide, and its test decides.
    pub symbol: Symbol,
    pub constructor: usize,
    /// The value of an int, or the name of a variable or of what a binder binds.
    pub number: i64,
    pub fields: Vec<Tree>,
    pub size: usize,
    pub positions: usize,
    pub hash: u64,
    rank: u128,
}

impl Deref for Tree {
    type Target = Node;

    fn deref(&self) -> &Node {
        &self.0
    }
}

impl Tree {
    pub fn new(
        grammar: &Grammar,
        symbol: Symbol,
        constructor: usize,
        number: i64,
        fields: Vec<Self>,
    ) -> Self {
        let own = &grammar.constructors[constructor];
        let (mut size, mut positions, mut rank) = (own.size, 1, own.rank as u128);
        if !matches!(own.form, Form::Binder { .. }) {
            rank += 2 * u128::from(number.unsigned_abs()) + u128::from(number < 0);
        }
        let mut hash = mix(mix(!(constructor as u64)) ^ number as u64);
        for field in &fields {
            size += field.size;
            positions += field.positions;
            rank += field.rank;
            hash = mix(hash.rotate_left(1) ^ field.hash);
        }
        Self(Rc::new(Node { symbol, constructor, number, fields, size, positions, hash, rank }))
    }

    pub fn with_fields(&self, grammar: &Grammar, fields: Vec<Self>) -> Self {
        Self::new(grammar, self.symbol, self.constructor, self.number, fields)
    }

    /// Shrinking lowers this, so it ends.
    pub fn complexity(&self) -> (usize, u128) {
        (self.size, self.rank)
    }

    pub fn ty(&self, grammar: &Grammar) -> Symbol {
        grammar.constructors[self.constructor].ty
    }

    /// The field that holds a position other than the root, and the position within that field.
    pub fn towards(&self, position: usize) -> (usize, usize) {
        let (mut index, mut rest) = (0, position - 1);
        while rest >= self.fields[index].positions {
            rest -= self.fields[index].positions;
            index += 1;
        }
        (index, rest)
    }

    /// Every subterm in the order of positions, so itself first.
    pub fn subterms(&self) -> impl Iterator<Item = &Self> {
        let mut waiting = vec![self];
        std::iter::from_fn(move || {
            let next = waiting.pop()?;
            waiting.extend(next.0.fields.iter().rev());
            Some(next)
        })
    }

    pub fn replaced(&self, grammar: &Grammar, position: usize, new: &Self) -> Self {
        if position == 0 {
            return new.in_place_of(grammar, self);
        }
        let ((index, rest), mut fields) = (self.towards(position), self.fields.clone());
        fields[index] = ensure_stack("arbitrary", || fields[index].replaced(grammar, rest, new));
        self.with_fields(grammar, fields)
    }

    /// Keeps equal what was equal: a name and its uses, or the two sides of a comparison.
    pub fn replaced_everywhere(&self, grammar: &Grammar, old: &Self, new: &Self) -> Self {
        if (self.hash, self.constructor) == (old.hash, old.constructor) {
            return new.in_place_of(grammar, self);
        }
        if self.positions <= old.positions {
            return self.clone();
        }
        let fields = self.fields.iter().map(|it| it.replaced_everywhere(grammar, old, new));
        self.with_fields(grammar, ensure_stack("arbitrary", || fields.collect()))
    }

    pub fn in_place_of(&self, grammar: &Grammar, old: &Self) -> Self {
        Self::new(grammar, old.symbol, self.constructor, self.number, self.fields.clone())
    }
}
