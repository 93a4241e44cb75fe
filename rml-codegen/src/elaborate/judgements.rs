//! Turns the rules of judgements into rules that run from left to right.
//!
//! Premises go in the order of their data flow. Where there is none, a
//! judgement's attributes are taken apart into passes, and where that does not
//! help, a variable starts as an unknown. This follows Attali and Chazarain's
//! *Functional Evaluation of Natural Semantics Specifications*.

mod deadlock;
mod discriminants;
mod passes;
mod schedule;
mod selector;

use passes::Passes;

use crate::base::diagnostic::Diagnostics;
use crate::base::ids::Id;
use crate::base::limits;
use crate::program::{DefId, Program, Role};

pub fn schedule(program: &mut Program, diagnostics: &mut Diagnostics) {
    let mut passes = Passes::new(program);
    let written = program.definitions.len();
    // Passes join the definitions, and are scheduled in their turn.
    for id in (0..).map(DefId::new) {
        if id.index() == program.definitions.len() {
            break;
        }
        let definition = &program.definitions[id];
        if id.index() >= written + limits::PASSES {
            let message = format!("the judgements need more than {} passes", limits::PASSES);
            diagnostics.error(definition.name.span, message);
            break;
        }
        if definition.judgement.is_none() || definition.role == Role::Derived {
            continue;
        }
        let mut rules = match definition.copy_of {
            Some(_) => passes.rules_of(id, program),
            None => definition.rules().to_vec(),
        };
        let mut findings = Vec::new();
        for rule in &mut rules {
            let found = schedule::rule(rule, id, program, &mut passes, diagnostics);
            findings.extend(found.into_iter().map(|finding| (rule.span, finding)));
        }
        let definition = &mut program.definitions[id];
        definition.put_rules(rules);
        if let Some(judgement) = &mut definition.judgement {
            judgement.findings.append(&mut findings);
        }
    }
}
