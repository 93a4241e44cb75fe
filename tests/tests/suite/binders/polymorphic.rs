//! Polymorphic relations that Rust calls at its own types.

use rml_runtime::{Abs, Fail, Relation};

rml_runtime::rml! {
    datatype tm = Unit | App of tm * tm
    datatype 'a tree = Leaf of 'a | Fork of 'a tree * 'a tree
    dynamic Whole = Leaf _ | Fork(Whole, Whole)

    relation vacuous : (tm -> 'a) => 'a = axiom vacuous(|x| b) => b end
    relation at_constant : (tm => 'a) => 'a = rule forall c in f(c) => r --- at_constant f => r end

    relation doubled : ('a tree, int) => 'a tree =
      axiom doubled(t, 0) => t
      axiom doubled(t, n) => doubled(Fork(t, t), n - 1)
    end
    relation is_whole : 'a tree => () = axiom is_whole(_ : Whole) end
}

#[derive(Clone, Debug, PartialEq)]
struct Host;

/// It compiles only while the relations ask no more of their parameters than this.
fn without_bounds<A: Clone + 'static>(body: &Abs<Tm, A>) -> Option<A> {
    vacuous(body).ok()
}

#[test]
fn a_body_keeps_its_variable() {
    assert_eq!(without_bounds(&Abs::new("x", |x| Tm::app(x, Tm::Unit))), None);
    assert_eq!(without_bounds(&Abs::new("x", |_| Tm::Unit)), Some(Tm::Unit));
}

#[test]
fn a_type_of_the_host_needs_no_traits() {
    let host: fn(&Tm) -> Result<Host, Fail> = |_| Ok(Host);
    assert_eq!(at_constant(&Relation::new(host)), Ok(Host));
}

/// Without remembered verdicts, this would visit 2^60 leaves.
#[test]
fn a_dynamic_examines_each_cell_once() {
    assert!(is_whole(&doubled(&Tree::leaf(Host), 60).unwrap()).is_ok());
}
