//! What is generated.

use proptest::prelude::*;
use rml_runtime::{List, Map, Str};

use crate::{assert_covers, samples, texts};

rml_runtime::rml! {
    datatype exp = Num of int | Var of string | Neg of exp | Block of stmt list * exp
    and stmt = Skip | Set of string * exp | While of exp * stmt

    datatype 'a rose = Rose of 'a * 'a rose list
    datatype ('k, 'v, 'unused) table = Table of ('k, 'v) map

    datatype holder =
        Scalars of bool * char * real
      | Maybe of (int * string) option
      | Row of exp vector
      | Nested of (string, int rose option, exp) table
      | Long of int * int * int * int * int * int * int * int * int * int * int * int * int * bool
      | Strategy
      | Parameters of bool

    datatype ty = Int | Arrow of ty * ty

    judgement guess : |- int : ty = axiom |- _ : Arrow(a, a) end
}

fn size(e: &Exp) -> usize {
    1 + match e {
        Exp::Num(_) | Exp::Var(_) => 0,
        Exp::Neg(inner) => size(inner),
        Exp::Block(it) => it.0.iter().map(|s| 1 + stmt_size(s)).sum::<usize>() + size(&it.1),
    }
}

fn stmt_size(s: &Stmt) -> usize {
    1 + match s {
        Stmt::Skip => 0,
        Stmt::Set(it) => size(&it.1),
        Stmt::While(it) => size(&it.0) + stmt_size(&it.1),
    }
}

#[test]
fn every_constructor_of_mutual_types_occurs() {
    let pieces = ["Num", "Var", "Neg", "Block([]", "Block([S", "Skip", "Set", "While"];
    assert_covers(&texts(any::<Exp>()), &pieces);
    assert_covers(&texts(any::<Stmt>()), &pieces);
}

#[test]
fn every_kind_of_field_occurs_and_reads_back() {
    let strategy = || any::<Holder>().max_size(10);
    let pieces = ["Scalars(true", "NONE", "Maybe(SOME", "Neg", "SOME(Rose", "Long", "Strategy"];
    assert_covers(
        &samples(strategy(), 3000).iter().map(Holder::to_string).collect::<Vec<_>>(),
        &pieces,
    );
    for holder in samples(strategy(), 1000) {
        assert_eq!(holder.to_string().parse(), Ok(holder));
    }
}

#[test]
fn parameters_and_collections_take_any_generated_type() {
    assert_covers(&texts(any::<Rose<(bool, Stmt)>>()), &["[Rose((true, Skip), [])"]);
    assert!(samples(any::<Table<i64, Exp>>(), 100).iter().any(|Table::Table(map)| map.len() > 3));
    assert!(samples(any::<Map<Str, bool>>(), 100).iter().any(|map| map.len() == 3));
    assert!(samples(any::<List<Exp>>(), 100).iter().any(List::is_empty));
}

#[test]
fn ints_are_small_or_at_a_boundary_and_strings_are_few() {
    let ints: Vec<i64> = samples(any::<List<i64>>(), 200).iter().flatten().copied().collect();
    assert!([0, 1, -1, i64::MAX, i64::MIN].iter().all(|int| ints.contains(int)));
    assert!(ints.iter().filter(|int| int.unsigned_abs() < 4).count() * 2 > ints.len());

    let mut names = samples(any::<Str>(), 100);
    names.sort();
    names.dedup();
    assert_eq!(names, ["x", "y", "z"]);
}

#[test]
fn sizes_spread_up_to_the_bound() {
    for bound in [1, 5, 30, 400] {
        let sizes: Vec<_> = samples(any::<Exp>().max_size(bound), 200).iter().map(size).collect();
        assert!(sizes.iter().all(|&size| size <= bound));
        let large = sizes.iter().filter(|&&size| size * 2 > bound).count();
        assert!(large > 60, "{large} are above half of {bound}");
        assert!(sizes.iter().any(|&size| size <= bound.div_ceil(5)));
    }
}

#[test]
fn a_bound_that_is_too_low_gives_the_smallest() {
    assert!(samples(any::<Exp>().max_size(0), 50).iter().all(|e| size(e) == 1));
}

#[test]
fn an_unknown_is_never_generated() {
    let is_known = |ty: &Ty| ty.to_string().parse::<Ty>().is_ok();
    assert!(!is_known(&guess(0).unwrap()));
    assert!(samples(any::<Ty>(), 300).iter().all(is_known));
}

#[test]
fn a_seed_decides_the_terms() {
    assert_eq!(texts(any::<Exp>()), texts(any::<Exp>()));
}
