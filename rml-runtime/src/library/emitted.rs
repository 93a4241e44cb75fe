//! Joining the values of emitted entities. While rules run, a list is held in reverse.

use super::list_append;
use crate::value::{Fail, List};

/// The type of an emitted entity.
pub trait Emitted {
    /// Adds what was emitted later.
    fn join(&mut self, later: Self);
}

impl<T: Clone> Emitted for List<T> {
    fn join(&mut self, later: Self) {
        if !later.is_empty() {
            *self = list_append(self, later);
        }
    }
}

impl<T> Emitted for Option<T> {
    fn join(&mut self, later: Self) {
        if self.is_none() {
            *self = later;
        }
    }
}

/// `later`, reversed, before `so_far`.
pub fn reverse_onto<T: Clone>(so_far: List<T>, later: &List<T>) -> List<T> {
    later.iter().fold(so_far, |so_far, element| List::cons(element.clone(), so_far))
}

/// The first that is `Some`.
#[inline]
pub fn first_some<T>(so_far: Option<T>, later: Option<T>) -> Option<T> {
    so_far.or(later)
}

/// Joins two reversed lists. It fails if there is something to join, and a frame must see it.
#[inline]
pub fn unwatched_list<T: Clone>(
    is_watched: bool,
    so_far: &List<T>,
    later: &List<T>,
) -> Result<List<T>, Fail> {
    if is_watched && !later.is_empty() { Err(Fail) } else { Ok(list_append(later, so_far.clone())) }
}

/// Likewise for options.
#[inline]
pub fn unwatched_option<T: Clone>(
    is_watched: bool,
    so_far: &Option<T>,
    later: &Option<T>,
) -> Result<Option<T>, Fail> {
    if is_watched && later.is_some() {
        Err(Fail)
    } else {
        Ok(so_far.as_ref().or(later.as_ref()).cloned())
    }
}

/// Twice as many frames, without overflow.
#[inline]
pub fn doubled(frames: i64) -> i64 {
    frames.saturating_mul(2)
}

/// Whether an enumeration that goes on `from` some rule has yet to try this one.
#[inline]
pub fn is_untried(rule: i64, from: i64) -> Result<(), Fail> {
    if from <= rule { Ok(()) } else { Err(Fail) }
}
