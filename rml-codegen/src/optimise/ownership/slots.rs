//! Which arguments of a repetition the loop must keep for its borrowed parameters.
//!
//! A *slot* is a variable outside the loop that owns the value to which a parameter refers.
//! A reference into something that outlives the iteration is passed on as it is.
//! Anything else goes into the parameter's slot. Filling a slot ends the
//! references into it, so what might be one goes into a slot as well.

use std::collections::BTreeSet;

use super::provenance::Provenance;
use crate::ir::{Argument, Block, End, Passing, Source};

pub fn assign(body: &mut Block, passing: &[Passing], provenance: &Provenance) {
    let is_borrowed = |param: &usize| passing[*param] == Passing::Reference;
    let source = |arg: &Argument| provenance.param(arg.value.as_var()?).filter(is_borrowed);
    // For each parameter, the slots that it may point into.
    let mut points_into = vec![BTreeSet::new(); passing.len()];
    let mut changed = true;
    while std::mem::take(&mut changed) {
        body.walk_mut(&mut |block| {
            let End::Repeat(args) = &mut block.end else { return };
            for param in (0..args.len()).filter(is_borrowed) {
                let lasting = source(&args[param]).filter(|&from| {
                    !points_into[from].iter().any(|&slot: &usize| args[slot].source == Source::Slot)
                });
                let slots = match lasting {
                    Some(from) if args[param].source != Source::Slot => {
                        args[param].source =
                            if from == param { Source::Plain } else { Source::Foreign };
                        points_into[from].clone()
                    }
                    _ => {
                        changed |= std::mem::replace(&mut args[param].source, Source::Slot)
                            != Source::Slot;
                        BTreeSet::from([param])
                    }
                };
                changed |= !slots.is_subset(&points_into[param]);
                points_into[param].extend(slots);
            }
        });
    }
}
