//! No lint of the crate objects to generated code, nor to the user's items that only it uses.
#![forbid(warnings, unused, nonstandard_style, future_incompatible, rust_2018_idioms)]
#![forbid(rust_2021_compatibility, rust_2024_compatibility, let_underscore, deprecated)]
#![forbid(missing_docs, dead_code, unused_imports, unused_variables, unused_assignments)]
#![forbid(unused_braces, unconditional_recursion, non_camel_case_types, unsafe_code)]
#![forbid(hidden_glob_reexports, ambiguous_glob_reexports, unreachable_pub, unnameable_types)]
#![forbid(missing_debug_implementations, missing_copy_implementations, unused_qualifications)]
#![forbid(unused_results, trivial_casts, trivial_numeric_casts, variant_size_differences)]
#![forbid(single_use_lifetimes, unused_lifetimes, redundant_imports, unused_import_braces)]

#[derive(Clone)]
struct Stack<T: Clone>(Option<T>);

fn is_empty<T: Clone>(stack: &Stack<T>) -> bool {
    stack.0.is_none()
}

rml_runtime::rml! {
    with "features.rml"
    extern type 'a pile = "Stack"
    extern relation empty: 'a pile => bool = "is_empty"
    relation main = rule Features.is_a Features.A => _ --- main _ end
}

mod inspected {
    rml_runtime::rml! { #![inspect] with "features.rml" val start = Features.start }
}

// A warning that is newer than the first release fails no build.
macro_rules! adder {
    ($k:expr) => { rml_runtime::rml! { relation add = axiom add n => n + $k end } };
}
adder!(n);

fn main() {
    #[derive(Clone)]
    struct Local;
    rml_runtime::rml! { extern type unused = "Local" }
    println!("{:?}", add(1));
}
