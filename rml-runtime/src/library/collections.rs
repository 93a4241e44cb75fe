//! Lists, vectors, arrays and maps.

use super::offset;
use crate::value::list::Builder;
use crate::value::{Array, Fail, List, Map, Relation, Vector};

pub fn list_append<T: Clone>(front: &List<T>, back: List<T>) -> List<T> {
    if back.is_empty() {
        return front.clone();
    }
    let mut copy = Builder::new();
    for element in front {
        copy.push(element.clone());
    }
    copy.finish(back)
}

pub fn list_reverse<T: Clone>(list: &List<T>) -> List<T> {
    list.iter().fold(List::new(), |tail, head| List::cons(head.clone(), tail))
}

pub fn list_length<T>(list: &List<T>) -> i64 {
    list.len() as i64
}

pub fn list_member<T: PartialEq>(wanted: &T, list: &List<T>) -> bool {
    list.iter().any(|element| element == wanted)
}

pub fn list_nth<T: Clone>(list: &List<T>, position: i64) -> Result<T, Fail> {
    list.iter().nth(offset(position, 0)?).cloned().ok_or(Fail)
}

pub fn list_delete<T: Clone>(mut list: &List<T>, position: i64) -> Result<List<T>, Fail> {
    let mut front = Builder::new();
    for _ in 0..offset(position, 0)? {
        let (head, tail) = list.split().ok_or(Fail)?;
        front.push(head.clone());
        list = tail;
    }
    Ok(front.finish(list.split().ok_or(Fail)?.1.clone()))
}

type Unary<T, U> = Relation<fn(&T) -> Result<U, Fail>>;

pub fn list_map<T, U>(list: &List<T>, relation: Unary<T, U>) -> Result<List<U>, Fail> {
    list.iter().map(*relation).collect()
}

/// Fails where the system has no room for that many.
pub(super) fn repeated<T: Clone>(length: i64, element: T) -> Result<Vec<T>, Fail> {
    let length = offset(length, 0)?;
    let mut elements = Vec::new();
    elements.try_reserve_exact(length).map_err(|_| Fail)?;
    elements.resize(length, element);
    Ok(elements)
}

pub fn list_vector<T: Clone>(list: &List<T>) -> Vector<T> {
    list.iter().cloned().collect()
}

pub fn vector_create<T: Clone>(length: i64, element: T) -> Result<Vector<T>, Fail> {
    repeated(length, element).map(Vector::from)
}

#[inline]
pub fn vector_length<T>(vector: &Vector<T>) -> i64 {
    vector.len() as i64
}

#[inline]
pub fn vector_nth<T: Clone>(vector: &Vector<T>, position: i64) -> Result<T, Fail> {
    vector.get(offset(position, 0)?).cloned().ok_or(Fail)
}

#[inline]
pub fn vector_get<T: Clone>(vector: &Vector<T>, position: i64) -> Result<T, Fail> {
    vector.get(offset(position, 1)?).cloned().ok_or(Fail)
}

pub fn list_array<T: Clone>(list: &List<T>) -> Array<T> {
    list.iter().cloned().collect()
}

pub fn array_create<T: Clone>(length: i64, element: T) -> Result<Array<T>, Fail> {
    repeated(length, element).map(Array::from)
}

#[inline]
pub fn array_length<T>(array: &Array<T>) -> i64 {
    array.len() as i64
}

#[inline]
pub fn array_nth<T: Clone>(array: &Array<T>, position: i64) -> Result<T, Fail> {
    array.get(offset(position, 0)?).ok_or(Fail)
}

#[inline]
pub fn array_get<T: Clone>(array: &Array<T>, position: i64) -> Result<T, Fail> {
    array.get(offset(position, 1)?).ok_or(Fail)
}

#[inline]
pub fn vector_setnth<T: Clone>(
    mut vector: Vector<T>,
    position: i64,
    element: T,
) -> Result<Vector<T>, Fail> {
    *vector.make_mut().get_mut(offset(position, 0)?).ok_or(Fail)? = element;
    Ok(vector)
}

#[inline]
pub fn vector_update<T: Clone>(
    vector: Vector<T>,
    position: i64,
    element: T,
) -> Result<Vector<T>, Fail> {
    vector_setnth(vector, position.saturating_sub(1), element)
}

