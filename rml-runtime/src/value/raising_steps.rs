//! The steps of a reduction that can raise or uses the host. Unlike `Steps`, they may borrow.

use super::{Error, List, Step, Str};

/// An iterator that ends after an error.
pub type RaisingSteps<'a, T, E> = Box<dyn Iterator<Item = Result<Step<T>, Error<E>>> + 'a>;

/// Every step: `next` takes one off the agenda, and fails if there is none.
pub fn raising_steps<'a, A: 'a, T, E: 'a>(
    agenda: Result<A, Error<E>>,
    mut next: impl FnMut(&A) -> Result<(List<Str>, T, A), Error<E>> + 'a,
) -> RaisingSteps<'a, T, E> {
    let mut agenda = Some(agenda);
    Box::new(std::iter::from_fn(move || match agenda.take()?.and_then(|agenda| next(&agenda)) {
        Ok((rules, term, rest)) => {
            agenda = Some(Ok(rest));
            Some(Ok(Step { rules, term }))
        }
        Err(Error::Failed) => None,
        Err(raised) => Some(Err(raised)),
    }))
}

/// The `first` step from `start`, then from where that leads, and so on.
pub fn raising_trace<'a, T: Clone + 'a, E>(
    start: T,
    mut first: impl FnMut(&T) -> Option<Result<Step<T>, Error<E>>> + 'a,
) -> RaisingSteps<'a, T, E> {
    let mut term = Some(start);
    Box::new(std::iter::from_fn(move || {
        let step = first(&term.take()?)?;
        term = step.as_ref().ok().map(|step| step.term.clone());
        Some(step)
    }))
}

/// The same steps, without the entities beside each term.
pub fn without_entities<'a, T: 'a, S: 'a, E: 'a>(
    steps: RaisingSteps<'a, (T, S), E>,
) -> RaisingSteps<'a, T, E> {
    Box::new(steps.map(|step| step.map(|Step { rules, term }| Step { rules, term: term.0 })))
}
