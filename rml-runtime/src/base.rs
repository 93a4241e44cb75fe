//! Standard output and seeded random numbers, which need nothing else of the runtime.

pub(crate) mod output;
#[cfg(any(rml_standalone, feature = "proptest"))]
pub(crate) mod splitmix;
