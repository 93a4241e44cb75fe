use std::collections::{BTreeMap, BTreeSet};

use proptest::prelude::*;
use proptest::test_runner::TestRunner;
use rml_runtime::List;

use crate::Theorem::{self, Preservation, Progress};
use crate::lambda::{self, Exp, any_typed};
use crate::{VERSIONS, config};

const TERMS: u32 = 500;

proptest! {
    #![proptest_config(config(TERMS, 0))]

    #[test]
    fn progress_holds(e in any_typed()) {
        lambda::progress(&e)?;
    }

    #[test]
    fn preservation_holds(e in any_typed()) {
        lambda::preservation(&e)?;
    }
}

/// The number of constructors, each of which has one capital.
fn size(term: &str) -> usize {
    term.matches(char::is_uppercase).count()
}

/// The same seed gives the terms of the two tests above.
#[test]
fn the_terms_are_typed_varied_and_not_trivial() {
    let terms = std::cell::RefCell::new(BTreeSet::new());
    let collect = |e: Exp| {
        terms.borrow_mut().insert(e);
        Ok(())
    };
    TestRunner::new(config(TERMS, 0)).run(&any_typed(), collect).unwrap();
    let terms = terms.into_inner();
    let count = |test: &dyn Fn(&Exp) -> bool| terms.iter().filter(|e| test(e)).count();

    assert!(terms.iter().all(|e| lambda::type_of(&List::default(), e).is_ok()));
    assert!(terms.len() > 400, "{} differ", terms.len());
    assert!(count(&|e| size(&e.to_string()) >= 10) > 250);
    assert!(count(&|e| e.to_string().contains("Var")) > 100);
    assert!(count(&|e| lambda::step_trace(e).count() >= 2) > 100);

    let mut first_steps = BTreeMap::new();
    for step in terms.iter().flat_map(lambda::step_steps) {
        *first_steps.entry(step.rules.iter().next().cloned()).or_insert(0) += 1;
    }
    assert_eq!(first_steps.len(), 6, "every axiom is used: {first_steps:?}");
    assert!(first_steps.values().all(|&uses| uses >= 10), "{first_steps:?}");
}

/// Checks that, from each seed, the bug breaks the theorem on a term of at most that size.
fn assert_found(bug: &str, theorem: Theorem, largest: usize) {
    let (_, search) = VERSIONS.iter().find(|(name, _)| *name == bug).unwrap();
    for seed in 0..2 {
        let term = search(&[theorem], seed).unwrap_or_else(|| panic!("seed {seed} finds nothing"));
        assert!(size(&term) <= largest, "seed {seed} gives {term}");

        let e: Exp = term.parse().unwrap();
        let is_sound = lambda::progress(&e).and(lambda::preservation(&e)).is_ok();
        let is_typed = lambda::type_of(&List::default(), &e).is_ok();
        assert!(is_sound || !is_typed, "{term} breaks the right rules too");
    }
}

macro_rules! bugs {
    ($($bug:ident: $theorem:ident, $largest:literal;)*) => {$(
        #[test]
        fn $bug() {
            assert_found(stringify!($bug), $theorem, $largest);
        }
    )*};
}

bugs! {
    argument_unchecked: Preservation, 5;
    branches_differ: Preservation, 4;
    outer_binding_wins: Preservation, 7;
    context_missing: Progress, 5;
    wrong_component: Preservation, 4;
    sum_overflows: Progress, 3;
    shadowing_ignored: Preservation, 7;
    branch_not_substituted: Preservation, 8;
}
