//! What rustc says of a macro with a mistake in it. `TRYBUILD=overwrite` updates the expected messages.

#![cfg(feature = "macros")]

#[test]
fn errors_mark_the_users_tokens() {
    trybuild::TestCases::new().compile_fail("tests/ui/*.rs");
}
