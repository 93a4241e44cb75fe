//! The built-in types, as parts of terms with unknowns.

use super::{Lvar, Resolver, Search, Unifier, Unify};
use crate::value::{Array, Bytes, Extern, List, Map, More, Relation, Set, Span, Str, U8, Vector};

macro_rules! leaves {
    ($($type:ty)*) => {$(impl Unify for $type {})*};
}

leaves!(() bool u8 U8 u16 u32 u64 i8 i16 i32 i64 f32 f64 Str Bytes Span);

impl<T: Clone + PartialEq + 'static, const DEBUG: bool> Unify for Extern<T, DEBUG> {}
impl<T> Unify for Lvar<T> {}
impl<T: Clone + PartialEq> Unify for Set<T> {}
impl<F: 'static> Unify for Relation<F> where Self: Clone + PartialEq {}

fn unify_all<'a, T: Unify>(
    left: impl Iterator<Item = &'a T>,
    mut right: impl Iterator<Item = &'a T>,
    unifier: &mut Unifier,
) -> bool {
    { left }.all(|left| right.next().is_some_and(|right| left.unify(right, unifier)))
        && right.next().is_none()
}

fn resolve_all<'a, T: Unify, All: FromIterator<T>>(
    elements: impl Iterator<Item = &'a T>,
    resolver: &mut Resolver,
) -> Option<All> {
    let mut is_changed = false;
    let all = elements.map(|element| resolver.field(element, &mut is_changed)).collect();
    is_changed.then_some(all)
}

impl<T: Unify> Unify for Option<T> {
    fn unify(&self, other: &Self, unifier: &mut Unifier) -> bool {
        unify_all(self.iter(), other.iter(), unifier)
    }

    fn mentions(&self, search: &mut Search) -> bool {
        self.iter().any(|value| value.mentions(search))
    }

    fn resolved(&self, resolver: &mut Resolver) -> Option<Self> {
        self.as_ref()?.resolved(resolver).map(Some)
    }
}

/// Each cell is a place of its own, since environments share their tails.
impl<T: Unify> Unify for List<T> {
    fn unify(&self, other: &Self, unifier: &mut Unifier) -> bool {
        match (self.split(), other.split()) {
            (Some(left), Some(right)) => unifier.places(left, right, Unify::unify),
            (left, right) => left.is_none() && right.is_none(),
        }
    }

    fn mentions(&self, search: &mut Search) -> bool {
        self.split().is_some_and(|cell| search.place(cell, Unify::mentions))
    }

    fn resolved(&self, resolver: &mut Resolver) -> Option<Self> {
        resolver.place(self.split()?, |cell, resolver| {
            cell.resolved(resolver).map(|(head, tail)| Self::cons(head, tail))
        })
    }
}

impl<T: Unify> Unify for Vector<T> {
    fn unify(&self, other: &Self, unifier: &mut Unifier) -> bool {
        unifier.cells(&self.0, &other.0, |left, right, unifier| {
            unify_all(left.iter(), right.iter(), unifier)
        })
    }

    fn mentions(&self, search: &mut Search) -> bool {
        search.cell(&self.0, |all, search| all.iter().any(|element| element.mentions(search)))
    }

    fn resolved(&self, resolver: &mut Resolver) -> Option<Self> {
        resolver.cell(&self.0, |all, resolver| resolve_all(all.iter(), resolver)).map(Self)
    }
}

/// Resolving leaves an array alone, since a copy would be another array.
impl<T: Unify> Unify for Array<T> {
    fn unify(&self, other: &Self, unifier: &mut Unifier) -> bool {
        unifier.cells(&self.0, &other.0, |left, right, unifier| {
            unify_all(left.borrow().iter(), right.borrow().iter(), unifier)
        })
    }

    fn mentions(&self, search: &mut Search) -> bool {
        search.cell(&self.0, |all, search| all.borrow().iter().any(|it| it.mentions(search)))
    }
}

/// A key has an order, so it holds no unknown.
impl<K: Clone + PartialOrd, V: Unify> Unify for Map<K, V> {
    fn unify(&self, other: &Self, unifier: &mut Unifier) -> bool {
        let mut pairs = self.iter().zip(other);
        self.len() == other.len()
            && crate::memory::stack::ensure_stack("=", || {
                pairs.all(|(left, right)| left.0 == right.0 && left.1.unify(right.1, unifier))
            })
    }

    fn mentions(&self, search: &mut Search) -> bool {
        self.iter().any(|(_, value)| search.place(value, V::mentions))
    }

    fn resolved(&self, resolver: &mut Resolver) -> Option<Self> {
        let mut changed = None;
        for (key, value) in self {
            if let Some(value) = resolver.place(value, V::resolved) {
                changed.get_or_insert_with(|| self.clone()).insert(key.clone(), value);
            }
        }
        changed
    }
}

impl<T: Unify> Unify for More<T> {
    fn unify(&self, other: &Self, unifier: &mut Unifier) -> bool {
        self.0.unify(&other.0, unifier)
    }

    fn mentions(&self, search: &mut Search) -> bool {
        self.0.mentions(search)
    }

    fn resolved(&self, resolver: &mut Resolver) -> Option<Self> {
        self.0.resolved(resolver).map(More)
    }
}

macro_rules! tuples {
    ($(($($Part:ident $index:tt)+))*) => {$(
        impl<$($Part: Unify),+> Unify for ($($Part),+) {
            fn unify(&self, other: &Self, unifier: &mut Unifier) -> bool {
                $(self.$index.unify(&other.$index, unifier))&&+
            }

            fn mentions(&self, search: &mut Search) -> bool {
                $(self.$index.mentions(search))||+
            }

            fn resolved(&self, resolver: &mut Resolver) -> Option<Self> {
                let mut is_changed = false;
                let parts = ($(resolver.field(&self.$index, &mut is_changed)),+);
                is_changed.then_some(parts)
            }
        }
    )*};
}

crate::value::tuple::for_each_length!(tuples);
