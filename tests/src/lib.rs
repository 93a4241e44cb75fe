//! The documentation, whose Rust examples are compiled and run as tests.
