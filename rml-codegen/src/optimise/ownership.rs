//! Decides what is borrowed, moved or cloned, so that the Rust is safe and counts little.
//!
//! Fields of a matched value are borrowed from it. When the value is owned and
//! has no further use, they are moved out of it instead; a cell with one owner
//! then returns to the pool, from which the next allocation takes it again.

mod borrowed_results;
mod demand;
mod moves;
mod parameters;
mod provenance;
mod slots;

use crate::ir::layout::Layouts;
use crate::ir::{Functions, liveness};
use crate::program::Program;

pub fn decide(program: &Program, layouts: &Layouts, functions: &mut Functions) {
    for function in functions.values_mut() {
        if let Some(body) = &mut function.body {
            liveness::analyse(body);
        }
    }
    borrowed_results::find_lenders(program, layouts, functions);
    let origins = functions.map(|function| provenance::Origins::new(function, functions, layouts));
    parameters::choose(program, layouts, functions, &origins);
    for id in functions.ids() {
        let Some(mut body) = functions[id].body.clone() else { continue };
        moves::annotate(id, &mut body, functions, layouts, &origins[id]);
        liveness::analyse(&mut body);
        functions[id].body = Some(body);
    }
}
