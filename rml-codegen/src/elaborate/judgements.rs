//! Turns the rules of judgements into rules that run from left to right.
//!
//! Takes typed rules whose premises are in any order, and whose variables may be matched many times
//! or never. Gives rules like those of a relation: every variable is bound once, before it is used.
//!
//! # The problem
//!
//! A judgement's inputs and outputs are *attributes*, as in an attribute grammar. `schedule` runs
//! each premise once its inputs are known. But every premise that is left may be waiting, as when
//! one needs its own output. Then there are two remedies, in this order:
//!
//! 1. A *pass*: a new judgement that computes some outputs of another, from only the inputs that
//!    they depend on. `selector` finds those inputs, and `passes` slices the rules.
//! 2. A variable starts as an unknown, for unification to fill in. `deadlock` chooses it, or reports
//!    the cycle if its type cannot be unknown.
//!
//! # An example
//!
//! `spread` puts `m` in every leaf of a tree, and also gives the least leaf. `flatten` feeds that
//! back:
//!
//! ```text
//! spread:   m |- LEAF n : LEAF m, n
//!           m |- FORK(l, r) : FORK(l', r'), int_min(a, b)   if  m |- l : l', a  &  m |- r : r', b
//! flatten:  |- t : t'                                       if  spread(m |- t : t', m)
//! ```
//!
//! The premise of `flatten` waits for `m`. The second output of `spread` depends on the tree alone,
//! so it gets a pass:
//!
//! ```text
//! spread_pass(LEAF n) => n
//! spread_pass(FORK(l, r)) => int_min(a, b)   if  spread_pass(l) => a  &  spread_pass(r) => b
//! flatten(t) => t'   if  spread_pass(t) => m  &  spread(m, t) => (t', m2)  &  m2 = m
//! ```
//!
//! # The invariant
//!
//! A goal is scheduled only when all that it reads is known. A pass has no effects, and replaces no
//! premise: the premise still runs, and confirms what the pass found, if that type has equality.
//!
//! This follows Attali and Chazarain's *Functional Evaluation of Natural Semantics Specifications*.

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
            Some(_) if definition.role != Role::Outlined => passes.rules_of(id, program),
            _ => definition.rules().to_vec(),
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
