//! What generated code says about its datatypes and dynamics. Without the feature it expands to nothing.

use crate::binder::{Abs, Scoped, Sort};
use crate::value::{Bytes, List, Map, Set, Str, U8, Vector};

/// Lists the variants of an enum that can be generated.
#[doc(hidden)]
#[macro_export]
macro_rules! __variants {
    ($type:ident $(<$($param:ident $(: $($bound:path)|+)?),+>)? $(= $($variant:ident)|+)?) => {
        impl$(<$($param: $crate::support::Describe $($(+ $bound)+)?),+>)? $crate::support::Describe
            for $type$(<$($param),+>)?
        {
            #[inline]
            fn symbol(grammar: &mut $crate::support::Grammar) -> $crate::support::Symbol {
                grammar.of::<Self>(|_grammar, _ty| {$($(
                    _grammar.variant::<Self, _>(_ty, ::core::stringify!($variant), Self::$variant);
                )+)?})
            }
        }
    };
}

/// Likewise, for an enum that has a finite value and so gets a strategy.
#[doc(hidden)]
#[macro_export]
macro_rules! __arbitrary {
    ($type:ident $(<$($param:ident $(: $($bound:path)|+)?),+>)? = $($variant:ident)|+) => {
        $crate::__variants!($type $(<$($param $(: $($bound)|+)?),+>)? = $($variant)|+);
        $crate::__strategy!($type $(<$($param $(: $($bound)|+)?),+>)?);
    };
}

#[doc(hidden)]
#[macro_export]
macro_rules! __strategy {
    ($type:ident $(<$($param:ident $(: $($bound:path)|+)?),+>)?) => {
        impl$(<$($param: $crate::support::Describe + $crate::Show $($(+ $bound)+)?),+>)?
            $crate::support::Arbitrary for $type$(<$($param),+>)?
        {
            type Parameters = ();
            type Strategy = $crate::Terms<Self>;

            #[inline]
            fn arbitrary_with((): ()) -> $crate::Terms<Self> {
                $crate::support::all_values()
            }
        }
    };
}

/// The strategy for a dynamic: its test, its patterns, and those of the dynamics that it names.
#[doc(hidden)]
#[macro_export]
macro_rules! __members {
    (
        $function:ident $([$($generics:tt)+])?: $type:ty, $test:expr,
        $($dynamic:literal = $($pattern:tt)|+),+
    ) => {
        /// A proptest strategy for the members of the dynamic that it is named after.
        #[inline]
        pub fn $function$(<$($generics)+>)?() -> $crate::Terms<$type>
        where
            $type: $crate::support::Describe,
        {
            let dynamics = [$($crate::support::Dynamic {
                name: $dynamic,
                alternatives: ::std::vec![$($crate::__pattern!($pattern)),+],
            }),+];
            $crate::support::all_members::<$type>(&dynamics, $test)
        }
    };
}

#[doc(hidden)]
#[macro_export]
macro_rules! __pattern {
    (_) => { $crate::support::Pattern::Any };
    (($name:ident $($field:tt)*)) => {
        $crate::support::Pattern::Case(
            ::core::stringify!($name),
            ::std::vec![$($crate::__pattern!($field)),*],
        )
    };
    ([$value:expr]) => { $crate::support::Pattern::Literal(|| ::std::boxed::Box::new($value)) };
    ($dynamic:literal) => { $crate::support::Pattern::Dynamic($dynamic) };
}

__strategy!(Str);
__strategy!(U8);
__strategy!(Bytes);
__strategy!(Set<T: PartialOrd>);
__strategy!(List<T>);
__strategy!(Vector<T>);
__strategy!(Map<K: PartialOrd, V>);
__strategy!(Abs<T: Sort, U: Scoped>);
