//! What ellipses and `xs.[i]` become.

use super::{list_append, offset};
use crate::value::list::Builder;
use crate::value::{Fail, List, Map, Vector};

#[inline]
pub fn list_element<T>(list: &List<T>, position: i64) -> Result<&T, Fail> {
    list.iter().nth(offset(position, 0)?).ok_or(Fail)
}

#[inline(always)]
pub fn vector_element<T>(vector: &Vector<T>, position: i64) -> Result<&T, Fail> {
    vector.get(offset(position, 0)?).ok_or(Fail)
}

#[inline]
pub fn map_element<'a, K: PartialOrd, V>(map: &'a Map<K, V>, key: &K) -> Result<&'a V, Fail> {
    map.get(key).ok_or(Fail)
}

/// The first `count` elements of `list`, before `tail`.
#[inline]
pub fn list_prefix<T: Clone>(list: &List<T>, count: i64, tail: List<T>) -> List<T> {
    let mut front = Builder::new();
    for element in list.iter().take(count as usize) {
        front.push(element.clone());
    }
    front.finish(tail)
}

/// The last list is shared, if nothing follows it.
pub fn list_concat<T: Clone>(mut lists: &List<List<T>>, tail: List<T>) -> List<T> {
    let mut front = Builder::new();
    while let Some((list, rest)) = lists.split() {
        if rest.is_empty() {
            return front.finish(list_append(list, tail));
        }
        for element in list {
            front.push(element.clone());
        }
        lists = rest;
    }
    front.finish(tail)
}

#[inline(always)]
pub fn same_length(a: i64, b: i64) -> Result<(), Fail> {
    if a == b { Ok(()) } else { Err(Fail) }
}
