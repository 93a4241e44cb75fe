//! Decides where each state goes: in line, behind a label, or into a function of its own.
//!
//! An unoptimised function has a stack slot for each temporary of each rule,
//! and rustc's time grows faster than a function's size. So a large automaton
//! becomes several functions, which tail-call each other.

use super::automaton::{Automaton, Node, StateId};
use crate::base::graph;
use crate::base::ids::Table;

/// The weight above which an automaton is split, and that which its parts aim for.
const LARGE: usize = 600;
const PART: usize = 200;
/// A machine would pass all its registers from part to part, at every step.
const LARGE_MACHINE: usize = 4_000;
const SMALLEST_PART: usize = 8;
/// The weight up to which a final state is duplicated instead of shared.
const DUPLICATED: usize = 2;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Placement {
    InLine,
    Labelled,
    Function,
}

pub struct Plan {
    pub placement: Table<StateId, Placement>,
    /// For each state, the labelled ones that it dominates immediately, the earliest first.
    pub labels_at: Table<StateId, Vec<StateId>>,
}

pub fn is_large(automaton: &Automaton, is_machine: bool) -> bool {
    let is_used = graph::reachable(&automaton.successors(), [automaton.start]);
    let used = is_used.iter().filter(|(_, is_used)| **is_used).map(|(state, _)| state);
    let (weight, count) =
        used.fold((0, 0), |(weight, count), state| (weight + automaton.weight(state), count + 1));
    weight + count / 4 > if is_machine { LARGE_MACHINE } else { LARGE }
}

/// A return or a tail call so small that a label would cost more than a copy.
fn is_duplicated(automaton: &Automaton, state: StateId) -> bool {
    match automaton.node(state) {
        Node::Fail | Node::Unreachable | Node::Return(_) => automaton.weight(state) <= DUPLICATED,
        Node::Call(_, proved, None | Some(StateId::FAIL)) => {
            matches!(automaton.node(*proved), Node::Return(_))
                && automaton.weight(state) + automaton.weight(*proved) <= 1
        }
        _ => false,
    }
}

pub fn plan(automaton: &Automaton) -> Plan {
    let mut successors = automaton.successors();
    let is_used = graph::reachable(&successors, [automaton.start]);
    for state in successors.ids() {
        successors[state]
            .retain(|&successor| is_used[state] && !is_duplicated(automaton, successor));
    }
    let predecessors = graph::reversed(&successors);
    let in_order: Vec<_> =
        successors.ids().rev().filter(|&state| !predecessors[state].is_empty()).collect();

    let mut dominator = successors.map(|_| automaton.start);
    for &state in &in_order {
        let common = predecessors[state].iter().copied().reduce(|mut a, mut b| {
            while a != b {
                if a < b { a = dominator[a] } else { b = dominator[b] }
            }
            a
        });
        dominator[state] = common.unwrap_or(automaton.start);
    }

    let mut placement = successors.map(|_| Placement::InLine);
    if automaton.is_large {
        cut(automaton, &in_order, &dominator, &mut placement);
    }
    let mut labels_at = successors.map(|_| Vec::new());
    let mut function = successors.map(|_| automaton.start);
    for &state in &in_order {
        let home = function[predecessors[state][0]];
        if predecessors[state].iter().any(|&predecessor| function[predecessor] != home) {
            placement[state] = Placement::Function;
        }
        function[state] = if placement[state] == Placement::Function { state } else { home };
        if placement[state] == Placement::InLine && predecessors[state].len() > 1 {
            placement[state] = Placement::Labelled;
            labels_at[dominator[state]].push(state);
        }
    }
    Plan { placement, labels_at }
}

/// Going up the dominator tree, cuts off the heaviest subtrees of any that is too heavy.
fn cut(
    automaton: &Automaton,
    in_order: &[StateId],
    dominator: &Table<StateId, StateId>,
    placement: &mut Table<StateId, Placement>,
) {
    let mut subtrees = dominator.map(|_| Vec::<(usize, StateId)>::new());
    for &state in in_order.iter().rev().chain([&automaton.start]) {
        let mut below = std::mem::take(&mut subtrees[state]);
        below.sort_unstable();
        let duplicated = automaton
            .node(state)
            .successors()
            .into_iter()
            .filter(|&next| is_duplicated(automaton, next));
        let own =
            duplicated.chain([state]).map(|state| automaton.weight(state)).sum::<usize>().max(1);
        let mut weight = own + below.iter().map(|subtree| subtree.0).sum::<usize>();
        while let Some((heaviest, root)) =
            below.pop_if(|subtree| weight > PART && subtree.0 >= SMALLEST_PART)
        {
            placement[root] = Placement::Function;
            weight -= heaviest - 1;
        }
        subtrees[dominator[state]].push((weight, state));
    }
}
