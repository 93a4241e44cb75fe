//! The operators and the built-ins that take any type of number.

use std::ops::{Add, Div, Mul, Neg, Rem, Sub};

use crate::value::{Fail, U8};

/// The value of any number, without rounding.
#[derive(Clone, Copy)]
pub enum Exact {
    Integer(i128),
    Float(f64),
}

pub trait Number: Copy + 'static {
    /// In bytes.
    const SIZE: usize;

    fn exact(self) -> Exact;
    /// As by Rust's `as`.
    fn nearest(value: Exact) -> Self;
    /// Both take `SIZE` bytes, the least significant first.
    fn load(bytes: &[u8]) -> Self;
    fn store(self, bytes: &mut [u8]);
}

pub trait Float:
    Number
    + PartialOrd
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + Rem<Output = Self>
    + Neg<Output = Self>
{
    const ZERO: Self;

    fn power(self, exponent: Self) -> Option<Self>;
}

macro_rules! numbers {
    ($kind:ident $wide:ty: $($type:ty)*) => {$(
        impl Number for $type {
            const SIZE: usize = size_of::<Self>();

            #[inline(always)]
            fn exact(self) -> Exact {
                Exact::$kind(<$wide>::from(self))
            }

            #[inline(always)]
            fn nearest(value: Exact) -> Self {
                match value {
                    Exact::Integer(integer) => integer as Self,
                    Exact::Float(float) => float as Self,
                }
            }

            #[inline(always)]
            fn load(bytes: &[u8]) -> Self {
                Self::from_le_bytes(bytes.try_into().expect("the slice has the number's size"))
            }

            #[inline(always)]
            fn store(self, bytes: &mut [u8]) {
                bytes.copy_from_slice(&self.to_le_bytes());
            }
        }
    )*};
}

numbers!(Integer i128: u16 u32 u64 i8 i16 i32 i64);
numbers!(Float f64: f32 f64);

impl Number for U8 {
    const SIZE: usize = 1;

    #[inline(always)]
    fn exact(self) -> Exact {
        Exact::Integer(self.0.into())
    }

    #[inline(always)]
    fn nearest(value: Exact) -> Self {
        match value {
            Exact::Integer(integer) => Self(integer as u8),
            Exact::Float(float) => Self(float as u8),
        }
    }

    #[inline(always)]
    fn load(bytes: &[u8]) -> Self {
        Self(bytes[0])
    }

    #[inline(always)]
    fn store(self, bytes: &mut [u8]) {
        bytes[0] = self.0;
    }
}

macro_rules! floats {
    ($($type:ty)*) => {$(
        impl Float for $type {
            const ZERO: Self = 0.0;

            #[inline]
            fn power(self, exponent: Self) -> Option<Self> {
                Some(self.powf(exponent)).filter(|power| !power.is_nan())
            }
        }
    )*};
}

floats!(f32 f64);

/// Each operation becomes a method of `Integer`, and a function that calls it. Its body is in terms
/// of Rust's own integer, which `new` makes a `Self` of.
macro_rules! integer_operations {
    ($new:ident; $types:tt; $(fn $name:ident($($operand:ident),* $(; $count:ident)?) -> $result:ty $body:block)*) => {
        pub trait Integer: Number {
            $(fn $name($($operand: Self),* $(, $count: i64)?) -> $result;)*
        }

        integer_operations!(@types $new; $types; {$(fn $name($($operand),* $(; $count)?) -> $result $body)*});
    };
    (@types $new:ident; [$($type:ty: $plain:ty),*]; $operations:tt) => {
        $(integer_operations!(@impl $new; $type: $plain; $operations);)*
    };
    (@impl $new:ident; $type:ty: $plain:ty; {$(fn $name:ident($($operand:ident),* $(; $count:ident)?) -> $result:ty $body:block)*}) => {
        impl Integer for $type {$(
            #[inline(always)]
            fn $name($($operand: Self),* $(, $count: i64)?) -> $result {
                let $new = <Self as From<$plain>>::from;
                $(let $operand = <$plain>::from($operand);)*
                $body
            }
        )*}
    };
}

