//! The steps of `{s with path = value}`. Each copies the cells that it passes if they are shared.
//!
//! The rule has made sure that the path exists. Where a pass of a judgement has not, nothing changes.

use super::bytes::range;
use super::{Number, offset};
use crate::memory::Rc;
use crate::value::{Bytes, List, Locate, Map, Set, Vector};

#[inline(always)]
pub fn cell<T: Clone>(cell: &mut Rc<T>) -> &mut T {
    Rc::make_mut(cell)
}

/// The node under its span, which stays.
#[inline(always)]
pub fn bare<T: Locate>(node: &mut T) -> &mut T {
    if node.as_located().is_none() {
        return node;
    }
    node.as_located_mut().expect("it has a span").node_mut()
}

#[inline]
pub fn list_element<T: Clone>(mut list: &mut List<T>, position: i64) -> Option<&mut T> {
    for _ in 0..position {
        list = &mut list.split_mut()?.1;
    }
    Some(&mut list.split_mut()?.0)
}

#[inline(always)]
pub fn vector_element<T: Clone>(vector: &mut Vector<T>, position: i64) -> Option<&mut T> {
    vector.make_mut().get_mut(offset(position, 0).ok()?)
}

#[inline]
pub fn map_element<K: Clone + PartialOrd, V: Clone>(map: &mut Map<K, V>, key: K) -> Option<&mut V> {
    map.get_mut(&key)
}

#[inline]
pub fn vector_add<T: Clone>(vector: &mut Vector<T>, element: T) {
    vector.make_mut().push(element);
}

#[inline]
pub fn map_set<K: Clone + PartialOrd, V: Clone>(map: &mut Map<K, V>, key: K, value: V) {
    map.insert(key, value);
}

pub fn map_remove<K: Clone + PartialOrd, V: Clone>(map: &mut Map<K, V>, key: K) {
    map.remove(&key);
}

pub fn set_add<T: Clone + PartialOrd>(set: &mut Set<T>, member: T) {
    set.insert(member);
}

pub fn set_remove<T: Clone + PartialOrd>(set: &mut Set<T>, member: T) {
    set.remove(&member);
}

#[inline(always)]
pub fn bytes_do_store<T: Number>(bytes: &mut Bytes, start: i64, number: T) {
    if let Ok(range) = range(bytes, start, T::SIZE) {
        number.store(&mut bytes.0.make_mut()[range]);
    }
}

pub fn bytes_do_write(bytes: &mut Bytes, start: i64, source: Bytes) {
    if let Ok(range) = range(bytes, start, source.len()) {
        bytes.0.make_mut()[range].copy_from_slice(&source);
    }
}
