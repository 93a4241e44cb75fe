//! Characters and strings.

use super::offset;
use crate::text::{Read, Show};
use crate::value::{Fail, List, Str};

#[inline]
pub fn char_int(c: u8) -> i64 {
    c.into()
}

#[inline]
pub fn int_char(code: i64) -> Result<u8, Fail> {
    code.try_into().map_err(|_| Fail)
}

#[inline]
fn char_string(c: u8) -> Str {
    [c].as_slice().into()
}

#[inline]
fn first_char(s: &Str) -> u8 {
    s.as_bytes().first().copied().unwrap_or(0)
}

#[inline]
pub fn string_char_int(s: &Str) -> i64 {
    first_char(s).into()
}

#[inline]
pub fn int_string_char(code: i64) -> Result<Str, Fail> {
    int_char(code).map(char_string)
}

#[inline]
pub fn string_length(s: &Str) -> i64 {
    s.len() as i64
}

pub fn string_append(a: &Str, b: &Str) -> Str {
    match (a.as_bytes(), b.as_bytes()) {
        ([], _) => b.clone(),
        (_, []) => a.clone(),
        (a, b) => Str::join(a.len() + b.len(), [a, b]),
    }
}

pub fn string_append_list(parts: &List<Str>) -> Str {
    Str::join(parts.iter().map(Str::len).sum(), parts.iter().map(Str::as_bytes))
}

#[inline]
pub fn string_equal(a: &Str, b: &Str) -> bool {
    a == b
}

#[inline]
pub fn string_compare(a: &Str, b: &Str) -> i64 {
    a.cmp(b) as i64
}

pub fn string_int(s: &Str) -> Result<i64, Fail> {
    let text = s.to_str().filter(|text| !text.starts_with('+')).ok_or(Fail)?;
    text.parse().map_err(|_| Fail)
}

pub fn string_list(s: &Str) -> List<u8> {
    s.as_bytes().iter().copied().collect()
}

pub fn list_string(chars: &List<u8>) -> Str {
    Str::join(chars.len(), chars.iter().map(std::slice::from_ref))
}

pub fn string_list_string_char(s: &Str) -> List<Str> {
    s.as_bytes().iter().copied().map(char_string).collect()
}

pub fn string_char_list_string(chars: &List<Str>) -> Str {
    chars.iter().map(first_char).collect::<Vec<_>>().as_slice().into()
}

#[inline]
fn char_at(s: &Str, offset: usize) -> Result<u8, Fail> {
    s.as_bytes().get(offset).copied().ok_or(Fail)
}

fn with_char_at(s: &Str, offset: usize, c: u8) -> Result<Str, Fail> {
    char_at(s, offset)?;
    let bytes = s.as_bytes();
    Ok(Str::join(bytes.len(), [&bytes[..offset], &[c], &bytes[offset + 1..]]))
}

#[inline]
pub fn string_nth(s: &Str, position: i64) -> Result<u8, Fail> {
    char_at(s, offset(position, 0)?)
}

#[inline]
pub fn string_nth_string_char(s: &Str, position: i64) -> Result<Str, Fail> {
    string_nth(s, position).map(char_string)
}

pub fn string_setnth(s: &Str, position: i64, c: u8) -> Result<Str, Fail> {
    with_char_at(s, offset(position, 0)?, c)
}

pub fn string_setnth_string_char(s: &Str, position: i64, c: &Str) -> Result<Str, Fail> {
    string_setnth(s, position, first_char(c))
}

#[inline]
pub fn string_get(s: &Str, position: i64) -> Result<u8, Fail> {
    char_at(s, offset(position, 1)?)
}

#[inline]
pub fn string_get_string_char(s: &Str, position: i64) -> Result<Str, Fail> {
    string_get(s, position).map(char_string)
}

pub fn string_update(s: &Str, position: i64, c: u8) -> Result<Str, Fail> {
    with_char_at(s, offset(position, 1)?, c)
}

pub fn string_update_string_char(s: &Str, position: i64, c: &Str) -> Result<Str, Fail> {
    string_update(s, position, first_char(c))
}

pub fn show<T: Show>(value: &T) -> Str {
    crate::text::show(value).into()
}

pub fn read<T: Read>(text: &Str) -> Result<T, Fail> {
    crate::text::parse(text).map_err(|_| Fail)
}
