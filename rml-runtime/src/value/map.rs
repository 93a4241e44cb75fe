//! The persistent map: a weight-balanced tree that changes unshared nodes in place.

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};

use crate::memory::stack::ensure_stack;
use crate::memory::{Count, Rc};

/// `('k, 'v) map`: ordered by key, with updates in O(log n) that leave clones as they were.
///
/// ```
/// use rml_runtime::Map;
///
/// let old = Map::from_iter([(2, true)]);
/// let mut new = old.clone();
/// new.insert(1, false);
/// assert_eq!((old.get(&1), new.get(&1)), (None, Some(&false)));
/// ```
pub struct Map<K: 'static, V: 'static>(Option<Rc<Node<K, V>>>);

#[derive(Clone)]
struct Node<K: 'static, V: 'static> {
    key: K,
    value: V,
    /// The smaller keys, then the greater.
    sides: [Map<K, V>; 2],
    size: usize,
}

/// Makes the order total: keys that hold a NaN come last.
#[inline]
fn order<K: PartialOrd>(a: &K, b: &K) -> Ordering {
    let holds_nan = |key: &K| key.partial_cmp(key).is_none();
    a.partial_cmp(b).unwrap_or_else(|| holds_nan(a).cmp(&holds_nan(b)))
}

impl<K, V> Map<K, V> {
    /// The empty map.
    pub const fn new() -> Self {
        Self(None)
    }

    /// The number of keys.
    #[inline]
    pub fn len(&self) -> usize {
        self.0.as_ref().map_or(0, |node| node.size)
    }

    /// Whether there is no key.
    pub fn is_empty(&self) -> bool {
        self.0.is_none()
    }

    /// The keys and their values, in ascending order.
    pub fn iter(&self) -> Iter<'_, K, V> {
        let mut iter = Iter { path: Vec::new() };
        iter.descend(self);
        iter
    }

    /// The first cell, with its entry and the maps of the smaller and of the greater keys.
    pub(crate) fn root(&self) -> Option<(&Count, &K, &V, &[Self; 2])> {
        self.0.as_ref().map(|node| (Rc::count(node), &node.key, &node.value, &node.sides))
    }

    /// The parts are in order and in balance.
    pub(crate) fn from_root(key: K, value: V, sides: [Self; 2]) -> Self {
        let size = sides[0].len() + sides[1].len() + 1;
        Self(Some(Rc::new(Node { key, value, sides, size })))
    }

    /// The value of `key`.
    #[inline]
    pub fn get(&self, key: &K) -> Option<&V>
    where
        K: PartialOrd,
    {
        let mut map = self;
        loop {
            let node = map.0.as_ref()?;
            match order(key, &node.key) {
                Ordering::Equal => return Some(&node.value),
                side => map = &node.sides[usize::from(side.is_gt())],
            }
        }
    }
}

impl<K: Clone + PartialOrd, V: Clone> Map<K, V> {
    /// Gives `key` a value, in place of any that it had.
    pub fn insert(&mut self, key: K, value: V) {
        let Some(node) = &mut self.0 else {
            self.0 = Some(Rc::new(Node { key, value, sides: [Self::new(), Self::new()], size: 1 }));
            return;
        };
        let node = Rc::make_mut(node);
        match order(&key, &node.key) {
            Ordering::Equal => node.value = value,
            side => {
                let side = &mut node.sides[usize::from(side.is_gt())];
                let size = side.len();
                side.insert(key, value);
                if side.len() != size {
                    self.rebalance();
                }
            }
        }
    }

    /// The value of `key` for changing, after copying the shared nodes above it.
    pub(crate) fn get_mut(&mut self, key: &K) -> Option<&mut V> {
        let mut map = self;
        loop {
            let node = Rc::make_mut(map.0.as_mut()?);
            match order(key, &node.key) {
                Ordering::Equal => return Some(&mut node.value),
                side => map = &mut node.sides[usize::from(side.is_gt())],
            }
        }
    }

    /// Removes `key`, if it is there.
    pub fn remove(&mut self, key: &K) {
        let Some(node) = &mut self.0 else { return };
        let node = Rc::make_mut(node);
        match order(key, &node.key) {
            Ordering::Equal => match node.sides[1].pop_first() {
                Some(successor) => (node.key, node.value) = successor,
                None => *self = std::mem::take(&mut node.sides[0]),
            },
            side => node.sides[usize::from(side.is_gt())].remove(key),
        }
        self.rebalance();
    }

    fn pop_first(&mut self) -> Option<(K, V)> {
        let node = Rc::make_mut(self.0.as_mut()?);
        if let Some(first) = node.sides[0].pop_first() {
            self.rebalance();
            return Some(first);
        }
        let Node { key, value, sides: [_, greater], .. } = Rc::unwrap_or_clone(self.0.take()?);
        *self = greater;
        Some((key, value))
    }

