//! Cycles in graphs whose nodes are ids.

use petgraph::graph::{DiGraph, NodeIndex};

use crate::base::ids::{Id, Table};

/// The strongly connected components of a graph.
pub struct Components<I> {
    /// Each comes after those that it has an edge to. Members ascend.
    pub in_order: Vec<Vec<I>>,
    pub index_of: Table<I, usize>,
    pub is_on_cycle: Table<I, bool>,
}

pub fn components<I: Id + Ord>(edges: &Table<I, Vec<I>>) -> Components<I> {
    let mut graph = DiGraph::<(), ()>::new();
    edges.ids().for_each(|_| _ = graph.add_node(()));
    for (from, targets) in edges.iter() {
        for to in targets {
            graph.add_edge(NodeIndex::new(from.index()), NodeIndex::new(to.index()), ());
        }
    }
    let (mut index_of, mut is_on_cycle) = (edges.map(|_| 0), edges.map(|_| false));
    let mut in_order = Vec::new();
    for nodes in petgraph::algo::tarjan_scc(&graph) {
        let mut members: Vec<I> = nodes.iter().map(|node| I::new(node.index())).collect();
        members.sort_unstable();
        for &member in &members {
            index_of[member] = in_order.len();
            is_on_cycle[member] = members.len() > 1 || edges[member].contains(&member);
        }
        in_order.push(members);
    }
    Components { in_order, index_of, is_on_cycle }
}

impl<I: Id> Components<I> {
    pub fn together(&self, a: I, b: I) -> bool {
        self.index_of[a] == self.index_of[b]
    }
}

/// Which nodes some path from `roots` reaches.
pub fn reachable<I: Id>(
    edges: &Table<I, Vec<I>>,
    roots: impl IntoIterator<Item = I>,
) -> Table<I, bool> {
    let mut reached = edges.map(|_| false);
    let mut waiting: Vec<I> = roots.into_iter().collect();
    while let Some(node) = waiting.pop() {
        if !std::mem::replace(&mut reached[node], true) {
            waiting.extend(&edges[node]);
        }
    }
    reached
}

pub fn reversed<I: Id>(edges: &Table<I, Vec<I>>) -> Table<I, Vec<I>> {
    let mut reversed = edges.map(|_| Vec::new());
    for (from, targets) in edges.iter() {
        targets.iter().for_each(|&to| reversed[to].push(from));
    }
    reversed
}
