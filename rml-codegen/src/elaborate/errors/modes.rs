//! Which variables a premise with `else` is given, and so which it computes.
//!
//! In a relation, that is plain from the order. In a judgement, it is what is known when the premise
//! runs. In `|- a : t & |- b : t else Mismatch`, `t` is known by then, so a different type raises.
//! This follows the order that the scheduler will take: the first premise whose inputs are known.

use std::collections::HashSet;

use super::guards::Guard;
use crate::analysis::flow::{self, Waiting};
use crate::elaborate::outlining::variables;
use crate::program::{Goal, LocalId};

pub enum Premise {
    Plain(Goal),
    Guarded(Guard),
}

impl Premise {
    pub fn variables(&self) -> Vec<LocalId> {
        match self {
            Self::Plain(goal) => flow::within(goal),
            Self::Guarded(guard) => {
                variables(&guard.goals).into_iter().chain(variables(&guard.handler)).collect()
            }
        }
    }
}

/// For each premise that has `else`, its inputs.
pub fn inputs(
    premises: &[Premise],
    given: &HashSet<LocalId>,
    is_judgement: bool,
) -> Vec<Vec<LocalId>> {
    let free = |premise: &Premise| match premise {
        Premise::Plain(_) => Vec::new(),
        Premise::Guarded(guard) => flow::free_in(&[&guard.goals[..], &guard.handler].concat()),
    };
    if !is_judgement {
        return premises.iter().map(free).collect();
    }
    let goals = premises.iter().flat_map(|premise| match premise {
        Premise::Plain(goal) => std::slice::from_ref(goal),
        Premise::Guarded(guard) => &guard.goals,
    });
    let outer: HashSet<_> = goals.flat_map(flow::in_goal).chain(given.iter().copied()).collect();
    let (mut known, mut inputs) = (given.clone(), vec![Vec::new(); premises.len()]);
    let mut waiting: Vec<_> = premises.iter().enumerate().collect();
    while !waiting.is_empty() {
        // If none is ready, the first gets unknowns for what it lacks.
        let ready = waiting.iter().position(|(_, premise)| is_ready(premise, &known, &outer));
        let (position, premise) = waiting.remove(ready.unwrap_or(0));
        if let Premise::Guarded(guard) = premise {
            known.extend(flow::free_in(&guard.handler));
            let all = variables(&[&guard.goals[..], &guard.handler].concat());
            inputs[position] = all.into_iter().filter(|local| known.contains(local)).collect();
        }
        known.extend(premise.variables().into_iter().filter(|local| outer.contains(local)));
    }
    inputs
}

fn is_ready(premise: &Premise, known: &HashSet<LocalId>, outer: &HashSet<LocalId>) -> bool {
    let (goals, handler) = match premise {
        Premise::Plain(goal) => (std::slice::from_ref(goal), &[][..]),
        Premise::Guarded(guard) => (&guard.goals[..], &guard.handler[..]),
    };
    let mut waiting: Vec<_> = goals.iter().map(|goal| Waiting::new(goal.clone(), outer)).collect();
    let mut computed = Vec::new();
    loop {
        let knows = |local| known.contains(local) || computed.contains(local);
        match waiting.iter().position(|it| it.needs.iter().any(|needs| needs.iter().all(knows))) {
            Some(ready) => computed.extend(waiting.remove(ready).gives),
            None => break,
        }
    }
    waiting.is_empty() && flow::free_in(handler).iter().all(|local| known.contains(local))
}
