//! Inference rules, compiled to fast, safe Rust.
//!
//! This crate holds the values that generated code works on and, with the
//! default feature `macros`, the macros that generate it.
//!
//! ```
//! # #[cfg(feature = "macros")] {
//! rml_runtime::rml! {
//!     datatype exp = INT of int | NEG of exp | ADD of exp * exp
//!
//!     relation eval =
//!       axiom eval INT v => v
//!
//!       rule  eval e => v & int_neg v => n
//!             ----------------------------
//!             eval NEG e => n
//!
//!       rule  eval l => a & eval r => b
//!             -------------------------
//!             eval ADD(l, r) => a + b
//!     end
//! }
//!
//! let e: Exp = "ADD(INT 1, NEG(INT 5))".parse().unwrap();
//! assert_eq!(eval(&e), Ok(-4));
//! assert_eq!(eval(&Exp::add(Exp::Int(1), Exp::Int(2))), Ok(3));
//! # }
//! ```
//!
//! Values are counted without atomics, so they stay on the thread that made them.
//! [`Frozen`] takes a copy to another.

// The layers, in order. Each uses only those above it.

// Standard output and seeded random numbers.
mod base;

// The counted pointer, its pool and release queue, and the stack check.
mod memory;

// Strings, collections, relations as values, and failure.
mod value;

// Logical variables, the trail and unification.
mod unknown;

// Abstractions and their variables.
mod binder;

// Showing, reading and freezing terms.
mod text;

// The built-in relations.
mod library;

// Derivations, explanations of failure, and coverage.
pub mod inspect;

// Random terms for proptest.
#[cfg(feature = "proptest")]
mod random;

// The traits of serde.
#[cfg(feature = "serde")]
mod serialization;

// What only the executables of the `rml` command use.
mod executable;

pub use binder::{Abs, Scoped, Sort, Variable};
pub use memory::Rc;
#[cfg(not(rml_standalone))]
pub use memory::stack::growth::{StackOverflow, with_stack_limit};
#[cfg(feature = "proptest")]
pub use random::Terms;
#[cfg(feature = "macros")]
pub use rml_macros::{include_rml, rml};
#[cfg(feature = "serde")]
pub use serialization::with_serde_depth;
pub use text::{FreezeError, Frozen, ParseError, Read, Show, parse, show};
pub use unknown::{Lvar, Unify, resolve};
pub use value::{Array, Closure, Extern, Fail, List, Map, More, Relation, Str, Vector};
pub use value::{Bytes, Set, U8};
pub use value::{Error, Locate, Located, Span, Spanned};
pub use value::{OutOfSteps, Step, Steps, Trace};

/// The iterators of the collections.
pub mod iter {
    pub use crate::value::list::Iter as ListIter;
    pub use crate::value::map::Iter as MapIter;
}

/// Includes what `rml_codegen::Build` generated from `NAME.rml` in a build script.
#[macro_export]
macro_rules! include_generated {
    ($name:literal) => {
        ::core::include!(::core::concat!(::core::env!("OUT_DIR"), "/rml/", $name, ".rs"));
    };
}

/// Stands for the macros of a feature that is off.
#[doc(hidden)]
#[macro_export]
macro_rules! __nothing {
    ($($ignored:tt)*) => {};
}

/// Stands for `__mirrored` while its feature is off.
#[doc(hidden)]
#[macro_export]
macro_rules! __needs_serde {
    ($($ignored:tt)*) => {
        ::core::compile_error!(
            "to derive a trait of serde, give `rml-runtime` its feature `serde`"
        );
    };
}

/// What generated code calls. It changes with the compiler and is not for other use.
#[doc(hidden)]
pub mod support {
    pub use crate::__identity as identity;
    #[cfg(feature = "serde")]
    pub use crate::__mirrored as mirrored;
    #[cfg(not(feature = "serde"))]
    pub use crate::__needs_serde as mirrored;
    pub use crate::binder::*;
    #[cfg(rml_standalone)]
    pub use crate::executable::program::{run_main, run_raising_main, steps_until_raised};
    #[cfg(rml_standalone)]
    pub use crate::executable::query::{Anything, Goal, Val, parse_goal, run_query};
    #[cfg(feature = "sources")]
    pub use crate::executable::sources::SOURCES;
    #[cfg(rml_standalone)]
    pub use crate::executable::stepper::{Stepper, run_stepper};
    pub use crate::inspect::raising::{OpenCall, raising};
    pub use crate::inspect::table::{Check, Form, Site, Source, Subject, Table};
    pub use crate::library::*;
    pub use crate::memory::Rc;
    pub use crate::memory::stack::{grow_stack, stack_is_low};
    #[cfg(feature = "proptest")]
    pub use crate::random::support::*;
    #[cfg(feature = "serde")]
    pub use crate::serialization::support::*;
    pub use crate::text::{Opaque, ParseError, Printer, Read, Reader, Show, Unreadable, display};
    pub use crate::unknown::*;
    pub use crate::value::Step;
    pub use crate::value::constant::Constant;
    pub use crate::value::error::{at, catch, raised_by_extern, unless_raised};
    pub use crate::value::identity::{Identity, Owner, Word, same, unchanged};
    pub use crate::value::list::{
        Builder as ListBuilder, elements, first_elements, from_cell, into_cell, prepend,
    };
    pub use crate::value::note::{Note, Noted, impossible, recall, remember};
    pub use crate::value::outcome::{Outcome, discard};
    pub use crate::value::raising_steps::*;
    pub use crate::value::steps::{steps, terms_of_steps, terms_of_trace, trace};
    pub use crate::value::string::Literal;
    pub use crate::value::{Array, Fail, List, Map, More, Relation, Steps, Str, Trace, Vector};
    pub use crate::value::{Error, Locate, Located, Span, Spanned};
    #[cfg(feature = "proptest")]
    pub use crate::{__arbitrary as arbitrary, __members as members, __variants as variants};
    #[cfg(not(feature = "proptest"))]
    pub use crate::{__nothing as arbitrary, __nothing as members, __nothing as variants};
    pub use crate::{__str as str, __text_traits as text_traits};
}
