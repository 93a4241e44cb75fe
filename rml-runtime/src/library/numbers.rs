//! Booleans, integers and reals.

use crate::value::{Fail, Str};

#[inline(always)]
pub fn bool_and(a: bool, b: bool) -> bool {
    a & b
}

#[inline(always)]
pub fn bool_or(a: bool, b: bool) -> bool {
    a | b
}

#[inline(always)]
pub fn bool_not(a: bool) -> bool {
    !a
}

#[inline]
pub fn if_exp<T: Clone>(condition: bool, yes: &T, no: &T) -> T {
    if condition { yes.clone() } else { no.clone() }
}

#[inline(always)]
pub fn int_add(a: i64, b: i64) -> Result<i64, Fail> {
    a.checked_add(b).ok_or(Fail)
}

#[inline(always)]
pub fn int_sub(a: i64, b: i64) -> Result<i64, Fail> {
    a.checked_sub(b).ok_or(Fail)
}

#[inline(always)]
pub fn int_mul(a: i64, b: i64) -> Result<i64, Fail> {
    a.checked_mul(b).ok_or(Fail)
}

#[inline(always)]
pub fn int_div(a: i64, b: i64) -> Result<i64, Fail> {
    a.checked_div(b).ok_or(Fail)
}

#[inline(always)]
pub fn int_mod(a: i64, b: i64) -> Result<i64, Fail> {
    if b == 0 { Err(Fail) } else { Ok(a.wrapping_rem(b)) }
}

#[inline(always)]
pub fn int_abs(a: i64) -> Result<i64, Fail> {
    a.checked_abs().ok_or(Fail)
}

#[inline(always)]
pub fn int_neg(a: i64) -> Result<i64, Fail> {
    a.checked_neg().ok_or(Fail)
}

#[inline(always)]
pub fn int_max(a: i64, b: i64) -> i64 {
    a.max(b)
}

#[inline(always)]
pub fn int_min(a: i64, b: i64) -> i64 {
    a.min(b)
}

#[inline(always)]
pub fn int_real(a: i64) -> f64 {
    a as f64
}

pub fn int_string(a: i64) -> Str {
    let mut text = [b'-'; 20];
    let (mut start, mut rest) = (text.len(), a.unsigned_abs());
    loop {
        start -= 1;
        text[start] = b'0' + (rest % 10) as u8;
        rest /= 10;
        if rest == 0 {
            return text[start - usize::from(a < 0)..].into();
        }
    }
}

#[inline(always)]
pub fn real_add(a: f64, b: f64) -> f64 {
    a + b
}

#[inline(always)]
pub fn real_sub(a: f64, b: f64) -> f64 {
    a - b
}

#[inline(always)]
pub fn real_mul(a: f64, b: f64) -> f64 {
    a * b
}

#[inline]
pub fn real_div(a: f64, b: f64) -> Result<f64, Fail> {
    if b == 0.0 { Err(Fail) } else { Ok(a / b) }
}

#[inline]
pub fn real_mod(a: f64, b: f64) -> Result<f64, Fail> {
    if b == 0.0 { Err(Fail) } else { Ok(a % b) }
}

#[inline]
pub fn real_pow(a: f64, b: f64) -> Result<f64, Fail> {
    Some(a.powf(b)).filter(|power| !power.is_nan()).ok_or(Fail)
}

#[inline]
pub fn real_max(a: f64, b: f64) -> f64 {
    if b > a { b } else { a }
}

#[inline]
pub fn real_min(a: f64, b: f64) -> f64 {
    if b < a { b } else { a }
}

#[inline]
pub fn real_neg(a: f64) -> f64 {
    -a
}

#[inline]
pub fn real_sqrt(a: f64) -> Result<f64, Fail> {
    if a < 0.0 { Err(Fail) } else { Ok(a.sqrt()) }
}

#[inline]
pub fn real_ln(a: f64) -> Result<f64, Fail> {
    if a <= 0.0 { Err(Fail) } else { Ok(a.ln()) }
}

#[inline]
pub fn real_atan2(y: f64, x: f64) -> f64 {
    y.atan2(x)
}

macro_rules! comparisons {
    ($($int:ident $real:ident $operator:tt),*) => {$(
        #[inline]
        pub fn $int(a: i64, b: i64) -> bool {
            a $operator b
        }

        #[inline]
        pub fn $real(a: f64, b: f64) -> bool {
            a $operator b
        }
    )*};
}

comparisons! {
    int_lt real_lt <, int_le real_le <=, int_eq real_eq ==,
    int_ne real_ne !=, int_ge real_ge >=, int_gt real_gt >
}

macro_rules! real_methods {
    ($($name:ident $method:ident),*) => {$(
        #[inline]
        pub fn $name(a: f64) -> f64 {
            a.$method()
        }
    )*};
}

real_methods! {
    real_abs abs, real_floor floor, real_log ln, real_log10 log10, real_exp exp,
    real_sin sin, real_cos cos, real_asin asin, real_acos acos, real_atan atan,
    real_sinh sinh, real_cosh cosh, real_tanh tanh
}

#[inline]
pub fn real_int(a: f64) -> Result<i64, Fail> {
    let bound = -(i64::MIN as f64);
    if (-bound..bound).contains(&a) { Ok(a as i64) } else { Err(Fail) }
}

/// C's `%.15g`, with `.0` after a whole number.
pub fn real_string(a: f64) -> Str {
    if !a.is_finite() {
        let sign = if a.is_sign_negative() { "-" } else { "" };
        return format!("{sign}{}", if a.is_nan() { "nan" } else { "inf" }).into();
    }
    let scientific = format!("{a:.14e}");
    let (digits, exponent) = scientific.split_once('e').expect("the format has an exponent");
    let exponent: i32 = exponent.parse().expect("an exponent is an integer");
    if !(-4..=14).contains(&exponent) {
        let digits = digits.trim_end_matches('0').trim_end_matches('.');
        return format!("{digits}e{exponent:+03}").into();
    }
    let fixed = format!("{a:.*}", (14 - exponent) as usize);
    let (whole, fraction) = fixed.split_once('.').unwrap_or((&fixed, ""));
    format!("{whole}.{:0<1}", fraction.trim_end_matches('0')).into()
}
