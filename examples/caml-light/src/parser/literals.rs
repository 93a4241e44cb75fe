//! Numbers, characters and strings.

use winnow::combinator::{alt, delimited, opt, preceded};
use winnow::prelude::*;
use winnow::stream::{AsChar, Location};
use winnow::token::{any, none_of, one_of, take_while};

use super::lexer::{Text, is_in_word, is_keyword};
use super::{Parsed, fatal};
use crate::syntax::Constant;

pub fn number(input: &mut Text) -> Parsed<Constant> {
    let start = input.current_token_start();
    let in_radix = |marks: &'static [u8; 2], radix| {
        preceded(('0', one_of(marks)), digits(radix)).map(move |digits| integer(digits, radix))
    };
    let decimal = digits(10).map(|digits| integer(digits, 10));
    let number = alt((in_radix(b"xX", 16), in_radix(b"oO", 8), in_radix(b"bB", 2), float, decimal))
        .parse_next(input)?;
    // `0to` is two tokens.
    let word = input.split(|&byte| !is_in_word(byte)).next().unwrap_or_default();
    if !word.is_empty() && !is_keyword(word) {
        return fatal(start, "this number is malformed");
    }
    Ok(number)
}

fn digits<'t>(radix: u32) -> impl FnMut(&mut Text<'t>) -> Parsed<&'t [u8]> {
    let is_digit = move |byte: u8| char::from(byte).is_digit(radix);
    move |input| (one_of(is_digit), take_while(0.., (is_digit, b'_'))).take().parse_next(input)
}

/// Integers have no bound, so the radix is changed digit by digit.
fn integer(digits: &[u8], radix: u32) -> Constant {
    let values = digits.iter().filter_map(|&digit| char::from(digit).to_digit(radix));
    let mut lowest_first = Vec::new();
    if radix == 10 {
        lowest_first.extend(values.rev());
    } else {
        for mut carry in values {
            for digit in &mut lowest_first {
                carry += *digit * radix;
                (*digit, carry) = (carry % 10, carry / 10);
            }
            while carry > 0 {
                lowest_first.push(carry % 10);
                carry /= 10;
            }
        }
    }
    let significant = lowest_first.into_iter().rev().skip_while(|&digit| digit == 0);
    let text: String = significant.filter_map(|digit| char::from_digit(digit, 10)).collect();
    Constant::int(if text.is_empty() { "0" } else { &text })
}

fn float(input: &mut Text) -> Parsed<Constant> {
    let exponent = || (one_of(b"eE"), opt(one_of(b"+-")), digits(10)).void();
    (digits(10), alt((('.', opt(digits(10)), opt(exponent())).void(), exponent())))
        .take()
        .verify_map(|text| String::from_utf8_lossy(text).replace('_', "").parse().ok())
        .map(Constant::Float)
        .parse_next(input)
}

/// In backquotes as in Caml Light, or in quotes as in OCaml.
pub fn character(input: &mut Text) -> Parsed<Constant> {
    let within = |quote: u8| delimited(quote, alt((escape, none_of([quote, b'\\']))), quote);
    alt((within(b'`'), within(b'\''))).map(Constant::Char).parse_next(input)
}

pub fn string(input: &mut Text) -> Parsed<Constant> {
    let start = input.current_token_start();
    '"'.parse_next(input)?;
    let mut bytes = Vec::new();
    while opt('"').parse_next(input)?.is_none() {
        let line_break = ('\\', opt('\r'), '\n', take_while(0.., b" \t"));
        // In both dialects, a backslash that begins no escape stands for itself.
        match opt(alt((line_break.value(None), escape.map(Some), any.map(Some))))
            .parse_next(input)?
        {
            Some(byte) => bytes.extend(byte),
            None => return fatal(start, "this string never ends"),
        }
    }
    Ok(Constant::string(&bytes[..]))
}

fn escape(input: &mut Text) -> Parsed<u8> {
    let start = input.current_token_start();
    let value = |digits: &[u8], radix| {
        let values = digits.iter().filter_map(|&digit| char::from(digit).to_digit(radix));
        values.fold(0, |code, digit| code * radix + digit)
    };
    let named = alt(('n'.value(b'\n'), 'r'.value(b'\r'), 't'.value(b'\t'), 'b'.value(8)));
    let code = alt((
        alt((named, one_of(b"\\\"'` "))).map(u32::from),
        take_while(3, AsChar::is_dec_digit).map(|digits| value(digits, 10)),
        preceded('x', take_while(2, AsChar::is_hex_digit)).map(|digits| value(digits, 16)),
    ));
    u8::try_from(preceded('\\', code).parse_next(input)?)
        .or_else(|_| fatal(start, "the code of a character is at most 255"))
}
