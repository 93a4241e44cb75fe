//! Inspection from Rust. The rules are in `inspected/`, where their lines stay put.

#![deny(warnings)]

mod bounds;
mod coverage;
mod data;
mod derivations;
mod explanations;
mod hosts;
mod manual;
mod option;

use std::cell::RefCell;
use std::fmt::Debug;
use std::rc::Rc;
use std::str::FromStr;

use rml_runtime::Fail;
use rml_runtime::inspect::{Derivation, Error, Failure, Inspector};

macro_rules! inspected {
    ($($name:ident $path:literal)*) => {
        $(mod $name { rml_runtime::include_rml!(#![inspect] $path); })*
    };
}

inspected! {
    binders "inspected/binders.rml"
    inference "inspected/inference.rml"
    lookup "inspected/lookup.rml"
    numbers "inspected/numbers.rml"
    reduction "inspected/reduction.rml"
    sequences "inspected/sequences.rml"
    sums "inspected/sums.rml"
    transition "inspected/transition.rml"
    trees "inspected/trees.rml"
    types "inspected/types.rml"
}

fn term<T: FromStr<Err: Debug>>(text: &str) -> T {
    text.parse().unwrap()
}

fn failure<T>(call: impl FnOnce() -> Result<T, Fail>) -> Failure {
    match Inspector::new().explain(call) {
        Err(Error::Failed(failure)) => failure,
        Err(other) => panic!("{other}"),
        Ok(_) => panic!("the call succeeds"),
    }
}

fn derivation<T>(call: impl FnOnce() -> Result<T, Fail>) -> Derivation {
    Inspector::new().derive(call).unwrap().1
}

fn trace<T>(call: impl FnOnce() -> Result<T, Fail>) -> String {
    let lines = Rc::new(RefCell::new(Vec::new()));
    let sink = Rc::clone(&lines);
    let _ = Inspector::new()
        .trace(move |event| sink.borrow_mut().push(event.to_string()))
        .explain(call);
    lines.take().join("\n")
}

/// One paragraph for each, with files named without their folder.
fn page(texts: impl IntoIterator<Item = impl ToString>) -> String {
    let texts: Vec<_> = texts.into_iter().map(|text| text.to_string()).collect();
    texts.join("\n\n").replace("tests/inspected/", "")
}
