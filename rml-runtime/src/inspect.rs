//! Why a call failed, how it succeeded, and which rules were used.
//!
//! This sees only rules that were compiled for it: by `#![inspect]` in the macro, or by
//! `Build::inspect`.
//!
//! ```
//! # #[cfg(feature = "macros")] {
//! use rml_runtime::inspect::Inspector;
//!
//! rml_runtime::rml! {
//!     #![inspect]
//!     datatype nat = Z | S of nat
//!     relation even =
//!       axiom zero: even Z
//!       rule  two: even n --- even S(S n)
//!     end
//! }
//!
//! let three: Nat = "S(S(S Z))".parse().unwrap();
//! let error = Inspector::new().explain(|| even(&three)).unwrap_err();
//! assert!(error.to_string().contains("even(S(Z))"));
//! # }
//! ```

// Each group uses only those above it, and no two files use each other.

// The program, and how much of it has run.
mod coverage;
pub(crate) mod table;

// The records, which never change once they are made, and their text.
mod abbreviations;
pub(crate) mod call;
pub(crate) mod derivation;
mod error;
mod event;
mod explanation;
mod failure;
mod value;

// The stack of open calls, from which records are made.
mod frame;
mod recorder;

// The two ways in: from Rust, and from the rules. Recording changes no result.
mod inspector;
mod marks;
pub(crate) mod raising;

pub use call::Call;
pub use coverage::Coverage;
pub use derivation::Derivation;
pub use error::Error;
pub use event::Event;
pub use failure::{Attempt, Failure, Reason};
pub use inspector::Inspector;
pub use raising::raising;
pub use table::Source;
pub use value::Value;
