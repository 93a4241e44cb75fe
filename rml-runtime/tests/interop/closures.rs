use std::cell::Cell;
use std::panic::catch_unwind;
use std::rc::Rc;

use rml_runtime::{Closure, Fail, List, Relation};

rml_runtime::rml! {
    relation through: ((int => int) list, int) => int =
      axiom through([], n) => n
      axiom through(f :: rest, n) => through(rest, f n)
    end
}

type Step = fn(&i64) -> Result<i64, Fail>;

fn adding(amount: i64) -> Closure<Step> {
    Closure::new(move |n: &i64| Ok(n + amount))
}

#[test]
fn each_closure_keeps_what_it_captured() {
    let all: Vec<_> = (1..=256).map(adding).collect();
    let relations: List<_> = all.iter().map(|it| **it).collect();
    assert_eq!(through(&relations, 0), Ok(256 * 257 / 2));
    let pointer: Step = **all[6];
    assert_eq!(pointer(&all[0](&1).unwrap()), Ok(9));
    assert!(*all[0] == *all[0] && *all[0] != *all[1]);
    assert!(catch_unwind(|| adding(0)).is_err());
}

#[test]
fn a_dropped_closure_frees_its_slot_and_its_captures() {
    let calls = Rc::new(Cell::new(0));
    for _ in 0..1000 {
        let (calls, inner) = (calls.clone(), adding(1));
        let count =
            Closure::new(move |a: &i64, _: &bool| inner(a).map(|n| calls.set(calls.get() + n)));
        assert_eq!(count(&0, &true), Ok(()));
    }
    assert_eq!((calls.get(), Rc::strong_count(&calls)), (1000, 1));
}

#[test]
fn a_relation_never_calls_another_closure() {
    let stale: Relation<Step> = *adding(1);
    let successor = adding(2);
    assert!(catch_unwind(|| stale(&0)).is_err());
    let live = *successor;
    let elsewhere = std::thread::spawn(move || {
        let _in_the_same_slot = adding(3);
        live(&0)
    });
    assert!(elsewhere.join().is_err());
}
