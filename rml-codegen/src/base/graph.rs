//! Cycles in graphs whose nodes are ids.

use crate::base::ids::{Id, Table};

/// The strongly connected components of a graph.
pub struct Components<I> {
    /// Each comes after those that it has an edge to. Members ascend.
    pub in_order: Vec<Vec<I>>,
    pub index_of: Table<I, usize>,
    pub is_on_cycle: Table<I, bool>,
}

/// By Tarjan's algorithm. A graph crate would add seconds to every user's first build.
pub fn components<I: Id + Ord>(edges: &Table<I, Vec<I>>) -> Components<I> {
    const FINISHED: usize = usize::MAX;
    let (mut index_of, mut is_on_cycle) = (edges.map(|_| 0), edges.map(|_| false));
    let mut in_order = Vec::new();
    // The nodes that have no component yet, and for each visited one the lowest position there that it reaches.
    let (mut open, mut lowest) = (Vec::new(), edges.map(|_| None));
    for root in edges.ids() {
        // Each node of the present path, with its position in `open` and the edges still to follow.
        let mut path = Vec::new();
        let mut next = Some(root).filter(|&root| lowest[root].is_none());
        loop {
            if let Some(node) = next.take() {
                lowest[node] = Some(open.len());
                path.push((node, open.len(), &edges[node][..]));
                open.push(node);
            }
            let Some((node, position, waiting)) = path.last_mut() else { break };
            match waiting.split_last() {
                Some((&target, _)) if lowest[target].is_none() => next = Some(target),
                Some((&target, others)) => {
                    lowest[*node] = lowest[*node].min(lowest[target]);
                    *waiting = others;
                }
                None => {
                    if lowest[*node] == Some(*position) {
                        let mut members = open.split_off(*position);
                        members.sort_unstable();
                        for &member in &members {
                            lowest[member] = Some(FINISHED);
                            index_of[member] = in_order.len();
                            is_on_cycle[member] =
                                members.len() > 1 || edges[member].contains(&member);
                        }
                        in_order.push(members);
                    }
                    path.pop();
                }
            }
        }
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
        for &to in targets {
            reversed[to].push(from);
        }
    }
    reversed
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::source::FileId as Node;

    #[test]
    fn components_are_the_nodes_that_reach_each_other() {
        // Every graph of four nodes.
        for bits in 0..1u32 << 16 {
            let targets = |from: u32| {
                (0..4).filter(move |to: &u32| bits >> (4 * from + to) & 1 == 1).map(Node)
            };
            let edges: Table<Node, Vec<Node>> = (0..4).map(|it| targets(it).collect()).collect();
            let (found, onward) =
                (components(&edges), edges.map(|it| reachable(&edges, it.clone())));
            for (a, b) in edges.ids().flat_map(|a| edges.ids().map(move |b| (a, b))) {
                assert_eq!(found.together(a, b), a == b || onward[a][b] && onward[b][a]);
                assert_eq!(found.is_on_cycle[a], onward[a][a]);
                assert!(!onward[a][b] || found.index_of[b] <= found.index_of[a]);
            }
        }
    }
}
