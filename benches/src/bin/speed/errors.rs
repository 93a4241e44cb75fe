//! Type checkers with errors and places, beside the same without, on correct input.

use std::path::Path;

use rml_benches::measure::{Result, median, print_table};

use crate::peers::Peer;
use crate::program::Program;

const REPETITIONS: u32 = 5000;

pub fn print_tasks(programs: &Path, rounds: usize) -> Result<()> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("errors");
    let build = |name| Program::build(Peer::Rml, &folder.join(name), programs);
    let (plain, placed) = (build("plain")?, build("placed")?);
    let mut table = vec![["task", "without, µs", "with / without"].map(str::to_owned).to_vec()];
    for task in ["check", "infer"] {
        eprintln!("   Measuring {task}");
        let (mut times, mut ratios) = (Vec::new(), Vec::new());
        for _ in 0..rounds {
            let without = plain.repetition(task, REPETITIONS, 1)?;
            ratios.push(placed.repetition(task, REPETITIONS, 1)? / without);
            times.push(without * 1e6);
        }
        let (time, ratio) = (median(times), median(ratios));
        table.push(vec![task.to_owned(), format!("{time:.0}"), format!("{ratio:.2}")]);
    }
    print_table(&table);
    Ok(())
}
