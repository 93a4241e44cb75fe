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

mod array;
mod binder;
mod constant;
mod emitted;
mod escape;
mod identity;
pub mod inspect;
mod library;
mod list;
mod lvar;
mod map;
mod note;
mod outcome;
mod output;
mod pool;
#[cfg(rml_standalone)]
mod program;
#[cfg(feature = "proptest")]
mod random;
mod rc;
mod read;
mod relation;
mod release;
mod show;
#[cfg(feature = "sources")]
mod sources;
#[cfg(any(rml_standalone, feature = "proptest"))]
mod splitmix;
mod stack;
#[cfg(rml_standalone)]
mod stepper;
mod steps;
mod string;
mod trail;
mod tuple;
mod unknown;
mod vector;

pub use array::Array;
pub use binder::{Abs, Scoped, Sort, Variable};
pub use list::List;
pub use lvar::Lvar;
pub use map::Map;
pub use outcome::Fail;
#[cfg(feature = "proptest")]
pub use random::Terms;
pub use rc::Rc;
pub use read::{ParseError, Read, parse};
pub use relation::Relation;
#[cfg(feature = "macros")]
pub use rml_macros::{include_rml, rml};
pub use show::{Show, show};
#[cfg(not(rml_standalone))]
pub use stack::growth::{StackOverflow, with_stack_limit};
pub use steps::{OutOfSteps, Step, Steps, Trace};
pub use string::Str;
pub use tuple::More;
pub use unknown::{Unify, resolve};
pub use vector::Vector;

/// The iterators of the collections.
pub mod iter {
    pub use crate::list::Iter as ListIter;
    pub use crate::map::Iter as MapIter;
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

/// What generated code calls. It changes with the compiler and is not for other use.
#[doc(hidden)]
pub mod support {
    pub use crate::binder::*;
    pub use crate::constant::Constant;
    pub use crate::emitted::*;
    pub use crate::identity::{Identity, same};
    #[cfg(rml_standalone)]
    pub use crate::inspect::query::{Anything, Goal, Val, run_query};
    pub use crate::inspect::table::{Check, Form, Site, Source, Subject, Table};
    pub use crate::library::*;
    pub use crate::list::{Builder as ListBuilder, prepend};
    pub use crate::note::{Note, Noted, impossible, recall, remember};
    pub use crate::outcome::{Outcome, discard};
    #[cfg(rml_standalone)]
    pub use crate::program::run_main;
    #[cfg(feature = "proptest")]
    pub use crate::random::support::*;
    pub use crate::read::{Reader, Unreadable};
    pub use crate::show::{Opaque, Printer, display};
    #[cfg(feature = "sources")]
    pub use crate::sources::SOURCES;
    pub use crate::stack::{grow_stack, stack_is_low};
    #[cfg(rml_standalone)]
    pub use crate::stepper::{Stepper, run_stepper};
    pub use crate::steps::{steps, terms_of_steps, terms_of_trace, trace};
    pub use crate::trail::{mark, transaction, undo};
    pub use crate::unknown::*;
    #[cfg(not(feature = "proptest"))]
    pub use crate::{__nothing as arbitrary, __nothing as members, __nothing as variants};
    pub use crate::{__str as str, __text_traits as text_traits};
    pub use crate::{Array, Fail, List, Lvar, Map, More, ParseError, Rc, Read};
    pub use crate::{Relation, Show, Steps, Str, Trace, Vector};
}
