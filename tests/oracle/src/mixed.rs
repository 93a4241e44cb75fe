//! Random programs that mix notations, and are their own oracle.
//!
//! One list of rules is drawn from a typed `model`, `restate`d in ways that keep its meaning, and
//! written in several notations. The `driver` runs each version on the same terms, and `verdict`
//! compares what they print, within the program and with its copies.
//!
//! A new form needs a variant in `model`, its `text`, and a place where `patterns`, `expressions`
//! or `premises` draws it. That has it compared between notations and copies. If simpler forms can
//! say the same, add a row to `restate` too. A form that says what a call of a relation does needs
//! only a row in `shorthands`.

mod conditions;
mod driver;
mod expressions;
mod generator;
mod inputs;
mod language;
mod model;
mod notation;
mod patterns;
mod premises;
mod restate;
mod rules;
mod sequences;
mod shorthands;
mod signature;
mod text;
mod verdict;
mod walk;

use self::generator::Generator;
use self::signature::Typing;
pub use self::verdict::{difference, disagreement};

/// Given this argument, a program runs each star for more steps than a stack has room for.
pub const LONG_RUNS: &str = "long";

/// Two programs that print the same.
pub struct Copies {
    pub polymorphic: String,
    pub monomorphic: String,
}

pub fn sample(seed: u64) -> Copies {
    let g = &mut Generator::new(seed);
    g.declare_language();
    let rules = g.rules();
    let versions = restate::versions(&mut g.random, &rules);
    let inputs = g.inputs(&rules);
    let program = |typing| {
        let mut text = String::from("module Main: relation main: string list => () end\n");
        text += &signature::datatypes(&g.constructors, typing);
        text += &g.language.text(&g.features, typing);
        text.extend(versions.iter().map(|version| version.text(&g.features, typing)));
        text += &shorthands::definitions(&text, &g.constructors, typing);
        text + &driver::text(&versions, &inputs, typing)
    };
    Copies { polymorphic: program(Typing::Polymorphic), monomorphic: program(Typing::Monomorphic) }
}
