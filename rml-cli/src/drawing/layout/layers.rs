//! How far down each node stands.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;

/// How many layers all the edges together may pass, since each costs time and width.
const PASSAGES: usize = 4000;

/// Every edge between two nodes leads to another layer, and upwards only to close a cycle.
pub struct Layers(Vec<usize>);

impl Layers {
    /// The nodes must be numbered breadth first, which is the order that they keep in a cycle.
    pub fn new(count: usize, edges: &[(usize, usize)]) -> Self {
        let mut graph = DiGraph::<(), (), usize>::default();
        let nodes: Vec<_> = (0..count).map(|_| graph.add_node(())).collect();
        graph.extend_with_edges(edges.iter().map(|&(from, to)| (nodes[from], nodes[to])));
        let mut layers = vec![None; count];
        for mut component in kosaraju_scc(&graph).into_iter().rev() {
            component.sort();
            for node in component {
                let placed =
                    graph.neighbors_undirected(node).filter_map(|other| layers[other.index()]);
                layers[node.index()] = Some(placed.max().map_or(0, |lowest| lowest + 1));
            }
        }
        Self(layers.into_iter().flatten().collect())
    }

    pub fn of(&self, node: usize) -> usize {
        self.0[node]
    }

    /// For each edge, whether it can be drawn to its end. The longest are given up first.
    pub fn affordable(&self, edges: &[(usize, usize)]) -> Vec<bool> {
        let passed =
            |&(from, to): &(usize, usize)| self.of(from).abs_diff(self.of(to)).saturating_sub(1);
        let mut lengths: Vec<_> = edges.iter().map(passed).collect();
        lengths.sort_unstable();
        let mut total = 0;
        let too_long = lengths.into_iter().find(|length| {
            total += length;
            total > PASSAGES
        });
        edges.iter().map(|edge| too_long.is_none_or(|length| passed(edge) < length)).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_an_edge_that_closes_a_cycle_goes_up() {
        let edges = [(0, 1), (0, 2), (2, 3), (3, 2), (3, 1), (1, 1)];
        assert_eq!(Layers::new(4, &edges).0, [0, 3, 1, 2]);
    }

    #[test]
    fn of_very_many_long_edges_the_longest_are_given_up() {
        let edges: Vec<_> = (1..500).flat_map(|node| [(node - 1, node), (node, 0)]).collect();
        let affordable = Layers::new(500, &edges).affordable(&edges);
        assert!(affordable.iter().step_by(2).all(|&is_drawn| is_drawn));
        assert!(affordable[21] && !affordable[997]);
    }
}