integer_operations! {
    new;
    [U8: u8, u16: u16, u32: u32, u64: u64, i8: i8, i16: i16, i32: i32, i64: i64];
    fn number_add(a, b) -> Option<Self> { a.checked_add(b).map(new) }
    fn number_sub(a, b) -> Option<Self> { a.checked_sub(b).map(new) }
    fn number_mul(a, b) -> Option<Self> { a.checked_mul(b).map(new) }
    fn number_div(a, b) -> Option<Self> { a.checked_div(b).map(new) }
    fn number_mod(a, b) -> Option<Self> { (b != 0).then(|| new(a.wrapping_rem(b))) }
    fn number_neg(a) -> Option<Self> { a.checked_neg().map(new) }
    fn wrapping_add(a, b) -> Self { new(a.wrapping_add(b)) }
    fn wrapping_sub(a, b) -> Self { new(a.wrapping_sub(b)) }
    fn wrapping_mul(a, b) -> Self { new(a.wrapping_mul(b)) }
    fn bit_and(a, b) -> Self { new(a & b) }
    fn bit_or(a, b) -> Self { new(a | b) }
    fn bit_xor(a, b) -> Self { new(a ^ b) }
    fn bit_not(a) -> Self { new(!a) }
    fn shift_left(a; count) -> Option<Self> { a.checked_shl(count.try_into().ok()?).map(new) }
    fn shift_right(a; count) -> Option<Self> { a.checked_shr(count.try_into().ok()?).map(new) }
}

macro_rules! functions {
    ($bound:ident: $($name:ident($($param:ident: $type:ty),*) -> $result:ty = $body:expr;)*) => {$(
        #[inline(always)]
        pub fn $name<T: $bound>($($param: $type),*) -> $result {
            $body
        }
    )*};
}

functions! {
    Integer:
    number_add(a: T, b: T) -> Result<T, Fail> = T::number_add(a, b).ok_or(Fail);
    number_sub(a: T, b: T) -> Result<T, Fail> = T::number_sub(a, b).ok_or(Fail);
    number_mul(a: T, b: T) -> Result<T, Fail> = T::number_mul(a, b).ok_or(Fail);
    number_div(a: T, b: T) -> Result<T, Fail> = T::number_div(a, b).ok_or(Fail);
    number_mod(a: T, b: T) -> Result<T, Fail> = T::number_mod(a, b).ok_or(Fail);
    number_neg(a: T) -> Result<T, Fail> = T::number_neg(a).ok_or(Fail);
    wrapping_add(a: T, b: T) -> T = T::wrapping_add(a, b);
    wrapping_sub(a: T, b: T) -> T = T::wrapping_sub(a, b);
    wrapping_mul(a: T, b: T) -> T = T::wrapping_mul(a, b);
    bit_and(a: T, b: T) -> T = T::bit_and(a, b);
    bit_or(a: T, b: T) -> T = T::bit_or(a, b);
    bit_xor(a: T, b: T) -> T = T::bit_xor(a, b);
    bit_not(a: T) -> T = T::bit_not(a);
    shift_left(a: T, count: i64) -> Result<T, Fail> = T::shift_left(a, count).ok_or(Fail);
    shift_right(a: T, count: i64) -> Result<T, Fail> = T::shift_right(a, count).ok_or(Fail);
}

functions! {
    Float:
    float_add(a: T, b: T) -> T = a + b;
    float_sub(a: T, b: T) -> T = a - b;
    float_mul(a: T, b: T) -> T = a * b;
    float_div(a: T, b: T) -> Result<T, Fail> = (b != T::ZERO).then(|| a / b).ok_or(Fail);
    float_mod(a: T, b: T) -> Result<T, Fail> = (b != T::ZERO).then(|| a % b).ok_or(Fail);
    float_pow(a: T, b: T) -> Result<T, Fail> = a.power(b).ok_or(Fail);
    float_neg(a: T) -> T = -a;
}

functions! {
    PartialEq:
    value_eq(a: &T, b: &T) -> bool = a == b;
    value_ne(a: &T, b: &T) -> bool = a != b;
}

#[inline(always)]
pub fn cast<T: Number, U: Number>(number: T) -> U {
    U::nearest(number.exact())
}

#[inline(always)]
pub fn convert<T: Number, U: Number>(number: T) -> Result<U, Fail> {
    let converted = U::nearest(number.exact());
    let is_same = match (number.exact(), converted.exact()) {
        (Exact::Integer(a), Exact::Integer(b)) => a == b,
        (Exact::Float(a), Exact::Float(b)) => a == b || a.is_nan(),
        (Exact::Integer(integer), Exact::Float(float))
        | (Exact::Float(float), Exact::Integer(integer)) => {
            float.fract() == 0.0 && float as i128 == integer
        }
    };
    if is_same { Ok(converted) } else { Err(Fail) }
}
