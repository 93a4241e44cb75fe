//! The files that come with the compiler, by the names that import them.

macro_rules! files {
    ($($name:literal),* $(,)?) => {
        &[$(($name, include_str!(concat!("../../../library/", $name)))),*]
    };
}

pub static FILES: &[(&str, &str)] = files![
    "funcons.rml",
    "funcons/abstractions.rml",
    "funcons/arithmetic.rml",
    "funcons/base.rml",
    "funcons/binding-operations.rml",
    "funcons/binding.rml",
    "funcons/bits.rml",
    "funcons/booleans.rml",
    "funcons/comparing.rml",
    "funcons/data.rml",
    "funcons/decimals.rml",
    "funcons/environments.rml",
    "funcons/exceptions.rml",
    "funcons/failure.rml",
    "funcons/floats.rml",
    "funcons/flow.rml",
    "funcons/giving.rml",
    "funcons/integers.rml",
    "funcons/io.rml",
    "funcons/iteration.rml",
    "funcons/lists.rml",
    "funcons/naturals.rml",
    "funcons/no-result.rml",
    "funcons/patterns.rml",
    "funcons/polymorphism.rml",
    "funcons/reals.rml",
    "funcons/recursion.rml",
    "funcons/schemes.rml",
    "funcons/storing.rml",
    "funcons/strings.rml",
    "funcons/tuples.rml",
    "funcons/types.rml",
    "funcons/unknowns.rml",
    "funcons/variants.rml",
    "funcons/vectors.rml",
];
