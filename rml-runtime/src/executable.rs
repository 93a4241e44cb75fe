//! What only the executables of the `rml` command use: the entry points of `rml build`, `rml step`
//! and `rml query`, and the source from which the command compiles this crate for them.
//!
//! That build has `--cfg rml_standalone`, and depends on no other crate. A user's crate compiles
//! none of this layer.

#[cfg(rml_standalone)]
mod handover;
#[cfg(rml_standalone)]
pub(crate) mod program;
#[cfg(rml_standalone)]
pub(crate) mod query;
#[cfg(rml_standalone)]
mod snippet;
#[cfg(feature = "sources")]
pub(crate) mod sources;
#[cfg(rml_standalone)]
pub(crate) mod stepper;
