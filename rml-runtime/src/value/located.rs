//! The nodes of a `located datatype` that carry a span.

use super::span::{Span, Spanned};
use crate::memory::{Count, Rc};

/// What the variant `Located` of such an enum holds: a span, and a node that has none.
///
/// The enum's own `at`, `span` and `bare` make one and look through it.
pub struct Located<T: 'static>(Rc<(Span, T)>);

impl<T> Clone for Located<T> {
    #[inline]
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T> Located<T> {
    /// The span.
    #[inline]
    pub fn span(&self) -> Span {
        self.0.0
    }

    /// The node, which is never this variant again.
    #[inline]
    pub fn node(&self) -> &T {
        &self.0.1
    }

    pub(crate) fn count(&self) -> &Count {
        Rc::count(&self.0)
    }

    #[inline]
    pub(crate) fn node_mut(&mut self) -> &mut T
    where
        T: Clone,
    {
        &mut Rc::make_mut(&mut self.0).1
    }
}

/// The enum of a `located datatype`.
pub trait Locate: Spanned + Clone + 'static {
    #[doc(hidden)]
    fn from_located(located: Located<Self>) -> Self;

    #[doc(hidden)]
    fn as_located(&self) -> Option<&Located<Self>>;

    #[doc(hidden)]
    fn as_located_mut(&mut self) -> Option<&mut Located<Self>>;

    /// An unknown takes no span, so that following one never has to look through any.
    #[doc(hidden)]
    fn is_unknown(&self) -> bool {
        false
    }
}

/// `node` with this span in place of any that it has; without a span, `node` as it is.
#[inline]
pub fn with_span<T: Locate>(node: T, span: Option<Span>) -> T {
    let Some(span) = span.filter(|_| !node.is_unknown()) else { return node };
    T::from_located(Located(Rc::new((span, without_span(node)))))
}

/// The node itself, if it is under a span.
#[inline]
pub fn without_span<T: Locate>(node: T) -> T {
    node.as_located().map(|located| located.node().clone()).unwrap_or(node)
}
