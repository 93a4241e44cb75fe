//! Looks for a counterexample to soundness, in the right rules and in each copy that has a bug.

#[cfg(test)]
mod tests;

use std::fmt::Display;

use proptest::prelude::*;
use proptest::test_runner::{RngSeed, TestError, TestRunner};

/// How many terms a search tries.
const CASES: u32 = 2000;

#[derive(Clone, Copy)]
enum Theorem {
    Progress,
    Preservation,
}

/// Gives a shrunk counterexample to any of the theorems, from a seed.
type Search = fn(&[Theorem], u64) -> Option<String>;

fn config(cases: u32, seed: u64) -> ProptestConfig {
    let rng_seed = RngSeed::Fixed(seed);
    ProptestConfig { cases, rng_seed, failure_persistence: None, ..ProptestConfig::default() }
}

fn counterexample<E: Display>(
    terms: impl Strategy<Value = E>,
    property: impl Fn(&E) -> Result<(), TestCaseError>,
    seed: u64,
) -> Option<String> {
    match TestRunner::new(config(CASES, seed)).run(&terms, |e| property(&e)) {
        Ok(()) => None,
        Err(TestError::Fail(_, e)) => Some(e.to_string()),
        Err(TestError::Abort(reason)) => panic!("{reason}"),
    }
}

/// A module for each version of the rules, and the table `VERSIONS` of their searches.
macro_rules! versions {
    ($($module:ident $file:literal),* $(,)?) => {
        $(mod $module {
            rml_runtime::include_generated!($file);
            include!("theorems.rs");
        })*

        const VERSIONS: &[(&str, Search)] = &[$(($file, |theorems, seed| {
            let property = |e: &$module::Exp| {
                theorems.iter().try_for_each(|theorem| match theorem {
                    Theorem::Progress => $module::progress(e),
                    Theorem::Preservation => $module::preservation(e),
                })
            };
            counterexample($module::any_typed(), property, seed)
        })),*];
    };
}

versions! {
    lambda "lambda",
    argument_unchecked "argument_unchecked",
    branches_differ "branches_differ",
    outer_binding_wins "outer_binding_wins",
    context_missing "context_missing",
    wrong_component "wrong_component",
    sum_overflows "sum_overflows",
    shadowing_ignored "shadowing_ignored",
    branch_not_substituted "branch_not_substituted",
}

fn main() {
    for (name, search) in VERSIONS {
        match search(&[Theorem::Progress, Theorem::Preservation], 0) {
            Some(term) => println!("{name}: {term}"),
            None => println!("{name}: no counterexample in {CASES} terms"),
        }
    }
}
