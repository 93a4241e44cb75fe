//! The built-ins on places in the source.

pub use crate::value::located::{with_span, without_span};
use crate::value::{Fail, Span, Spanned};

#[inline]
pub fn span_of<T: Spanned>(node: &T) -> Result<Span, Fail> {
    node.span().ok_or(Fail)
}

#[inline]
pub fn span_range(span: &Span) -> (i64, i64) {
    let bytes = span.range();
    (bytes.start as i64, bytes.end as i64)
}

#[inline]
pub fn place<T: Spanned>(node: &T) -> Option<Span> {
    node.span()
}