/// Whether the vector has an element at `position`, when its first is at `base`.
#[inline]
pub fn vector_reaches<T>(vector: &Vector<T>, position: i64, base: i64) -> Result<(), Fail> {
    if offset(position, base)? < vector.len() { Ok(()) } else { Err(Fail) }
}

/// The element at a position that the vector reaches.
#[inline]
pub fn vector_at<T: Clone>(vector: &Vector<T>, position: i64, base: i64) -> T {
    vector[(position - base) as usize].clone()
}

/// Replaces the element at a position that the vector reaches.
#[inline]
pub fn vector_put<T: Clone>(
    mut vector: Vector<T>,
    position: i64,
    base: i64,
    element: T,
) -> Vector<T> {
    vector.make_mut()[(position - base) as usize] = element;
    vector
}

pub fn vector_add<T: Clone>(mut vector: Vector<T>, element: T) -> Vector<T> {
    vector.make_mut().push(element);
    vector
}

pub fn vector_copy<T>(vector: &Vector<T>) -> Vector<T> {
    vector.clone()
}

pub fn vector_list<T: Clone>(vector: &Vector<T>) -> List<T> {
    vector.iter().cloned().collect()
}

pub fn vector_array<T: Clone>(vector: &Vector<T>) -> Array<T> {
    vector.to_vec().into()
}

#[inline]
pub fn array_setnth<T>(array: &Array<T>, position: i64, element: T) -> Result<Array<T>, Fail> {
    array.set(offset(position, 0)?, element)?;
    Ok(array.clone())
}

#[inline]
pub fn array_update<T>(array: &Array<T>, position: i64, element: T) -> Result<Array<T>, Fail> {
    array_setnth(array, position.saturating_sub(1), element)
}

pub fn array_add<T: Clone>(array: &Array<T>, element: T) -> Array<T> {
    array.0.borrow().iter().cloned().chain([element]).collect()
}

pub fn array_copy<T: Clone>(array: &Array<T>) -> Array<T> {
    array.to_vec().into()
}

pub fn array_list<T: Clone>(array: &Array<T>) -> List<T> {
    array.0.borrow().iter().cloned().collect()
}

pub fn array_vector<T: Clone>(array: &Array<T>) -> Vector<T> {
    array.to_vec().into()
}

pub fn map_empty<K, V>() -> Map<K, V> {
    Map::new()
}

#[inline]
pub fn map_get<K: PartialOrd, V: Clone>(map: &Map<K, V>, key: &K) -> Result<V, Fail> {
    map.get(key).cloned().ok_or(Fail)
}

#[inline]
pub fn map_has<K: PartialOrd, V>(map: &Map<K, V>, key: &K) -> bool {
    map.get(key).is_some()
}

#[inline]
pub fn map_set<K: Clone + PartialOrd, V: Clone>(mut map: Map<K, V>, key: K, value: V) -> Map<K, V> {
    map.insert(key, value);
    map
}

pub fn map_remove<K: Clone + PartialOrd, V: Clone>(mut map: Map<K, V>, key: &K) -> Map<K, V> {
    map.remove(key);
    map
}

pub fn map_union<K: Clone + PartialOrd, V: Clone>(
    winner: &Map<K, V>,
    loser: &Map<K, V>,
) -> Map<K, V> {
    let into_winner = winner.len() > loser.len();
    let (mut union, smaller) =
        if into_winner { (winner.clone(), loser) } else { (loser.clone(), winner) };
    for (key, value) in smaller {
        if !(into_winner && map_has(winner, key)) {
            union.insert(key.clone(), value.clone());
        }
    }
    union
}

pub fn map_size<K, V>(map: &Map<K, V>) -> i64 {
    map.len() as i64
}

pub fn map_list<K: Clone, V: Clone>(map: &Map<K, V>) -> List<(K, V)> {
    map.iter().map(|(key, value)| (key.clone(), value.clone())).collect()
}

pub fn list_map_of<K: Clone + PartialOrd, V: Clone>(entries: &List<(K, V)>) -> Map<K, V> {
    entries.iter().cloned().collect()
}

/// Puts `element` before the list under `key`.
pub fn map_push<K: Clone + PartialOrd, V: Clone>(
    map: Map<K, List<V>>,
    key: K,
    element: V,
) -> Map<K, List<V>> {
    let list = List::cons(element, map.get(&key).cloned().unwrap_or_default());
    map_set(map, key, list)
}

/// A vector without elements.
pub fn vector_empty<T>() -> Vector<T> {
    Vec::new().into()
}
