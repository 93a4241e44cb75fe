//! A layered layout, after "Methods for Visual Understanding of Hierarchical System Structures".
//!
//! Nodes stand in the even rows and labels in the odd ones. An edge has a slot in each
//! row that it passes, and bends only between rows, so it never crosses any text.

mod layers;
mod order;
mod position;

pub use layers::Layers;

const MARGIN: f64 = 24.0;
/// The height between two rows, which grows with the distance that edges travel sideways.
const LEAST_GAP: f64 = 20.0;
const GREATEST_GAP: f64 = 240.0;
const SLOPE: f64 = 0.1;

/// The room that something takes on each side of its axis, and below the top of its row.
#[derive(Clone, Copy, Default)]
pub struct Extent {
    pub left: f64,
    pub right: f64,
    pub height: f64,
}

/// An edge between two different nodes.
pub struct Link {
    pub from: usize,
    /// None for an edge that ends at its label.
    pub to: Option<usize>,
    pub label: Extent,
}

/// The place of a node, a label or a passing edge.
#[derive(Default)]
pub struct Slot {
    pub extent: Extent,
    pub row: usize,
    pub x: f64,
    pub above: Vec<usize>,
    pub below: Vec<usize>,
}

/// The slots of a link, from the top down.
pub struct Route {
    pub slots: Vec<usize>,
    pub label: usize,
}

pub struct Layout {
    /// The nodes come first.
    pub slots: Vec<Slot>,
    pub routes: Vec<Route>,
    /// The top and bottom of each row.
    pub rows: Vec<(f64, f64)>,
    pub width: f64,
    pub height: f64,
}

impl Layout {
    pub fn new(layers: &Layers, nodes: &[Extent], links: &[Link]) -> Self {
        let slot = |(node, &extent)| Slot { extent, row: 2 * layers.of(node), ..Slot::default() };
        let mut slots: Vec<_> = nodes.iter().enumerate().map(slot).collect();
        let routes = links.iter().map(|link| route(link, &mut slots)).collect();
        let rows = order::rows(&slots);
        position::place(&mut slots, &rows);

        let left = slots.iter().map(|slot| slot.x - slot.extent.left).fold(f64::MAX, f64::min);
        for slot in &mut slots {
            slot.x = (slot.x - left + MARGIN).round();
        }
        let width = greatest(slots.iter().map(|slot| slot.x + slot.extent.right)) + MARGIN;
        let rows = stack(&slots, &rows);
        let height = rows.last().map_or(0.0, |row| row.1) + MARGIN;
        Self { slots, routes, rows, width, height }
    }
}

/// Adds the slots of a link. Its label is next to the node that it leaves.
fn route(link: &Link, slots: &mut Vec<Slot>) -> Route {
    let start = slots[link.from].row;
    let end = link.to.map_or(start + 2, |to| slots[to].row);
    let rows: Vec<_> =
        if start < end { (start + 1..end).collect() } else { (end + 1..start).rev().collect() };
    let label = slots.len();
    slots.extend(rows.into_iter().map(|row| Slot { row, ..Slot::default() }));
    slots[label].extent = link.label;
    let mut passed: Vec<_> =
        [link.from].into_iter().chain(label..slots.len()).chain(link.to).collect();
    if end < start {
        passed.reverse();
    }
    for pair in passed.windows(2) {
        slots[pair[0]].below.push(pair[1]);
        slots[pair[1]].above.push(pair[0]);
    }
    Route { slots: passed, label }
}

fn stack(slots: &[Slot], rows: &[Vec<usize>]) -> Vec<(f64, f64)> {
    let mut top = MARGIN;
    let span = |row: &Vec<usize>| {
        let members = || row.iter().map(|&slot| &slots[slot]);
        let span = (top, top + greatest(members().map(|slot| slot.extent.height)));
        let travel = members()
            .flat_map(|slot| slot.below.iter().map(|&next| (slots[next].x - slot.x).abs()));
        top = span.1 + (LEAST_GAP + SLOPE * greatest(travel)).min(GREATEST_GAP).round();
        span
    };
    rows.iter().map(span).collect()
}

fn greatest(lengths: impl Iterator<Item = f64>) -> f64 {
    lengths.fold(0.0, f64::max)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn layout(count: usize, edges: &[(usize, usize)]) -> Layout {
        let extent = |index: usize| {
            let size = 10.0 + (index * 37 % 90) as f64;
            Extent { left: size, right: 2.0 * size, height: size }
        };
        let link = |&(from, to)| Link { from, to: Some(to), label: extent(to) };
        let nodes: Vec<_> = (0..count).map(extent).collect();
        Layout::new(&Layers::new(count, edges), &nodes, &edges.iter().map(link).collect::<Vec<_>>())
    }

    #[test]
    fn nothing_overlaps_or_leaves_the_picture_in_tangled_graphs() {
        for count in 2..24 {
            let targets =
                |from: usize| [from + 1, from * from, from * 3 + 2].map(|to| (from, to % count));
            let edges: Vec<_> =
                (0..count).flat_map(targets).filter(|(from, to)| from != to).collect();
            let Layout { slots, routes, rows, width, height } = layout(count, &edges);
            for (index, slot) in slots.iter().enumerate() {
                let (left, right) = (slot.x - slot.extent.left, slot.x + slot.extent.right);
                let (top, bottom) = rows[slot.row];
                assert!(0.0 < left && right < width);
                assert!(top + slot.extent.height <= bottom && bottom < height);
                for other in slots[..index].iter().filter(|other| other.row == slot.row) {
                    assert!(
                        other.x + other.extent.right < left || right < other.x - other.extent.left
                    );
                }
            }
            for pair in routes.iter().flat_map(|route| route.slots.windows(2)) {
                assert_eq!(slots[pair[0]].row + 1, slots[pair[1]].row);
            }
        }
    }

    #[test]
    fn crossed_edges_are_untangled() {
        let slots = layout(5, &[(0, 1), (0, 2), (1, 4), (2, 3)]).slots;
        assert_eq!(slots[1].x < slots[2].x, slots[4].x < slots[3].x);
    }
}
