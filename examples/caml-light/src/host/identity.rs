//! Physical equality, and hashing.

use std::hash::{DefaultHasher, Hash, Hasher};

use rml_runtime::Rc;

use super::{Outcome, Store, count, ill_typed, natural};
use crate::semantics::base::Term;
use crate::semantics::variants::Tag;

/// A step never copies a value, so one that Caml would allocate is known by its cell.
pub fn same_object(a: &Term, b: &Term) -> bool {
    use Term::*;
    match (a, b) {
        (ListCell(a), ListCell(b)) | (TupleCell(a), TupleCell(b)) => Rc::ptr_eq(a, b),
        (Tagged(a), Tagged(b)) if matches!((&a.1, &b.1), (Null, Null)) => rank(&a.0) == rank(&b.0),
        (Tagged(a), Tagged(b)) => Rc::ptr_eq(a, b),
        (Abs(a), Abs(b)) => Rc::ptr_eq(a, b),
        (Text(a), Text(b)) => a.is(b),
        (Vector(a), Vector(b)) => a.first() == b.first(),
        (Float(a), Float(b)) => a.to_bits() == b.to_bits(),
        _ => a == b,
    }
}

fn rank(tag: &Tag) -> i64 {
    let Tag::Tag(_, rank, _) = tag;
    *rank
}

pub(super) fn call(name: &str, arguments: &[&Term], store: &Store) -> Outcome {
    let ("hash_param", [leaves, nodes, value]) = (name, arguments) else { return ill_typed() };
    let [leaves, nodes] = [leaves, nodes].map(|limit| natural(limit).unwrap_or(0));
    Ok(count(hash(value, leaves, nodes, store) >> 34))
}

/// Equal values hash alike. It ends after so many leaves or nodes, and so also on a cycle.
fn hash(value: &Term, mut leaves: usize, nodes: usize, store: &Store) -> u64 {
    let hasher = &mut DefaultHasher::new();
    let mut waiting = vec![value];
    for _ in 0..nodes {
        let Some(value) = waiting.pop().filter(|_| leaves > 0) else { break };
        let before = waiting.len();
        match value {
            Term::ListCell(cell) | Term::TupleCell(cell) => waiting.extend([&cell.1, &cell.0]),
            Term::Vector(cells) => waiting.extend(cells.iter().take(nodes).rev()),
            Term::Variable(location) => waiting.extend(store.get(location)),
            Term::Tagged(tagged) => {
                rank(&tagged.0).hash(hasher);
                waiting.push(&tagged.1);
            }
            Term::Int(n) => n.hash(hasher),
            Term::BigInt(_) => value.to_string().hash(hasher),
            Term::Bool(b) => b.hash(hasher),
            Term::Char(c) => c.hash(hasher),
            // The sum makes the two zeros one.
            Term::Float(x) => (x + 0.0).to_bits().hash(hasher),
            Term::Text(text) => text.bytes().hash(hasher),
            _ => continue,
        }
        leaves -= usize::from(waiting.len() == before);
    }
    hasher.finish()
}
