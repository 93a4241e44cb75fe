//! Whether two values are one, as far as a glance can tell.

use super::{List, Str, U8};
use crate::memory::Rc;

/// A test that implies equality, and reads no cell.
pub trait Identity {
    /// Whether `other` is a copy of this very value.
    fn is_same(&self, other: &Self) -> bool;
}

/// Whether `a` can stand for `b`.
#[inline(always)]
pub fn same<T: Identity>(a: &T, b: &T) -> bool {
    a.is_same(b)
}

macro_rules! identities {
    ($($type:ident $(<$param:ident>)?: |$a:ident, $b:ident| $test:expr;)*) => {$(
        impl$(<$param>)? Identity for $type$(<$param>)? {
            #[inline(always)]
            fn is_same(&self, other: &Self) -> bool {
                let ($a, $b) = (self, other);
                $test
            }
        }
    )*};
}

identities! {
    i64: |a, b| a == b;
    u8: |a, b| a == b;
    U8: |a, b| a == b;
    u16: |a, b| a == b;
    u32: |a, b| a == b;
    u64: |a, b| a == b;
    i8: |a, b| a == b;
    i16: |a, b| a == b;
    i32: |a, b| a == b;
    f32: |a, b| a.to_bits() == b.to_bits();
    bool: |a, b| a == b;
    f64: |a, b| a.to_bits() == b.to_bits();
    Str: |a, b| a.word() == b.word();
    Rc<T>: |a, b| Rc::ptr_eq(a, b);
    List<T>: |a, b| a.split().map(std::ptr::from_ref) == b.split().map(std::ptr::from_ref);
}
