//! Ownership inference: what is borrowed, moved or cloned.
//!
//! Takes the functions once their loops are made. Gives them with a `Passing` for each parameter,
//! an `Access` for each use, and the results that are borrowed. The ideas are from *Counting
//! Immutable Beans* and *Perceus*.
//!
//! # The problem
//!
//! Rules use a value as often as they like, and Rust gives it one owner. To clone at every use is
//! correct but counts references all the time. To borrow everything never reuses a cell.
//!
//! # Example
//!
//! ```text
//! length(_ :: t) = 1 + length(t)                      only reads: borrows its list
//! last([x]) = x;  last(_ :: t) = last(t)              its result borrows from its list
//! reverse(h :: t, done) = reverse(t, h :: done)       keeps `done`: owns it
//! ```
//!
//! If the callers of `reverse` can give up the first list, it owns that too. Fields are at first
//! borrowed from the matched value; when that is owned and has no further use, they are moved out
//! instead. A cell with one owner then returns to the pool, where `h :: done` takes it again.
//!
//! # Invariant
//!
//! A variable is moved only if neither it nor anything borrowed from it is used later. Any other
//! use that needs a value clones. So every choice for the parameters gives code that the borrow
//! checker accepts, and the choice affects only speed.
//!
//! # Steps
//!
//! 1. `provenance`: which variable each one is a part of.
//! 2. `borrowed_results`: which functions return a part of one argument.
//! 3. `habits` and `demand`, then `parameters`: what a function gains by owning, and whether its callers can pay.
//! 4. `slots` and `moves`: the access of each use.

mod borrowed_results;
pub mod by_value;
#[cfg(feature = "tools")]
pub mod copies;
mod demand;
mod habits;
mod moves;
mod parameters;
mod provenance;
mod slots;

use provenance::Provenance;

use crate::ir::layout::Layouts;
use crate::ir::{Functions, liveness};
use crate::program::Program;

pub fn decide(program: &Program, layouts: &Layouts, functions: &mut Functions) {
    for function in functions.values_mut() {
        if let Some(body) = &mut function.body {
            liveness::analyse(body);
        }
    }
    borrowed_results::infer(program, layouts, functions);
    let provenance = functions.map(|function| Provenance::new(function, functions, layouts));
    parameters::choose(program, layouts, functions, &provenance);
    for id in functions.ids() {
        let Some(mut body) = functions[id].body.clone() else { continue };
        moves::annotate(id, &mut body, functions, layouts, &provenance[id]);
        liveness::analyse(&mut body);
        functions[id].body = Some(body);
    }
}
