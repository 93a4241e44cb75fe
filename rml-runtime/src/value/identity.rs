//! Whether two values are one, as far as a glance can tell.
//!
//! A `match` on a constructor is a jump through a table, unless all its arms are the same code.
//! So every field is read as a plain word here, whatever its type.

use std::mem::{ManuallyDrop, transmute_copy};
use std::ptr::NonNull;

use super::{List, Str, U8};
use crate::memory::{Count, Rc};

/// A test that implies equality, and reads no cell.
pub trait Identity: Sized {
    /// Whether `other` is a copy of this very value.
    fn is_same(&self, other: &Self) -> bool;

    /// Ends a value of which there is another copy. If there is none, it may leak.
    #[inline(always)]
    fn end_copy(self) {}
}

/// Whether `a` can stand for `b`.
#[inline(always)]
pub fn same<T: Identity>(a: &T, b: &T) -> bool {
    a.is_same(b)
}

/// A copy of `whole`, in place of one that would be built from `parts`, which are copies of its own.
#[inline(always)]
pub fn unchanged<T: Clone>(whole: &T, parts: impl Identity) -> T {
    parts.end_copy();
    whole.clone()
}

/// A field of one word.
pub trait Word {
    /// It is equal in all copies, and in no other value of the type.
    fn bits(&self) -> u64;

    /// What it owns.
    fn into_owner(self) -> Owner;
}

/// One owner of a cell of any type: its address, unless that is null or has a tag in its low bits.
pub struct Owner(Option<NonNull<Count>>);

impl Owner {
    /// Of a value without a cell.
    pub const NONE: Self = Self(None);

    /// Gives it up, but never frees the cell.
    #[inline(always)]
    pub fn end(self) {
        if let Some(count) = self.0.filter(|it| it.addr().get() & 3 == 0) {
            // SAFETY: such an address is that of a cell, which starts with its count, and which we keep alive.
            unsafe { count.as_ref() }.decrement();
        }
    }
}

macro_rules! words {
    ($($type:ident $(<$param:ident>)?: |$it:ident| $bits:expr, $owner:expr;)*) => {$(
        impl$(<$param>)? Word for $type$(<$param>)? {
            #[inline(always)]
            fn bits(&self) -> u64 {
                let $it = self;
                $bits as u64
            }

            #[inline(always)]
            fn into_owner(self) -> Owner {
                ($owner)(self)
            }
        }

        impl$(<$param>)? Identity for $type$(<$param>)? {
            #[inline(always)]
            fn is_same(&self, other: &Self) -> bool {
                self.bits() == other.bits()
            }

            #[inline(always)]
            fn end_copy(self) {
                self.into_owner().end();
            }
        }
    )*};
}

#[inline(always)]
fn nothing<T>(_: T) -> Owner {
    Owner::NONE
}

/// For the three types below, each of which is one pointer in the form that `Owner` describes.
#[inline(always)]
fn pointer<T>(value: T) -> Owner {
    const { assert!(size_of::<T>() == size_of::<usize>()) };
    // SAFETY: as said, and the value is not dropped.
    Owner(unsafe { transmute_copy(&*ManuallyDrop::new(value)) })
}

#[inline(always)]
fn address<T>(value: &T) -> usize {
    const { assert!(size_of::<T>() == size_of::<usize>()) };
    // SAFETY: as for `pointer`.
    unsafe { transmute_copy(value) }
}

words! {
    i64: |it| *it, nothing;
    u8: |it| *it, nothing;
    U8: |it| it.0, nothing;
    u16: |it| *it, nothing;
    u32: |it| *it, nothing;
    u64: |it| *it, nothing;
    i8: |it| *it, nothing;
    i16: |it| *it, nothing;
    i32: |it| *it, nothing;
    f32: |it| it.to_bits(), nothing;
    bool: |it| *it, nothing;
    f64: |it| it.to_bits(), nothing;
    Str: |it| address(it), pointer;
    Rc<T>: |it| address(it), pointer;
    List<T>: |it| address(it), pointer;
}

impl<A: Identity, B: Identity> Identity for (A, B) {
    #[inline(always)]
    fn is_same(&self, other: &Self) -> bool {
        self.0.is_same(&other.0) && self.1.is_same(&other.1)
    }

    #[inline(always)]
    fn end_copy(self) {
        self.0.end_copy();
        self.1.end_copy();
    }
}

/// Implements `Identity` for an enum, from its variants of one word and those without fields.
#[doc(hidden)]
#[macro_export]
macro_rules! __identity {
    ($type:ident $(<$($param:ident),*>)?: [$($word:ident),*], [$($empty:ident),*]) => {
        #[allow(unreachable_patterns)]
        impl$(<$($param: 'static),*>)? $crate::support::Identity for $type$(<$($param),*>)? {
            #[inline(always)]
            fn is_same(&self, other: &Self) -> bool {
                let bits = |value: &Self| match value {
                    $(Self::$word(it) => ::core::option::Option::Some($crate::support::Word::bits(it)),)*
                    $(Self::$empty => ::core::option::Option::Some(0),)*
                    _ => ::core::option::Option::None,
                };
                ::core::mem::discriminant(self) == ::core::mem::discriminant(other)
                    && bits(self).is_some_and(|own| bits(other) == ::core::option::Option::Some(own))
            }

            #[inline(always)]
            fn end_copy(self) {
                // With so few variants, LLVM inlines the destructor, which knows each one's form.
                if <[&str]>::len(&[$(::core::stringify!($word)),*]) <= 4 {
                    return;
                }
                match self {
                    $(Self::$word(it) => $crate::support::Word::into_owner(it),)*
                    other => {
                        $crate::support::discard(other);
                        $crate::support::Owner::NONE
                    }
                }
                .end()
            }
        }
    };
}
