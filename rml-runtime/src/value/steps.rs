//! Iterators over the steps of a reduction.

use std::error::Error;
use std::fmt;
use std::iter::FusedIterator;

use super::{List, Str};

/// One step of a reduction.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Step<T> {
    /// The names of the rules that justify it, the axiom first.
    pub rules: List<Str>,
    /// The term that it leads to.
    pub term: T,
}

/// Every step from one term, in the order of the rules. `r_steps` returns it.
///
/// A step is looked for only when it is asked for.
#[must_use = "iterators are lazy and do nothing unless consumed"]
pub struct Steps<T>(Option<Box<dyn FnMut() -> Option<Step<T>>>>);

/// The steps that `next` takes off an agenda, one at a time.
pub fn steps<A: 'static, T: 'static>(
    mut agenda: A,
    next: impl Fn(&A) -> Option<(List<Str>, T, A)> + 'static,
) -> Steps<T> {
    Steps(Some(Box::new(move || {
        let (rules, term, rest) = next(&agenda)?;
        agenda = rest;
        Some(Step { rules, term })
    })))
}

#[cfg(rml_standalone)]
impl<T> Steps<T> {
    pub(crate) fn from_fn(next: impl FnMut() -> Option<Step<T>> + 'static) -> Self {
        Self(Some(Box::new(next)))
    }
}

impl<T> Iterator for Steps<T> {
    type Item = Step<T>;

    fn next(&mut self) -> Option<Step<T>> {
        let step = self.0.as_mut()?();
        if step.is_none() {
            self.0 = None;
        }
        step
    }
}

impl<T> FusedIterator for Steps<T> {}

impl<T> fmt::Debug for Steps<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Steps").finish_non_exhaustive()
    }
}

/// The first step from a term, then the first from its result, and so on. `r_trace` returns it.
///
/// It is lazy, and ends only at a normal form; [`finish_within`](Self::finish_within)
/// and [`take`](Iterator::take) bound it.
#[derive(Clone)]
#[must_use = "iterators are lazy and do nothing unless consumed"]
pub struct Trace<T> {
    term: T,
    /// None at a normal form.
    rest: Option<Rest<T>>,
}

/// Gives the next step and the trace after it.
#[derive(Clone)]
struct Rest<T>(std::rc::Rc<dyn Fn() -> Next<T>>);

type Next<T> = Option<(List<Str>, Trace<T>)>;

/// The trace from `start` that always takes the first of `steps`.
pub fn trace<T: Clone + 'static>(start: T, steps: fn(&T) -> Steps<T>) -> Trace<T> {
    let term = start.clone();
    let rest = move || steps(&start).next().map(|step| (step.rules, trace(step.term, steps)));
    Trace { term, rest: Some(Rest(std::rc::Rc::new(rest))) }
}

/// A trace without its entities.
pub fn terms_of_trace<T: 'static, E: 'static>(Trace { term, rest }: Trace<(T, E)>) -> Trace<T> {
    let without = |Rest(rest): Rest<(T, E)>| {
        Rest(std::rc::Rc::new(move || rest().map(|(rules, after)| (rules, terms_of_trace(after)))))
    };
    Trace { term: term.0, rest: rest.map(without) }
}

/// Steps without their entities.
pub fn terms_of_steps<T: 'static, E: 'static>(mut steps: Steps<(T, E)>) -> Steps<T> {
    Steps(Some(Box::new(move || {
        steps.next().map(|step| Step { rules: step.rules, term: step.term.0 })
    })))
}

impl<T: fmt::Debug> fmt::Debug for Trace<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Trace").field("term", &self.term).finish_non_exhaustive()
    }
}

impl<T> Trace<T> {
    /// The normal form, if it is at most `steps` further steps away.
    ///
    /// # Errors
    ///
    /// Otherwise, the term after exactly that many steps.
    pub fn finish_within(mut self, steps: usize) -> Result<T, OutOfSteps<T>> {
        for _ in 0..steps {
            let Some((_, after)) = self.first_step() else { break };
            self = after;
        }
        match self.first_step() {
            None => Ok(self.term),
            Some(_) => Err(OutOfSteps { term: self.term }),
        }
    }

    fn first_step(&mut self) -> Option<(List<Str>, Self)> {
        self.rest.take()?.0()
    }
}

impl<T: Clone> Iterator for Trace<T> {
    type Item = Step<T>;

    fn next(&mut self) -> Option<Step<T>> {
        let (rules, after) = self.first_step()?;
        *self = after;
        Some(Step { rules, term: self.term.clone() })
    }
}

impl<T: Clone> FusedIterator for Trace<T> {}

/// A [`Trace`] did not reach a normal form in the steps that it was allowed.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct OutOfSteps<T> {
    /// The term that it did reach.
    pub term: T,
}

impl<T> fmt::Display for OutOfSteps<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("no normal form was reached within the bound on steps")
    }
}

impl<T: fmt::Debug> Error for OutOfSteps<T> {}

#[cfg(test)]
mod tests {
    use std::cell::Cell;

    use super::*;

    thread_local!(static SEARCHES: Cell<usize> = const { Cell::new(0) });

    /// From a number to each smaller one, the largest first.
    fn smaller(number: &u32) -> Steps<u32> {
        steps(*number, |above| {
            SEARCHES.set(SEARCHES.get() + 1);
            let term = above.checked_sub(1)?;
            Some((List::cons("down".into(), List::new()), term, term))
        })
    }

    #[test]
    fn steps_are_lazy_and_fused() {
        let mut all = smaller(&2);
        assert_eq!(SEARCHES.get(), 0);
        let rules = List::cons("down".into(), List::new());
        assert_eq!(all.next(), Some(Step { rules, term: 1 }));
        assert_eq!(SEARCHES.get(), 1);
        assert_eq!(all.next().map(|step| step.term), Some(0));
        assert_eq!((all.next(), all.next(), SEARCHES.get()), (None, None, 3));
    }

    #[test]
    fn a_trace_looks_only_for_first_steps() {
        let mut run = trace(3, smaller);
        assert_eq!(SEARCHES.get(), 0);
        assert_eq!(run.by_ref().map(|step| step.term).collect::<Vec<_>>(), [2, 1, 0]);
        assert_eq!((run.next(), SEARCHES.get()), (None, 4));
        assert_eq!(run.finish_within(0), Ok(0));
    }

    #[test]
    fn the_bound_counts_further_steps() {
        assert_eq!(trace(3, smaller).finish_within(usize::MAX), Ok(0));
        assert_eq!(trace(3, smaller).finish_within(3), Ok(0));
        assert_eq!(trace(3, smaller).finish_within(2), Err(OutOfSteps { term: 1 }));
        assert_eq!(trace(3, smaller).finish_within(0), Err(OutOfSteps { term: 3 }));
        let mut begun = trace(3, smaller);
        begun.next();
        assert_eq!(begun.finish_within(2), Ok(0));
    }
}