    /// Restores size and balance after one side has gained or lost a key.
    fn rebalance(&mut self) {
        let Some(node) = &mut self.0 else { return };
        let node = Rc::make_mut(node);
        node.count();
        let weights = node.weights();
        let heavy = usize::from(weights[1] > weights[0]);
        if weights[heavy] <= 3 * weights[1 - heavy] {
            return;
        }
        let below = node.sides[heavy].0.as_ref().map_or([1, 1], |child| child.weights());
        if below[1 - heavy] >= 2 * below[heavy] {
            node.sides[heavy].lift(1 - heavy);
        }
        self.lift(heavy);
    }

    /// Makes the child on `side` the root.
    fn lift(&mut self, side: usize) {
        let mut root = self.0.take().expect("a heavy tree has a root");
        let old = Rc::make_mut(&mut root);
        let mut child = old.sides[side].0.take().expect("a heavy side has a root");
        let new = Rc::make_mut(&mut child);
        old.sides[side] = std::mem::take(&mut new.sides[1 - side]);
        old.count();
        new.sides[1 - side] = Self(Some(root));
        new.count();
        self.0 = Some(child);
    }
}

impl<K, V> Node<K, V> {
    fn weights(&self) -> [usize; 2] {
        [self.sides[0].len() + 1, self.sides[1].len() + 1]
    }

    fn count(&mut self) {
        self.size = self.sides[0].len() + self.sides[1].len() + 1;
    }
}

/// The entries of a [`Map`].
pub struct Iter<'a, K: 'static, V: 'static> {
    path: Vec<&'a Node<K, V>>,
}

impl<'a, K, V> Iter<'a, K, V> {
    fn descend(&mut self, mut map: &'a Map<K, V>) {
        while let Some(node) = &map.0 {
            self.path.push(node);
            map = &node.sides[0];
        }
    }
}

impl<'a, K, V> Iterator for Iter<'a, K, V> {
    type Item = (&'a K, &'a V);

    fn next(&mut self) -> Option<Self::Item> {
        let node = self.path.pop()?;
        self.descend(&node.sides[1]);
        Some((&node.key, &node.value))
    }
}

impl<'a, K, V> IntoIterator for &'a Map<K, V> {
    type Item = (&'a K, &'a V);
    type IntoIter = Iter<'a, K, V>;

    fn into_iter(self) -> Iter<'a, K, V> {
        self.iter()
    }
}

/// Of equal keys, the last stays.
impl<K: Clone + PartialOrd, V: Clone> FromIterator<(K, V)> for Map<K, V> {
    fn from_iter<I: IntoIterator<Item = (K, V)>>(entries: I) -> Self {
        let mut map = Self::new();
        for (key, value) in entries {
            map.insert(key, value);
        }
        map
    }
}

impl<K, V> Clone for Map<K, V> {
    #[inline]
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<K, V> Default for Map<K, V> {
    fn default() -> Self {
        Self::new()
    }
}

impl<K: PartialEq, V: PartialEq> PartialEq for Map<K, V> {
    fn eq(&self, other: &Self) -> bool {
        matches!((&self.0, &other.0), (Some(a), Some(b)) if Rc::ptr_eq(a, b))
            || self.len() == other.len() && ensure_stack("=", move || self.iter().eq(other))
    }
}

impl<K: Eq, V: Eq> Eq for Map<K, V> {}

impl<K: PartialOrd, V: PartialOrd> PartialOrd for Map<K, V> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        ensure_stack("comparison", move || self.iter().partial_cmp(other))
    }
}

impl<K: Ord, V: Ord> Ord for Map<K, V> {
    fn cmp(&self, other: &Self) -> Ordering {
        ensure_stack("comparison", move || self.iter().cmp(other))
    }
}

impl<K: Hash, V: Hash> Hash for Map<K, V> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_usize(self.len());
        ensure_stack("hash", move || {
            for entry in self.iter() {
                entry.hash(state);
            }
        });
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use super::Map;

    fn assert_balanced(map: &Map<u64, u64>) {
        let Some(node) = &map.0 else { return };
        let [left, right] = node.weights();
        assert!(left <= 3 * right && right <= 3 * left);
        assert_eq!(node.size, left + right - 1);
        for side in &node.sides {
            assert_balanced(side);
        }
    }

    #[test]
    fn agrees_with_btree_map_and_keeps_old_versions() {
        let (mut map, mut model) = (Map::new(), BTreeMap::new());
        let mut versions = Vec::new();
        let mut seed = 1_u64;
        for step in 0..5000 {
            seed = seed * 48271 % 2147483647;
            let key = if step < 300 { step } else { seed % 400 };
            if seed % 7 < 3 {
                map.remove(&key);
                model.remove(&key);
            } else {
                map.insert(key, step);
                model.insert(key, step);
            }
            assert_balanced(&map);
            if step % 50 == 0 {
                versions.push((map.clone(), model.clone()));
            }
        }
        for (map, model) in &versions {
            assert!(map.iter().eq(model));
            assert!((0..400).all(|key| map.get(&key) == model.get(&key)));
        }
    }
}
