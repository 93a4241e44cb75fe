//! Inspection beside externs, threads and other inspectors.

use std::sync::Barrier;

use insta::assert_snapshot;
use rml_runtime::Fail;
use rml_runtime::inspect::{Error, Inspector};

use crate::{derivation, failure, numbers};

#[derive(Clone)]
pub struct Token;

fn call_back(n: i64) -> Result<i64, Fail> {
    numbers::odd_half(n)
}

fn lines_of_reason(n: i64) -> i64 {
    failure(|| numbers::small(n)).to_string().lines().count() as i64
}

fn recover(n: i64) -> Option<i64> {
    numbers::odd_half(n).ok().or(Some(0))
}

fn give_up(_: i64) -> i64 {
    std::panic::resume_unwind(Box::new("the host's"))
}

rml_runtime::rml! {
    #![inspect]
    extern type token = "Token"
    extern relation half: int => int = "call_back"
    extern relation lines: int => int = "lines_of_reason"
    extern relation half_or_zero: int => int = "recover"
    extern relation broken: int => int = "give_up"

    relation halve: (token, int) => int = rule half n => m --- halve(_, n) => m end
    relation nested: int => int = axiom nested n => lines n end
    relation lenient: int => () = rule half_or_zero n => 1 --- lenient n end
    relation crash: int => int = axiom crash n => broken n end
}

#[test]
fn the_calls_of_an_extern_are_recorded() {
    let tree = derivation(|| halve(&Token, 6));
    assert_eq!(tree.conclusion(), "halve(_, 6) => 3");
    assert_eq!(tree.premises()[0].conclusion(), "odd_half(6) => 3");
    let chain: Vec<_> =
        failure(|| halve(&Token, 5)).chain().map(|failure| failure.call().to_string()).collect();
    assert_eq!(chain, ["halve(_, 5)", "odd_half(5)"]);
}

#[test]
fn a_failure_that_an_extern_gets_over_is_no_reason() {
    assert_snapshot!(failure(|| lenient(5)).attempts()[0].reason(), @"expected 1, found 0 from half_or_zero(5)");
}

#[test]
fn an_inner_inspector_hides_its_calls() {
    let tree = derivation(|| nested(10));
    assert_eq!((&*tree.conclusion(), tree.premises().len()), ("nested(10) => 3", 0));
}

#[test]
fn a_panic_passes_through() {
    let payload = std::panic::catch_unwind(|| Inspector::new().explain(|| crash(1))).unwrap_err();
    assert_eq!(payload.downcast_ref(), Some(&"the host's"));
    assert_eq!(derivation(|| numbers::count(0)).conclusion(), "count(0) => 0");
}

#[test]
fn each_thread_has_its_own_inspector() {
    let all_are_inspecting = &Barrier::new(4);
    std::thread::scope(|scope| {
        for depth in 500..504 {
            scope.spawn(move || {
                let failure = failure(|| {
                    all_are_inspecting.wait();
                    numbers::descend(depth)
                });
                assert_eq!(failure.chain().count() as i64, depth + 1);
            });
        }
    });
    let elsewhere = || std::thread::spawn(|| numbers::small(10)).join().unwrap();
    assert!(matches!(Inspector::new().explain(elsewhere), Err(Error::NotInspected)));
}
