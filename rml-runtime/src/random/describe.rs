//! The built-in types, as a grammar sees them.

use super::grammar::{Form, Grammar, Symbol, Value};
use crate::binder::{Abs, Scoped, Sort};
use crate::library::{cast, list_bytes, list_set};
use crate::memory::Rc;
use crate::value::{Bytes, List, Map, More, Set, Str, U8, Vector};

/// So few that a variable often meets its binder.
const NAMES: [&str; 3] = ["x", "y", "z"];
const CHARS: [u8; 10] = *b"abA0 \n\"\\\0\xff";
/// All are finite, so that a term equals itself and its text can be read.
const REALS: [f64; 10] =
    [0.0, 1.0, -1.0, 2.0, 0.5, 0.1, -0.0, f64::MAX, f64::MIN, f64::MIN_POSITIVE];

/// A type whose values can be generated.
pub trait Describe: Clone + 'static {
    /// Adds the type to the grammar, unless it is there.
    fn symbol(grammar: &mut Grammar) -> Symbol;

    /// Takes what the grammar has built for that symbol.
    #[inline]
    fn from_value(value: Value) -> Self {
        *value.downcast().expect("a tree is built at its own type")
    }
}

/// A `T`, or a function from `Fields` to one. So the name of a variant tells all about it.
pub trait Builder<T, Fields>: 'static {
    fn fields(&self, grammar: &mut Grammar) -> Vec<Symbol>;
    fn build(&self, fields: Vec<Value>) -> T;
}

impl<T: Clone + 'static> Builder<T, ()> for T {
    fn fields(&self, _: &mut Grammar) -> Vec<Symbol> {
        Vec::new()
    }

    fn build(&self, _: Vec<Value>) -> T {
        self.clone()
    }
}

macro_rules! arities {
    () => {};
    ($first:ident $($rest:ident)*) => {
        arities!(@ $first $($rest)*);
        arities!($($rest)*);
    };
    (@ $($field:ident)+) => {
        impl<T, Function, $($field: Describe),+> Builder<T, ($($field,)+)> for Function
        where
            Function: Fn($($field),+) -> T + 'static,
        {
            fn fields(&self, grammar: &mut Grammar) -> Vec<Symbol> {
                vec![$($field::symbol(grammar)),+]
            }

            fn build(&self, fields: Vec<Value>) -> T {
                let mut fields = fields.into_iter();
                self($($field::from_value(fields.next().expect("a value for each field"))),+)
            }
        }

        impl<$($field: Describe),+> Describe for ($($field,)+) {
            #[allow(non_snake_case)]
            fn symbol(grammar: &mut Grammar) -> Symbol {
                grammar.of::<Self>(|grammar, ty| {
                    grammar.plain::<Self, _>(ty, "Tuple", 0, |$($field: $field),+| ($($field,)+));
                })
            }
        }
    };
}

arities!(A B C D E F G H I J K L);

macro_rules! scalars {
    ($($type:ty: $name:literal, $values:expr;)*) => {$(
        impl Describe for $type {
            fn symbol(grammar: &mut Grammar) -> Symbol {
                grammar.of::<Self>(|grammar, ty| {
                    for value in $values {
                        grammar.plain::<Self, ()>(ty, $name, 0, value);
                    }
                })
            }
        }
    )*};
}

scalars! {
    (): "Tuple", [()];
    bool: "", [false, true];
    u8: "", CHARS;
    f64: "", REALS;
    f32: "", REALS.map(|real| (real as f32).clamp(f32::MIN, f32::MAX));
    Str: "", NAMES.map(Str::from);
}

impl Describe for i64 {
    fn symbol(grammar: &mut Grammar) -> Symbol {
        grammar.of::<Self>(|grammar, ty| grammar.add(ty, "", 0, Form::Int, Vec::new()))
    }
}

/// A narrower integer has the low bits of an `int`, so small ones and the extremes stay likely.
macro_rules! words {
    ($($type:ty)*) => {$(
        impl Describe for $type {
            fn symbol(grammar: &mut Grammar) -> Symbol {
                grammar.of::<Self>(|grammar, ty| grammar.plain::<Self, (i64,)>(ty, "", 0, cast))
            }
        }
    )*};
}

words!(U8 u16 u32 u64 i8 i16 i32);

impl Describe for Bytes {
    fn symbol(grammar: &mut Grammar) -> Symbol {
        grammar.of::<Self>(|grammar, ty| {
            grammar.plain::<Self, _>(ty, "", 0, |list: List<U8>| list_bytes(&list));
        })
    }
}

impl<T: Describe + PartialOrd> Describe for Set<T> {
    fn symbol(grammar: &mut Grammar) -> Symbol {
        grammar.of::<Self>(|grammar, ty| {
            grammar.plain::<Self, _>(ty, "", 0, |list: List<T>| list_set(&list));
        })
    }
}

impl<T: Describe> Describe for Rc<T> {
    fn symbol(grammar: &mut Grammar) -> Symbol {
        T::symbol(grammar)
    }

    fn from_value(value: Value) -> Self {
        Self::new(T::from_value(value))
    }
}

impl<T: Describe> Describe for More<T> {
    fn symbol(grammar: &mut Grammar) -> Symbol {
        T::symbol(grammar)
    }

    fn from_value(value: Value) -> Self {
        Self(T::from_value(value))
    }
}

impl<T: Describe> Describe for Option<T> {
    fn symbol(grammar: &mut Grammar) -> Symbol {
        grammar.of::<Self>(|grammar, ty| {
            grammar.plain::<Self, ()>(ty, "None", 0, None);
            grammar.plain::<Self, (T,)>(ty, "Some", 1, Some);
        })
    }
}

impl<T: Describe> Describe for List<T> {
    fn symbol(grammar: &mut Grammar) -> Symbol {
        grammar.of::<Self>(|grammar, ty| {
            grammar.plain::<Self, ()>(ty, "Nil", 0, Self::default());
            grammar.plain::<Self, (T, Self)>(ty, "Cons", 1, Self::cons);
        })
    }
}

impl<T: Describe> Describe for Vector<T> {
    fn symbol(grammar: &mut Grammar) -> Symbol {
        grammar.of::<Self>(|grammar, ty| {
            let collect = |list: List<T>| list.iter().cloned().collect::<Self>();
            grammar.plain::<Self, _>(ty, "", 0, collect);
        })
    }
}

impl<K: Describe + PartialOrd, V: Describe> Describe for Map<K, V> {
    fn symbol(grammar: &mut Grammar) -> Symbol {
        grammar.of::<Self>(|grammar, ty| {
            let collect = |list: List<(K, V)>| list.iter().cloned().collect::<Self>();
            grammar.plain::<Self, _>(ty, "", 0, collect);
        })
    }
}

impl<T: Describe + Sort, U: Describe + Scoped> Describe for Abs<T, U> {
    fn symbol(grammar: &mut Grammar) -> Symbol {
        grammar.of::<Self>(|grammar, ty| {
            let (sort, body) = (T::symbol(grammar), U::symbol(grammar));
            grammar.variables(sort, |variable| Box::new(T::from_bound(variable)));
            let form = Form::Binder {
                sort,
                close: |variable, body| Box::new(Self::close(variable, U::from_value(body))),
            };
            grammar.add(ty, "Abs", 0, form, vec![body]);
        })
    }
}
