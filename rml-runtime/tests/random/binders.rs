//! Abstractions.

use proptest::prelude::*;

use crate::{assert_covers, assert_shrinks, samples, texts};

rml_runtime::rml! {
    datatype pure = App of pure * pure | Lam of (pure -> pure)

    datatype ty = Unit | All of (ty -> ty)
    datatype tm = Zero | Call of tm * tm | Fun of ty * (tm -> tm) | Gen of (ty -> tm)

    datatype 'a poly = Leaf of 'a | Bind of ('a poly -> 'a poly)

    datatype channel = Both of channel * channel
    datatype process = Stop | Send of channel * process | New of (channel -> process)

    dynamic Curried = Lam(|x| Lam(|y| App(_, _)))
    dynamic Eta = Lam(|x| App(_, x))
}

#[test]
fn terms_are_closed() {
    for term in samples(any::<Tm>(), 300) {
        assert_eq!(term.to_string().parse(), Ok(term));
    }
    for term in samples(any::<Poly<i64>>(), 100) {
        assert_eq!(term.to_string().parse(), Ok(term));
    }
}

#[test]
fn variables_of_each_sort_are_used() {
    let texts = texts(any::<Tm>());
    assert_covers(&texts, &["Fun(x0", "Call(x0", "Call(x1", "All(|x1| x0)"]);
    let binding: Vec<_> = texts.iter().filter(|text| text.contains("|x0|")).collect();
    let uses = |text: &&&String| text.matches('x').count() > text.matches("|x").count();
    assert!(binding.iter().filter(uses).count() * 2 > binding.len());
}

#[test]
fn a_type_whose_only_leaves_are_variables() {
    for term in samples(any::<Pure>(), 300) {
        assert_eq!(term.to_string().parse(), Ok(term));
    }
    assert_shrinks(any::<Pure>(), |_| true, &["Lam(|x0| x0)"]);
    let sends = |process: &Process| process.to_string().contains("Send");
    assert_shrinks(any::<Process>(), sends, &["New(|x0| Send(x0, Stop))"]);
}

#[test]
fn shrinking_keeps_terms_closed() {
    let applies =
        |term: &Pure| term.to_string().parse::<Pure>().unwrap().to_string().contains("App");
    assert_shrinks(any::<Pure>(), applies, &["Lam(|x0| App(x0, x0))"]);
}

#[test]
fn a_dynamic_goes_under_binders() {
    assert!(texts(any_curried()).iter().all(|text| text.starts_with("Lam(|x0| Lam(|x1| App(")));
    assert!(texts(any_eta()).iter().all(|text| text.ends_with(", x0))")));
    assert_shrinks(any_curried(), |_| true, &["Lam(|x0| Lam(|x1| App(x0, x0)))"]);
}
