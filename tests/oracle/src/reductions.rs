//! Random reductions, and terms whose result depends on the order of their steps.
//!
//! `r_star` takes short cuts that are right only for well-behaved rules, so most of these
//! reductions are well behaved but for one or two details.

mod driver;
mod grammar;
mod interpret;
mod parts;
mod rules;
mod store;
mod syntax;
mod text;

use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::fmt::Write;

use fastrand::Rng;

use self::interpret::Step;
use self::parts::{Generator, Scope};
use self::syntax::{Reduction, State, Term, Tree};
use crate::Sample;
use crate::text::joined;

const REDUCTIONS: usize = 4;
const MOST_STEPS: usize = 24;
const MOST_PARTS: isize = 120;

/// Each reduction gets `count` terms of its own, and also runs on some of the others'.
pub fn sample(seed: u64, count: usize) -> Sample {
    let random = &mut Rng::with_seed(seed);
    let captured = seed.is_multiple_of(2).then_some("K");
    let mut source = driver::prelude(captured.is_some());
    let (mut reductions, mut terms) = (Vec::new(), Vec::new());
    for index in 0..REDUCTIONS {
        let mut operators = vec!["U", "W", "P", "Q", "T", "L", "B"];
        random.shuffle(&mut operators);
        operators.truncate(random.usize(3..6));
        let captured = captured.filter(|_| index == 0);
        if captured.is_some() && !operators.contains(&"Q") {
            operators.push("Q");
        }
        let oddness = [2, 5, 10, 20][random.usize(..4)];
        let scope = Scope::default();
        let g = &mut Generator { random: random.fork(), index, operators, oddness, scope };
        let reduction = rules::reduction(g, captured);
        terms.extend(telling_terms(g, &reduction, count));
        terms.resize_with(count * (index + 1), || g.term(2));
        reductions.push(reduction);
    }

    // All reductions meet the same cells, in which they remember what they have found.
    let (mut output, mut queries) = (String::new(), String::new());
    for (index, reduction) in reductions.iter().enumerate() {
        let _ = writeln!(source, "\n{reduction}{}", driver::relations(reduction));
        let is_tried = |position: &usize| position / count == index || position.is_multiple_of(8);
        let tried = (0..terms.len()).filter(is_tried).filter_map(|position| {
            Some((position, driver::printed(reduction, &start(reduction, &terms[position]))?))
        });
        let (positions, texts): (Vec<_>, String) = tried.unzip();
        output += &texts;
        let (name, positions) = (&reduction.name, joined(&positions, ", "));
        let _ = write!(queries, " &\n  try_{name}(terms, read \"[{positions}]\")");
    }
    let terms = joined(&terms, ",\\\n  \\");
    let _ = writeln!(
        source,
        "relation main = rule read \"[{terms}]\" => terms{queries} --- main _ end"
    );
    Sample { source, output }
}

fn start(reduction: &Reduction, term: &Term) -> Term {
    match reduction.state {
        State::Term => term.clone(),
        State::Stored(tag) => Term::node(tag, vec![Term::leaf("Z"), term.clone()]),
    }
}

/// The steps that `choose` takes, if they soon end.
fn run(
    reduction: &Reduction,
    term: &Term,
    choose: fn(Vec<Step>) -> Option<Step>,
) -> Option<Vec<Step>> {
    let mut trace: Vec<Step> = Vec::new();
    while trace.len() < MOST_STEPS {
        let term = trace.last().map_or(term, |step| &step.term);
        term.fits(&mut { MOST_PARTS }).then_some(())?;
        match choose(reduction.steps(term)?) {
            Some(step) => trace.push(step),
            None => return Some(trace),
        }
    }
    None
}

fn first(steps: Vec<Step>) -> Option<Step> {
    steps.into_iter().next()
}

/// The best terms use many rules, and end otherwise if the last step is always taken.
fn telling_terms(g: &mut Generator, reduction: &Reduction, count: usize) -> Vec<Term> {
    let rated = (0..3 * count).filter_map(|candidate| {
        let term = g.term(3 + candidate % 2);
        let start = start(reduction, &term);
        let trace = run(reduction, &start, first)?;
        let end = &trace.last()?.term;
        let other = run(reduction, &start, |mut steps| steps.pop());
        let order_matters = other.is_none_or(|it| it.last().is_some_and(|it| it.term != *end));
        let rules: BTreeSet<_> = trace.iter().map(|step| &step.rules).collect();
        Some((2 * rules.len() + trace.len().min(6) + 4 * usize::from(order_matters), term))
    });
    let mut rated: Vec<_> = rated.collect();
    rated.sort_by_key(|it| Reverse(it.0));
    rated.into_iter().take(count).map(|it| it.1).collect()
}
