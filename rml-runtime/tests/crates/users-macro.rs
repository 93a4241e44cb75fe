//! The user's names are those of std and of the runtime.
#![allow(unused, non_camel_case_types)]

macro_rules! hide {
    ($($name:ident)*) => { $(macro_rules! $name { (hidden) => {}; })* };
}
hide!(matches unreachable format_args format vec panic write assert stringify concat include_bytes);
hide!(thread_local compile_error str text_traits);

mod core {}
mod std {}
mod rt {}
struct Result;
struct Option;
struct Fail;
struct Ok;
struct Rc;
struct Externs;
struct bool;
trait Clone {}
trait Show {}
trait Outcome {}

struct A;

impl A {
    fn same<T>(_: &T) -> ::core::primitive::bool {
        true
    }
}

/// A parameter for an `int` would have this name.
fn n(number: i64) -> i64 {
    number + 1
}

rml_runtime::rml! {
    with "features.rml"
    extern relation same: 'a => bool = "A::same"
    extern relation successor: int => int = "n"
    datatype u = X | Y of u
    dynamic W = X
    entity level : inherited int = 0
}

fn main() {
    println!("{:?} {:?} {:?}", features::is_a(&features::T::A), same(&1), successor(1));
    println!("{:?}", Entities::default());
}
