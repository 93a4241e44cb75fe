//! Finds a term that passes the test of a dynamic.
//!
//! Few large terms meet a condition such as having a type. So a small member is grown instead,
//! by random edits of which only those are kept that leave it a member.

use std::ops::RangeInclusive;

use super::generator::{Generator, crossover};
use super::grammar::Production;
use super::rng::Rng;
use super::space::Space;
use super::tree::Tree;

/// Terms to try for one to grow from, before giving up.
const SEED_TRIES: usize = 20_000;
/// How much larger than the smallest those may be. They get there slowly.
const SEED_SIZE: usize = 64;
/// How much larger than it must be an edit may be.
const EDIT_SIZE: usize = 4;
/// Tries for one place and constructor.
const EDIT_TRIES: usize = 4;
const EDITS_PER_NODE: usize = 3;
const MOST_EDITS: usize = 500;

pub fn find(space: &Space, sizes: RangeInclusive<usize>, rng: &mut Rng) -> Option<Tree> {
    let (smallest, largest) = sizes.into_inner();
    let (size, swarm) = (smallest + rng.up_to(largest - smallest), rng.bits());
    let direct = Generator::new(space, swarm).random(space.start, size, rng)?;
    if space.test.is_none() || space.contains(&direct) {
        return Some(direct);
    }
    let mut tree = (0..SEED_TRIES).find_map(|tries| {
        let most = rng.up_to((largest - smallest).min(SEED_SIZE).min(tries / 4));
        let size = smallest + rng.up_to(most);
        let tree = Generator::new(space, rng.bits()).random(space.start, size, rng);
        tree.filter(|tree| space.contains(tree))
    })?;
    let size = size.max(tree.size);
    for _ in 0..size.saturating_mul(EDITS_PER_NODE).min(MOST_EDITS) {
        tree = grown(space, &tree, size, swarm, rng).unwrap_or(tree);
    }
    Some(tree)
}

/// A member that is no smaller, with one subterm replaced or wrapped.
fn grown(space: &Space, tree: &Tree, largest: usize, swarm: u64, rng: &mut Rng) -> Option<Tree> {
    let (grammar, mut generator) = (&space.grammar, Generator::new(space, swarm));
    let room = largest - tree.size;
    let position = place(space, tree, room, rng)?;
    let old = generator.enter(tree, position);
    // The constructors that fit easily would take over, if those that are still rare had no help.
    let mut counts = vec![0; grammar.constructors.len()];
    for it in tree.subterms() {
        counts[it.constructor] += 1;
    }
    let rarity = |it: &Production| 1 + (16 >> usize::min(counts[it.constructor], 5));
    let index = generator.choose(old.symbol, room + 1, rng, rarity)?;
    (0..EDIT_TRIES).find_map(|_| {
        let spare = rng.up_to(EDIT_SIZE);
        let mut new = generator.random_with(old.symbol, index, rng.up_to(spare), rng)?;
        if new.size < old.size || !rng.one_in(4) {
            new = crossover(space, new, old, rng);
        }
        let edited = if rng.one_in(8) {
            tree.replaced_everywhere(grammar, old, &new)
        } else {
            tree.replaced(grammar, position, &new)
        };
        ((tree.size..=largest).contains(&edited.size) && space.contains(&edited)).then_some(edited)
    })
}

/// Often the root, which nothing constrains. Seldom an annotation, which would take all the room.
fn place(space: &Space, tree: &Tree, room: usize, rng: &mut Rng) -> Option<usize> {
    if room > 1 && rng.one_in(3) {
        return Some(0);
    }
    let weight = |it: &Tree| {
        let is_fixed = space.grammar.nonterminals[it.symbol].productions.len() == 1 && it.size > 0;
        let is_open = !is_fixed && (room > 0 || it.size <= 1);
        usize::from(is_open) * if space.reaches_start[it.symbol] { 16 } else { 1 }
    };
    rng.weighted(&tree.subterms().map(weight).collect::<Vec<_>>())
}
