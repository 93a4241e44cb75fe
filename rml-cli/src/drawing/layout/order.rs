//! The order within each row, chosen so that few edges cross.

use super::Slot;

const SWEEPS: usize = 24;

/// The slots of each row, from the left.
pub fn rows(slots: &[Slot]) -> Vec<Vec<usize>> {
    let mut rows = vec![Vec::new(); slots.iter().map(|slot| slot.row + 1).max().unwrap_or(0)];
    let mut places = vec![0; slots.len()];
    for (index, slot) in slots.iter().enumerate() {
        places[index] = rows[slot.row].len();
        rows[slot.row].push(index);
    }
    let mut best = (usize::MAX, Vec::new());
    for sweep in 0..SWEEPS {
        let is_downward = sweep % 2 == 0;
        for step in 0..rows.len() {
            let row = if is_downward { step } else { rows.len() - 1 - step };
            sort(&mut rows[row], slots, &mut places, is_downward);
        }
        // Only now are the nodes on both sides of each label in their places.
        for row in rows.iter_mut().skip(1).step_by(2) {
            sort(row, slots, &mut places, true);
        }
        let crossings = rows.iter().map(|row| crossings_below(row, slots, &places)).sum();
        if crossings < best.0 {
            best = (crossings, rows.clone());
        }
    }
    best.1
}

/// Sorts by the mean place of the neighbours in the last row of nodes that was swept, and then
/// of those on the other side. A slot without the former stays where it is.
fn sort(row: &mut [usize], slots: &[Slot], places: &mut [usize], is_downward: bool) {
    let side =
        |slot: usize, is_above| if is_above { &slots[slot].above } else { &slots[slot].below };
    let mean = |slot: usize, is_above| {
        // A label follows its edge, so it says nothing of its own about where a node belongs.
        let beyond = |&next: &usize| match slots[slot].row % 2 {
            0 => side(next, is_above).first().map(|&other| places[other]),
            _ => Some(places[next]),
        };
        let found: Vec<_> = side(slot, is_above).iter().filter_map(beyond).collect();
        (!found.is_empty()).then(|| found.iter().sum::<usize>() as f64 / found.len() as f64)
    };
    let (mut vacated, mut moving) = (Vec::new(), Vec::new());
    for (place, &slot) in row.iter().enumerate() {
        if let Some(behind) = mean(slot, is_downward) {
            vacated.push(place);
            moving.push((behind, mean(slot, !is_downward).unwrap_or(0.0), slot));
        }
    }
    moving.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.total_cmp(&b.1)));
    for (place, (.., slot)) in vacated.into_iter().zip(moving) {
        (row[place], places[slot]) = (slot, place);
    }
}

fn crossings_below(row: &[usize], slots: &[Slot], places: &[usize]) -> usize {
    let (mut ends_so_far, mut crossings) = (Vec::new(), 0);
    for &slot in row {
        let mut ends: Vec<_> = slots[slot].below.iter().map(|&next| places[next]).collect();
        ends.sort_unstable();
        for end in ends {
            let at = ends_so_far.partition_point(|&earlier| earlier <= end);
            crossings += ends_so_far.len() - at;
            ends_so_far.insert(at, end);
        }
    }
    crossings
}
