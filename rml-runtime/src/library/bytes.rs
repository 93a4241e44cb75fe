//! Blocks of bytes.

use std::ops::Range;

use super::collections::repeated;
use super::{Number, in_place, offset};
use crate::value::{Bytes, Fail, List, U8};

/// The positions of `length` bytes from `start` on, if the block has them.
#[inline(always)]
pub(super) fn range(bytes: &Bytes, start: i64, length: usize) -> Result<Range<usize>, Fail> {
    let start = offset(start, 0)?;
    let end = start.checked_add(length).filter(|&end| end <= bytes.len());
    Ok(start..end.ok_or(Fail)?)
}

pub fn bytes_empty() -> Bytes {
    Bytes::default()
}

pub fn bytes_create(length: i64, byte: U8) -> Result<Bytes, Fail> {
    repeated(length, byte.0).map(Bytes::from)
}

#[inline]
pub fn bytes_length(bytes: &Bytes) -> i64 {
    bytes.len() as i64
}

pub fn bytes_slice(bytes: &Bytes, start: i64, length: i64) -> Result<Bytes, Fail> {
    Ok(bytes[range(bytes, start, offset(length, 0)?)?].into())
}

#[inline(always)]
pub fn bytes_load<T: Number>(bytes: &Bytes, start: i64) -> Result<T, Fail> {
    Ok(T::load(&bytes[range(bytes, start, T::SIZE)?]))
}

#[inline(always)]
pub fn bytes_can_store<T: Number>(bytes: &Bytes, start: i64, _number: T) -> Result<(), Fail> {
    range(bytes, start, T::SIZE).map(drop)
}

#[inline]
pub fn bytes_do_store<T: Number>(mut bytes: Bytes, start: i64, number: T) -> Bytes {
    in_place::bytes_do_store(&mut bytes, start, number);
    bytes
}

#[inline]
pub fn bytes_store<T: Number>(bytes: Bytes, start: i64, number: T) -> Result<Bytes, Fail> {
    bytes_can_store(&bytes, start, number).map(|()| bytes_do_store(bytes, start, number))
}

#[inline]
pub fn bytes_can_write(bytes: &Bytes, start: i64, source: &Bytes) -> Result<(), Fail> {
    range(bytes, start, source.len()).map(drop)
}

pub fn bytes_do_write(mut bytes: Bytes, start: i64, source: Bytes) -> Bytes {
    in_place::bytes_do_write(&mut bytes, start, source);
    bytes
}

pub fn bytes_write(bytes: Bytes, start: i64, source: Bytes) -> Result<Bytes, Fail> {
    bytes_can_write(&bytes, start, &source).map(|()| bytes_do_write(bytes, start, source))
}

/// Fails where the system has no room for that many.
pub fn bytes_grow(mut bytes: Bytes, count: i64, byte: U8) -> Result<Bytes, Fail> {
    let (count, block) = (offset(count, 0)?, bytes.0.make_mut());
    block.try_reserve(count).map_err(|_| Fail)?;
    block.resize(block.len() + count, byte.0);
    Ok(bytes)
}

pub fn bytes_list(bytes: &Bytes) -> List<U8> {
    bytes.iter().copied().map(U8).collect()
}

pub fn list_bytes(list: &List<U8>) -> Bytes {
    list.iter().map(|byte| byte.0).collect()
}
