//! The strategies that the feature `proptest` gives to generated code.

mod binders;
mod datatypes;
mod dynamics;
mod limits;
mod modules;
mod shrinking;

use std::fmt::Display;

use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::{RngAlgorithm, TestError, TestRng, TestRunner};

fn runner(seed: u8) -> TestRunner {
    let config = ProptestConfig { failure_persistence: None, ..ProptestConfig::default() };
    TestRunner::new_with_rng(config, TestRng::from_seed(RngAlgorithm::ChaCha, &[seed; 32]))
}

fn samples<S: Strategy>(strategy: S, count: usize) -> Vec<S::Value> {
    let mut runner = runner(0);
    (0..count).map(|_| strategy.new_tree(&mut runner).unwrap().current()).collect()
}

fn texts(strategy: impl Strategy<Value: Display>) -> Vec<String> {
    samples(strategy, 300).iter().map(ToString::to_string).collect()
}

/// Checks that each of the pieces is in the text of some sample.
#[track_caller]
fn assert_covers(texts: &[String], pieces: &[&str]) {
    for piece in pieces {
        assert!(texts.iter().any(|text| text.contains(piece)), "no sample has {piece}");
    }
}

/// Checks that, from several seeds, the values that are `is_bad` shrink to one of `expected`.
#[track_caller]
fn assert_shrinks<S: Strategy>(strategy: S, is_bad: impl Fn(&S::Value) -> bool, expected: &[&str]) {
    for seed in 0..8 {
        let verdict = |value| if is_bad(&value) { Err(TestCaseError::fail("bad")) } else { Ok(()) };
        let Err(TestError::Fail(_, value)) = runner(seed).run(&strategy, verdict) else {
            panic!("seed {seed} finds nothing");
        };
        assert!(expected.contains(&&*format!("{value:?}")), "seed {seed} gives {value:?}");
    }
}

/// Why the strategy gives no value.
fn refusal(strategy: impl Strategy) -> String {
    strategy.new_tree(&mut runner(0)).err().expect("there is no value").to_string()
}
