//! Which variables a group is given, and so which it computes.
//!
//! In a relation, that is plain from the order. In a judgement, it is what is known when the group
//! runs. In `|- a : t & |- b : t else Mismatch`, `t` is known by then, so a different type raises.
//! In `(|- e : t) ...`, `t` is compared if it is known, and otherwise collected.
//! This follows the order that the scheduler will take: the first premise whose inputs are known.

use std::collections::{HashMap, HashSet};

use super::{Group, Kind, Premise, group};
use crate::analysis::flow;
use crate::analysis::flow::Waiting;
use crate::elaborate::outlining::variables;
use crate::elaborate::sequences::as_link;
use crate::program::{GoalKind, LocalId, Program};

type Locals = HashSet<LocalId>;

/// Completes each group. Returns how often each variable occurs, counting those given and wanted.
pub fn assign(
    program: &Program,
    premises: &mut [Premise],
    given: &Locals,
    wanted: &Locals,
    is_judgement: bool,
) -> HashMap<LocalId, usize> {
    let mut counts = share(premises, given, wanted);
    if is_judgement {
        simulate(program, premises, &mut given.clone(), true);
    }
    for premise in premises.iter_mut().filter(|_| !is_judgement) {
        if let Premise::Group(group) = premise {
            group.inputs = flow::free_in(&group.parts.concat());
        }
    }
    for &local in wanted {
        *counts.entry(local).or_default() += 1;
    }
    counts
}

fn share(premises: &mut [Premise], given: &Locals, wanted: &Locals) -> HashMap<LocalId, usize> {
    let mut counts = HashMap::<_, usize>::new();
    for local in premises.iter().flat_map(Premise::occurrences).chain(given.iter().copied()) {
        *counts.entry(local).or_default() += 1;
    }
    for premise in premises {
        let Premise::Group(group) = premise else { continue };
        let mut own = HashMap::<_, usize>::new();
        for local in group.occurrences() {
            *own.entry(local).or_default() += 1;
        }
        group.shared.premises = own.keys().copied().filter(|it| counts[it] > own[it]).collect();
        group.shared.results = own.keys().copied().filter(|it| wanted.contains(it)).collect();
    }
    counts
}

/// Runs the premises in thought, and returns whether all could. If it `insists`, one that cannot
/// gets unknowns for what it lacks.
fn simulate(
    program: &Program,
    premises: &mut [Premise],
    known: &mut Locals,
    insists: bool,
) -> bool {
    let visible = premises.iter().flat_map(|premise| match premise {
        Premise::Plain(goal) => flow::in_goal(goal),
        Premise::Group(group) => group.parts[0].iter().flat_map(flow::in_goal).collect(),
        Premise::Loop(_) => Vec::new(),
    });
    let outer: Locals = visible.chain(known.iter().copied()).collect();
    let mut waiting: Vec<_> = premises.iter_mut().collect();
    while !waiting.is_empty() {
        let ready = waiting.iter().position(|premise| is_ready(program, premise, known, &outer));
        if ready.is_none() && !insists {
            return false;
        }
        let next = ready.unwrap_or_else(|| least_dependent(program, &waiting, known));
        let premise = waiting.remove(next);
        if let Premise::Group(group) = premise {
            let needed = needs(program, group);
            let is_input = |local: &LocalId| known.contains(local) || needed.contains(local);
            group.inputs = variables(&group.parts.concat()).into_iter().filter(is_input).collect();
            group.is_ready = ready.is_some();
            known.extend(needed);
        }
        known.extend(premise.occurrences().into_iter().filter(|local| outer.contains(local)));
    }
    true
}

/// The variables that a group cannot compute itself.
fn needs(program: &Program, group: &Group) -> Vec<LocalId> {
    let shared = || group.occurrences().into_iter().filter(|&local| group.shared.has(local));
    match group.kind {
        Kind::Guard => flow::free_in(&group.parts[1]),
        Kind::Conditional => {
            let results =
                group.parts.iter().filter_map(|part| part.last()).flat_map(flow::patterns);
            let results = flow::of_patterns(results);
            shared()
                .filter(|it| !results.contains(it))
                .chain(flow::of_exps(&group.condition))
                .collect()
        }
        Kind::Ellipsis => {
            let (links, _) = links(program, group);
            shared().filter(|local| links.iter().all(|link| link.0 != *local)).collect()
        }
    }
}

