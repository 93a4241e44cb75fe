//! What might stand for a subterm of a counterexample.

use super::generator::{Generator, crossover};
use super::grammar::{Form, Grammar};
use super::rng::Rng;
use super::space::Space;
use super::tree::Tree;

/// Of more subterms than this, only some are tried.
const FEW: usize = 32;
/// The largest term that is guessed.
const GUESS_SIZE: usize = 8;

/// The simpler terms for `old`, the simplest first.
pub fn candidates(space: &Space, generator: &mut Generator<'_>, old: &Tree) -> Vec<Tree> {
    let grammar = &space.grammar;
    let smallest = generator.smallest_of_each(old.symbol);
    let mut all: Vec<_> =
        smallest.iter().map(|it| refilled(grammar, it, &mut parts(grammar, old))).collect();
    all.extend(smallest);
    all.extend(hoisted(grammar, old));
    if let Form::Int = grammar.constructors[old.constructor].form {
        let int = |number| Tree::new(grammar, old.symbol, old.constructor, number, Vec::new());
        all.extend(nearer_zero(old.number).map(int));
    }
    all.retain(|it| it.complexity() < old.complexity());
    all.sort_by_key(Tree::complexity);
    all
}

/// A random small term, perhaps around a part of `old`. It can change several things at once.
pub fn guess(
    space: &Space,
    generator: &mut Generator<'_>,
    old: &Tree,
    rng: &mut Rng,
) -> Option<Tree> {
    let new = generator.random(old.symbol, rng.up_to(old.size.min(GUESS_SIZE)), rng)?;
    let part = old.subterms().nth(rng.up_to(old.positions - 1))?;
    Some(crossover(space, new, part, rng))
}

fn nearer_zero(number: i64) -> impl Iterator<Item = i64> {
    let distances = std::iter::successors(Some(number / 2), |distance| Some(distance / 2));
    let closer = distances.take_while(|&distance| distance != 0).map(move |it| number - it);
    [1, -1, number.saturating_abs()].into_iter().chain(closer)
}

/// Its subterms of the same type.
fn hoisted(grammar: &Grammar, old: &Tree) -> Vec<Tree> {
    let is_fit = |it: &&Tree| it.ty(grammar) == old.ty(grammar);
    let mut all: Vec<_> = old.subterms().skip(1).filter(is_fit).collect();
    all.sort_by_key(|it| it.size);
    let count = all.len();
    // Distances that double, from both ends, find the right size of a long chain in few steps.
    let is_tried = |index: usize| {
        count <= FEW || (index + 1).is_power_of_two() || (count - index).is_power_of_two()
    };
    let tried = all.into_iter().enumerate().filter(|(index, _)| is_tried(*index)).map(|it| it.1);
    tried.chain(parts(grammar, old).into_iter().filter(is_fit)).cloned().collect()
}

/// Whether it only groups its fields, as a tuple does.
fn is_group(grammar: &Grammar, tree: &Tree) -> bool {
    let constructor = &grammar.constructors[tree.constructor];
    constructor.size == 0 && !tree.fields.is_empty() && matches!(constructor.form, Form::Plain(_))
}

/// Its fields, as the rules see them.
fn parts<'t>(grammar: &Grammar, tree: &'t Tree) -> Vec<&'t Tree> {
    let flat = |it| if is_group(grammar, it) { parts(grammar, it) } else { vec![it] };
    tree.fields.iter().flat_map(flat).collect()
}

/// `new`, with those of `parts` for its fields that have the types.
fn refilled(grammar: &Grammar, new: &Tree, parts: &mut Vec<&Tree>) -> Tree {
    let fields = new.fields.iter().map(|field| {
        match parts.iter().position(|part| part.ty(grammar) == field.ty(grammar)) {
            Some(index) => parts.remove(index).in_place_of(grammar, field),
            None if is_group(grammar, field) => refilled(grammar, field, parts),
            None => field.clone(),
        }
    });
    new.with_fields(grammar, fields.collect())
}
