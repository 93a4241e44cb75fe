//! The values of literals.

use std::ops::Range;
use std::rc::Rc;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Literal {
    Bool(bool),
    /// Of any integer type.
    Int(i128),
    /// The bits of an `f64`, so that literals can be compared and hashed.
    Real(u64),
    Char(u8),
    String(Rc<[u8]>),
}

pub fn number(text: &str) -> Result<Literal, &'static str> {
    let text = text.replace('~', "-").replace('_', "");
    let integer = if text.contains("0x") {
        i128::from_str_radix(&text.replacen("0x", "", 1), 16)
    } else if text.contains(['.', 'e', 'E']) {
        let real = text.parse::<f64>().ok().filter(|real| real.is_finite());
        return real.map(|real| Literal::Real(real.to_bits())).ok_or("this real is too large");
    } else {
        text.parse()
    };
    let fits = |int: &i128| (i64::MIN.into()..=u64::MAX.into()).contains(int);
    integer.ok().filter(fits).map(Literal::Int).ok_or("this integer does not fit in 64 bits")
}

/// The bytes meant by a string with its quotes, or where its first bad escape is.
pub fn string(quoted: &str) -> Result<Vec<u8>, Range<usize>> {
    let text = &quoted.as_bytes()[..quoted.len() - 1];
    let (mut bytes, mut at) = (Vec::new(), 1);
    while at < text.len() {
        if text[at] != b'\\' {
            bytes.push(text[at]);
        } else if let Some(gap) = gap_length(&text[at + 1..]) {
            at += gap;
        } else {
            let next = quoted[at + 1..].chars().next().map_or(0, char::len_utf8);
            let (byte, length) = escape(&text[at + 1..]).ok_or(at..at + 1 + next)?;
            bytes.push(byte);
            at += length;
        }
        at += 1;
    }
    Ok(bytes)
}

/// After a backslash: the length of white space and the backslash that ends it.
pub fn gap_length(rest: &[u8]) -> Option<usize> {
    let blanks = rest.iter().position(|byte| !matches!(byte, b' ' | b'\t'..=b'\x0c'))?;
    (blanks > 0 && rest[blanks] == b'\\').then_some(blanks + 1)
}

fn escape(rest: &[u8]) -> Option<(u8, usize)> {
    Some(match *rest {
        [b'^', b'?', ..] => (127, 2),
        [b'^', control @ b'@'..=b'_', ..] => (control - b'@', 2),
        [b'0'..=b'9', ..] => (std::str::from_utf8(rest.get(..3)?).ok()?.parse().ok()?, 3),
        [same @ (b'\\' | b'"'), ..] => (same, 1),
        [letter, ..] => (7 + b"abtnvfr".iter().position(|&named| named == letter)? as u8, 1),
        [] => return None,
    })
}
