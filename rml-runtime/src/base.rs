//! The standard streams and seeded random numbers, which need nothing else of the runtime.

pub(crate) mod output;
#[cfg(rml_standalone)]
pub(crate) mod replay;
#[cfg(any(rml_standalone, feature = "proptest"))]
pub(crate) mod splitmix;
