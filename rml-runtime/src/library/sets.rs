//! Sets.

use super::map_union;
use crate::value::{List, Set};

pub fn set_empty<T>() -> Set<T> {
    Set::new()
}

pub fn set_add<T: Clone + PartialOrd>(mut set: Set<T>, member: T) -> Set<T> {
    set.insert(member);
    set
}

pub fn set_remove<T: Clone + PartialOrd>(mut set: Set<T>, member: &T) -> Set<T> {
    set.remove(member);
    set
}

#[inline]
pub fn set_has<T: PartialOrd>(set: &Set<T>, value: &T) -> bool {
    set.contains(value)
}

pub fn set_union<T: Clone + PartialOrd>(a: &Set<T>, b: &Set<T>) -> Set<T> {
    Set(map_union(&a.0, &b.0))
}

pub fn set_intersection<T: Clone + PartialOrd>(a: &Set<T>, b: &Set<T>) -> Set<T> {
    let (smaller, larger) = if a.len() <= b.len() { (a, b) } else { (b, a) };
    smaller.iter().filter(|member| larger.contains(member)).cloned().collect()
}

pub fn set_difference<T: Clone + PartialOrd>(a: &Set<T>, b: &Set<T>) -> Set<T> {
    if b.len() < a.len() {
        b.iter().fold(a.clone(), set_remove)
    } else {
        a.iter().filter(|member| !b.contains(member)).cloned().collect()
    }
}

pub fn set_size<T>(set: &Set<T>) -> i64 {
    set.len() as i64
}

pub fn set_list<T: Clone>(set: &Set<T>) -> List<T> {
    set.iter().cloned().collect()
}

pub fn list_set<T: Clone + PartialOrd>(list: &List<T>) -> Set<T> {
    list.iter().cloned().collect()
}
