//! The documentation, whose Rust examples are compiled and run as tests.

#![cfg(doctest)]

#[doc = include_str!("../../README.md")]
struct Readme;

#[doc = include_str!("../../docs/errors.md")]
struct Errors;

#[doc = include_str!("../../docs/rust.md")]
struct RustInterface;

#[doc = include_str!("../../docs/interop.md")]
struct Interop;

#[doc = include_str!("../../docs/tutorial.md")]
struct Tutorial;

#[doc = include_str!("../../docs/inspecting.md")]
struct Inspecting;

#[doc = include_str!("../../docs/judgements.md")]
struct Judgements;

#[doc = include_str!("../../docs/reductions.md")]
struct Reductions;

#[doc = include_str!("../../docs/modular.md")]
struct Modular;

#[doc = include_str!("../../docs/random-testing.md")]
struct RandomTesting;
