//! Numbers as text, the parts of a float, and random numbers.

use std::cell::Cell;

use super::formatting::Format;
use super::{Exception, Outcome, count, ill_typed, string};
use crate::semantics::arithmetic::{integer, integer_text};
use crate::semantics::base::Term;

thread_local! {
    static SEED: Cell<u64> = const { Cell::new(0) };
}

pub(super) fn call(name: &str, arguments: &[&Term]) -> Outcome {
    use Term::{Float, Int, Null, Text, TupleEmpty};
    let pair = |a, b| Term::tuple_cell(a, Term::tuple_cell(b, TupleEmpty));
    Ok(match (name, arguments) {
        ("string_of_int", [n]) => string(decimal(n)?),
        ("string_of_float", [Float(x)]) => {
            let mut text = formatted(b"%.12g", "string_of_float", |it| it.float(*x))?;
            if !text.iter().any(|byte| b".e".contains(byte)) {
                text.extend(b".0");
            }
            string(text)
        }
        ("format_int", [Text(format), n]) => {
            let digits = decimal(n)?;
            string(formatted(&format.bytes(), "format_int", |it| it.integer(&digits))?)
        }
        ("format_float", [Text(format), Float(x)]) => {
            string(formatted(&format.bytes(), "format_float", |it| it.float(*x))?)
        }
        ("_padded", [Text(format), Text(s)]) => {
            string(formatted(&format.bytes(), "printf", |it| Some(it.string(&s.bytes())))?)
        }
        ("_of_decimal", [Text(s)]) => {
            integer(&s.bytes()[..].into()).or(Err(Exception::Failure("int_of_string")))?
        }
        ("float_of_string", [Text(s)]) => {
            let parsed = String::from_utf8_lossy(&s.bytes()).trim().replace('_', "").parse();
            Float(parsed.or(Err(Exception::Failure("float_of_string")))?)
        }
        ("modf", [Float(x)]) => pair(Float(x.fract()), Float(x.trunc())),
        ("ldexp", [Float(x), Int(exponent)]) => Float(scaled(*x, *exponent)),
        ("frexp", [Float(x)]) => {
            let exponent = exponent(*x);
            pair(Float(scaled(*x, -exponent)), Int(exponent))
        }
        ("init", [seed]) => {
            SEED.set(
                decimal(seed)?.bytes().fold(0, |seed, digit| scrambled(seed ^ u64::from(digit))),
            );
            Null
        }
        ("_bits", [_]) => {
            SEED.set(SEED.get().wrapping_add(GOLDEN_RATIO));
            count(scrambled(SEED.get()) >> 2)
        }
        _ => return ill_typed(),
    })
}

fn decimal(n: &Term) -> Outcome<String> {
    integer_text(n).map_or_else(|_| ill_typed(), |text| Ok(text.to_string()))
}

fn formatted(
    format: &[u8],
    caller: &'static str,
    convert: impl FnOnce(Format) -> Option<Vec<u8>>,
) -> Outcome<Vec<u8>> {
    Format::parse(format).and_then(convert).ok_or(Exception::Invalid(caller))
}

/// Times a power of two, which may itself be too large for a float.
fn scaled(x: f64, exponent: i64) -> f64 {
    let exponent = exponent.clamp(-3000, 3000) as i32;
    let third = 2f64.powi(exponent / 3);
    x * 2f64.powi(exponent % 3) * third * third * third
}

/// The power of two that leaves a fraction from a half up to one.
fn exponent(x: f64) -> i64 {
    match x.classify() {
        std::num::FpCategory::Normal => (x.abs().to_bits() >> 52) as i64 - 1022,
        std::num::FpCategory::Subnormal => exponent(scaled(x, 64)) - 64,
        _ => 0,
    }
}

/// The fraction of the golden ratio, in 64 bits. It is odd, so adding it comes to every number.
const GOLDEN_RATIO: u64 = 0x9E37_79B9_7F4A_7C15;

/// Makes each bit depend on all.
fn scrambled(bits: u64) -> u64 {
    (0..3).fold(bits, |bits, _| (bits ^ bits >> 32).wrapping_mul(GOLDEN_RATIO)).rotate_left(32)
}
