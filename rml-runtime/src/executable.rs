//! Executables.

#[cfg(rml_standalone)]
pub(crate) mod program;
#[cfg(rml_standalone)]
pub(crate) mod query;
#[cfg(feature = "sources")]
pub(crate) mod sources;
#[cfg(rml_standalone)]
pub(crate) mod stepper;
