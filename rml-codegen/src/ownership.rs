//! Decides what is borrowed, moved or cloned, so that the Rust is safe and counts little.
//!
//! Fields of a matched value are borrowed from it. When the value is owned and
//! has no further use, they are moved out of it instead; a cell with one owner
//! then returns to the pool, from which the next allocation takes it again.

mod lending;
mod moves;
mod origins;
mod passing;
mod slots;
mod wishes;

use crate::ir::{Functions, liveness};
use crate::layout::Layouts;
use crate::program::Program;

pub fn decide(program: &Program, layouts: &Layouts, functions: &mut Functions) {
    functions.values_mut().flat_map(|function| &mut function.body).for_each(liveness::analyse);
    lending::find_lenders(program, layouts, functions);
    let origins = functions.map(|function| origins::Origins::new(function, functions, layouts));
    passing::choose(program, layouts, functions, &origins);
    for id in functions.ids() {
        let Some(mut body) = functions[id].body.clone() else { continue };
        moves::annotate(id, &mut body, functions, layouts, &origins[id]);
        liveness::analyse(&mut body);
        functions[id].body = Some(body);
    }
}