/// The sequences of an ellipsis, each with its element; and its other premises.
fn links(program: &Program, ellipsis: &Group) -> (Vec<(LocalId, LocalId)>, Vec<Premise>) {
    let (mut links, mut body) = (Vec::new(), group(program, ellipsis.parts[0].clone()));
    body.retain(|premise| {
        let Premise::Plain(goal) = premise else { return true };
        let link = as_link(program, goal, "element");
        links.extend(link);
        link.is_none()
    });
    (links, body)
}

fn is_ready(program: &Program, premise: &Premise, known: &Locals, outer: &Locals) -> bool {
    let whole = match premise {
        Premise::Group(group) => group,
        Premise::Plain(goal) => {
            let needs = Waiting::new(goal.clone(), outer).needs;
            return needs.iter().any(|needs| needs.iter().all(|it| known.contains(it)));
        }
        Premise::Loop(_) => unreachable!("loops come after modes"),
    };
    if !needs(program, whole).iter().all(|it| known.contains(it)) {
        return false;
    }
    let mut known = known.clone();
    let (links, mut body) = match whole.kind {
        Kind::Conditional => return true,
        Kind::Guard => (Vec::new(), group(program, whole.parts[0].clone())),
        Kind::Ellipsis => links(program, whole),
    };
    let walked: Vec<_> =
        links.iter().filter(|link| known.contains(&link.0)).map(|link| link.1).collect();
    let is_counted = whole.parts[0].first().is_some_and(|it| program.calls_builtin(it, "times"));
    if whole.kind == Kind::Ellipsis && walked.is_empty() && !is_counted {
        return false;
    }
    known.extend(walked);
    let wanted = links
        .iter()
        .map(|link| link.1)
        .chain(whole.shared.premises.iter().chain(&whole.shared.results).copied())
        .collect();
    share(&mut body, &known, &wanted);
    simulate(program, &mut body, &mut known, false)
}

/// The first premise that lacks nothing that another could give.
fn least_dependent(program: &Program, waiting: &[&mut Premise], known: &Locals) -> usize {
    let flows: Vec<_> = waiting.iter().map(|premise| reads_and_gives(program, premise)).collect();
    let is_independent = |(index, [reads, own]): (usize, &[Locals; 2])| {
        let mut lacking = reads.iter().filter(|it| !known.contains(it) && !own.contains(it));
        lacking.all(|it| {
            flows.iter().enumerate().all(|(other, flow)| other == index || !flow[1].contains(it))
        })
    };
    flows.iter().enumerate().position(is_independent).unwrap_or(0)
}

/// An element counts as its sequence.
fn reads_and_gives(program: &Program, premise: &Premise) -> [Locals; 2] {
    let (goals, condition) = match premise {
        Premise::Plain(goal) => (vec![goal.clone()], None),
        Premise::Group(group) => (group.parts.concat(), group.condition.as_ref()),
        Premise::Loop(_) => unreachable!("loops come after modes"),
    };
    let (mut sequences, mut flow) = (HashMap::new(), [flow::of_exps(condition), Vec::new()]);
    for goal in &goals {
        match (as_link(program, goal, "element"), &goal.kind) {
            (Some((sequence, element)), _) => sequences.extend([(element, sequence)]),
            (None, GoalKind::Not(_)) => flow[0].extend(flow::within(goal)),
            (None, _) => {
                flow[0].extend(flow::read_by(goal));
                flow[1].extend(flow::of_patterns(flow::patterns(goal)));
            }
        }
    }
    let outermost =
        |local| std::iter::successors(Some(local), |it| sequences.get(it).copied()).last();
    flow.map(|locals| locals.into_iter().filter_map(outermost).collect())
}
