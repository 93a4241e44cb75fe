//! What to do, and what to say, when every goal of a rule waits for a variable.

use std::collections::{HashMap, HashSet, VecDeque};

use crate::analysis::flow::Waiting;
use crate::base::diagnostic::Diagnostics;
use crate::base::graph;
use crate::base::ids::{Id, Table, id};
use crate::check::infer::UNKNOWN_NEEDS_DATATYPE;
use crate::program::types::{Head, Ty};
use crate::program::{Local, LocalId};

id!(GoalId);

const LONGEST_CYCLE_SHOWN: usize = 12;

pub fn can_be_unknown(ty: &Ty) -> bool {
    matches!(ty.head(), Head::Data(_) | Head::Param(_))
}

/// The variables to make unknowns of, so that one goal can run. That goal waits for no other,
/// except on a cycle.
pub fn choose_unknowns(
    waiting: &VecDeque<Waiting>,
    known: &HashSet<LocalId>,
    locals: &Table<LocalId, Local>,
) -> Vec<LocalId> {
    let mut producers = HashMap::<_, Vec<_>>::new();
    for (index, goal) in waiting.iter().enumerate() {
        for local in goal.gives.iter().filter(|local| !known.contains(local)) {
            producers.entry(local).or_default().push(GoalId::new(index));
        }
    }
    let waits_for: Table<GoalId, Vec<GoalId>> = waiting
        .iter()
        .map(|goal| {
            goal.needs
                .iter()
                .flatten()
                .filter_map(|local| producers.get(local))
                .flatten()
                .copied()
                .collect()
        })
        .collect();
    let components = graph::components(&waits_for);
    let is_closed = |members: &&Vec<GoalId>| {
        members
            .iter()
            .all(|&goal| waits_for[goal].iter().all(|&other| components.together(goal, other)))
    };
    let mut free: Vec<_> = components.in_order.iter().filter(is_closed).flatten().collect();
    free.sort_unstable();
    let missing = |needs: &Vec<LocalId>| {
        needs.iter().copied().filter(|local| !known.contains(local)).collect()
    };
    let mut candidates: Vec<Vec<_>> =
        free.iter().flat_map(|goal| &waiting[goal.index()].needs).map(missing).collect();
    let possible = candidates
        .iter()
        .position(|candidate| candidate.iter().all(|&local| can_be_unknown(&locals[local].ty)));
    candidates.swap_remove(possible.unwrap_or(0))
}

/// The goal that would give `local`, with another variable that it waits for.
fn producer<'a>(
    local: LocalId,
    waiting: &'a VecDeque<Waiting>,
    known: &HashSet<LocalId>,
) -> Option<(&'a Waiting, LocalId)> {
    waiting.iter().filter(|goal| goal.gives.contains(&local)).find_map(|goal| {
        let needs =
            goal.needs.iter().find(|needs| goal.needs.len() == 1 || !needs.contains(&local))?;
        let missing = needs.iter().copied().filter(|needed| !known.contains(needed));
        Some((goal, missing.min_by_key(|&needed| !has_producer(needed, waiting))?))
    })
}

/// Whether a call that is waiting would give `local`.
pub fn has_producer(local: LocalId, waiting: &VecDeque<Waiting>) -> bool {
    waiting.iter().any(|goal| goal.needs.len() == 1 && goal.gives.contains(&local))
}

/// Says why `local`, of the type `ty`, has no value.
pub fn report(
    local: LocalId,
    ty: &str,
    waiting: &VecDeque<Waiting>,
    known: &HashSet<LocalId>,
    locals: &Table<LocalId, Local>,
    diagnostics: &mut Diagnostics,
) {
    let name = |local: LocalId| {
        locals[local].name.as_ref().map_or("a value".to_owned(), |name| format!("`{name}`"))
    };
    let (mut path, mut at) = (Vec::<(LocalId, &Waiting, LocalId)>::new(), local);
    while let Some((goal, needed)) =
        producer(at, waiting, known).filter(|_| path.iter().all(|step| step.0 != at))
    {
        path.push((at, goal, needed));
        at = needed;
    }
    let cycle = &path[path.iter().position(|step| step.0 == at).unwrap_or(path.len())..];
    let is_circular = cycle.iter().any(|step| step.1.needs.len() == 1);
    let message = if is_circular {
        let flow = cycle.iter().rev().filter(|step| locals[step.0].name.is_some());
        let names: Vec<_> = flow.take(LONGEST_CYCLE_SHOWN).map(|step| name(step.0)).collect();
        let last = names.last().cloned().unwrap_or(name(at));
        format!("the premises of this rule wait for each other: {last} -> {}", names.join(" -> "))
    } else if locals[local].name.is_some() {
        format!("nothing in this rule computes {}", name(local))
    } else {
        "nothing in this rule computes this value".to_owned()
    };
    let error = diagnostics.error(locals[local].span, message);
    error.label(format!("a value of type `{ty}` cannot be unknown"));
    for &(given, goal, needed) in
        cycle.iter().rev().take(LONGEST_CYCLE_SHOWN).filter(|_| is_circular)
    {
        error.note(goal.goal.span, format!("this needs {} to give {}", name(needed), name(given)));
    }
    if let Some(written) = locals[local].name.as_ref().filter(|_| !is_circular) {
        let others = known.iter().filter_map(|&other| Some(&*locals[other].name.as_ref()?.text));
        let mut others: Vec<_> = others.collect();
        others.sort_unstable();
        error.suggest(&written.text, others);
    }
    if is_circular {
        error.help("no earlier pass can break this: each result depends on its input or on an effect, perhaps through the choice of a rule");
    }
    error.help(UNKNOWN_NEEDS_DATATYPE);
    if is_circular {
        error.help("a rule that looks inside it while it is still unknown will then fail");
    }
}
