//! The built-in types, under a binder.

use super::{Abs, Scoped, Variable, Walker};
use crate::unknown::Lvar;
use crate::value::{Array, Bytes, Extern, List, Map, More, Relation, Set, Span, Str, U8, Vector};

macro_rules! leaves {
    ($($type:ty)*) => {$(impl Scoped for $type {})*};
}

leaves!(() bool u8 U8 u16 u32 u64 i8 i16 i32 i64 f32 f64 Str Bytes Span);

impl Scoped for Variable {}
impl<T: Clone + 'static, const DEBUG: bool> Scoped for Extern<T, DEBUG> {}
// A copy of either would be another, so no binder reaches into them.
impl<T> Scoped for Lvar<T> {}
impl<T> Scoped for Array<T> {}
impl<F: Clone + 'static> Scoped for Relation<F> {}

impl<T, U> Scoped for Abs<T, U> {
    #[inline]
    fn walked(&self, walker: &mut Walker<'_>) -> Option<Self> {
        walker.abstraction(self)
    }
}

impl<T: Scoped> Scoped for Option<T> {
    fn walked(&self, walker: &mut Walker<'_>) -> Option<Self> {
        self.as_ref()?.walked(walker).map(Some)
    }
}

impl<T: Scoped> Scoped for List<T> {
    fn walked(&self, walker: &mut Walker<'_>) -> Option<Self> {
        walker.cell(self.first_cell()?, Scoped::walked).map(Self::from_cell)
    }
}

impl<T: Scoped> Scoped for Vector<T> {
    fn walked(&self, walker: &mut Walker<'_>) -> Option<Self> {
        let elements = |all: &Vec<T>, walker: &mut Walker<'_>| {
            let mut is_changed = false;
            let all = all.iter().map(|element| walker.field(element, &mut is_changed)).collect();
            is_changed.then_some(all)
        };
        walker.cell(&self.0, elements).map(Self)
    }
}

impl<K: Scoped + PartialOrd, V: Scoped> Scoped for Map<K, V> {
    fn walked(&self, walker: &mut Walker<'_>) -> Option<Self> {
        let mut is_changed = false;
        let entries = self.iter().map(|(key, value)| {
            (walker.field(key, &mut is_changed), walker.field(value, &mut is_changed))
        });
        let entries: Vec<_> =
            crate::memory::stack::ensure_stack("substitution", || entries.collect());
        is_changed.then(|| entries.into_iter().collect())
    }
}

impl<T: Scoped + PartialOrd> Scoped for Set<T> {
    fn walked(&self, walker: &mut Walker<'_>) -> Option<Self> {
        self.0.walked(walker).map(Self)
    }
}

impl<T: Scoped> Scoped for More<T> {
    fn walked(&self, walker: &mut Walker<'_>) -> Option<Self> {
        self.0.walked(walker).map(More)
    }
}

macro_rules! tuples {
    ($(($($Part:ident $index:tt)+))*) => {$(
        impl<$($Part: Scoped),+> Scoped for ($($Part),+) {
            fn walked(&self, walker: &mut Walker<'_>) -> Option<Self> {
                let mut is_changed = false;
                let parts = ($(walker.field(&self.$index, &mut is_changed)),+);
                is_changed.then_some(parts)
            }
        }
    )*};
}

crate::value::tuple::for_each_length!(tuples);
