//! The persistent set.

use super::Map;

/// `'a set`: immutable and ordered. Changed copies share most of their nodes.
///
/// ```
/// use rml_runtime::Set;
///
/// let set: Set<i64> = [3, 1, 3].into_iter().collect();
/// assert!(set.contains(&1));
/// assert_eq!(set.to_string(), "set[1, 3]");
/// ```
#[derive(PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Set<T: 'static>(pub(crate) Map<T, ()>);

impl<T> Set<T> {
    /// The empty set.
    pub const fn new() -> Self {
        Self(Map::new())
    }

    /// The number of members.
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Whether it has no member.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The members, in ascending order.
    pub fn iter(&self) -> impl Iterator<Item = &T> {
        self.0.iter().map(|(member, ())| member)
    }

    /// Whether `value` is a member.
    pub fn contains(&self, value: &T) -> bool
    where
        T: PartialOrd,
    {
        self.0.get(value).is_some()
    }
}

impl<T: Clone + PartialOrd> Set<T> {
    /// Adds a member. Clones of this set stay as they are.
    pub fn insert(&mut self, member: T) {
        self.0.insert(member, ());
    }

    /// Removes a member, if it is one. Clones of this set stay as they are.
    pub fn remove(&mut self, member: &T) {
        self.0.remove(member);
    }
}

impl<T> Clone for Set<T> {
    #[inline]
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T> Default for Set<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T: Clone + PartialOrd> FromIterator<T> for Set<T> {
    fn from_iter<I: IntoIterator<Item = T>>(members: I) -> Self {
        Self(members.into_iter().map(|member| (member, ())).collect())
    }
}
