//! Where in its row each slot stands: as near to its neighbours as the order allows.

use super::Slot;

const SPACE: f64 = 16.0;
const SWEEPS: usize = 30;

#[derive(Clone, Copy, PartialEq)]
enum Pull {
    FromAbove,
    /// From both sides, like springs.
    Balancing,
    /// Hardest from a neighbour that is nearly in line, which makes edges straight.
    Straightening,
}

pub fn place(slots: &mut [Slot], rows: &[Vec<usize>]) {
    for row in rows {
        place_row(slots, row, Pull::FromAbove);
    }
    for pull in [Pull::Balancing, Pull::Straightening] {
        for _ in 0..SWEEPS {
            for row in rows.iter().rev().chain(rows) {
                place_row(slots, row, pull);
            }
        }
    }
}

/// Adjacent slots that touch, and so move as one.
struct Block {
    count: usize,
    weight: f64,
    /// Where the row would begin if it were packed tightly around this block.
    origin: f64,
}

/// Pooling the slots that get in each other's way gives the least weighted squares.
fn place_row(slots: &mut [Slot], row: &[usize], pull: Pull) {
    let (mut blocks, mut offsets, mut packed) = (Vec::<Block>::new(), Vec::new(), 0.0);
    for slot in row.iter().map(|&slot| &slots[slot]) {
        let offset = packed + slot.extent.left;
        packed = offset + slot.extent.right + SPACE;
        offsets.push(offset);
        let (x, weight) = barycentre(slot, slots, pull);
        let mut block = Block { count: 1, weight, origin: x - offset };
        while let Some(left) = blocks.pop_if(|left| left.origin > block.origin) {
            let weight = left.weight + block.weight;
            let origin = (left.origin * left.weight + block.origin * block.weight) / weight;
            block = Block { count: left.count + block.count, weight, origin };
        }
        blocks.push(block);
    }
    let origins = blocks.iter().flat_map(|block| std::iter::repeat_n(block.origin, block.count));
    for ((&slot, offset), origin) in row.iter().zip(offsets).zip(origins) {
        slots[slot].x = origin + offset;
    }
}

/// The weighted mean of the places of a slot's neighbours, and the total weight.
fn barycentre(slot: &Slot, slots: &[Slot], pull: Pull) -> (f64, f64) {
    const INERTIA: f64 = 1e-6;
    let below = if pull == Pull::FromAbove { &[][..] } else { &slot.below };
    let (mut moment, mut total) = (slot.x * INERTIA, INERTIA);
    for other in slot.above.iter().chain(below).map(|&other| &slots[other]) {
        // An edge that ends at its label would drag a whole chain of nodes aside.
        if other.row % 2 == 1 && other.below.is_empty() {
            continue;
        }
        let is_plain = |slot: &Slot| slot.above.len() <= 1 && slot.below.len() <= 1;
        let stiffness = if is_plain(slot) && is_plain(other) { 4.0 } else { 1.0 };
        let slack = if pull == Pull::Straightening { (other.x - slot.x).abs() + 1.0 } else { 1.0 };
        moment += other.x * stiffness / slack;
        total += stiffness / slack;
    }
    (moment / total, total)
}
