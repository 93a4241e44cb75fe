//! Transitions: `s_star` beside the same rules in SWI-Prolog, and its growth in time and memory.

use std::path::{Path, PathBuf};

use rml_benches::measure::{Result, median, print_table};

use crate::peers::Peer;
use crate::program::Program;

/// Each with its size and its answer.
const TASKS: [(&str, u32, u32); 2] = [("loop", 500_000, 500_000), ("fibonacci", 24, 46_368)];
const SHAPES: [&str; 5] = ["calls", "scopes", "handlers", "throws", "far-handler"];
const DEPTHS: [u32; 2] = [50_000, 500_000];
const ITERATIONS: [u32; 2] = [100_000, 10_000_000];

fn folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("transitions/funcons")
}

/// The first of the peers is `rml build`.
pub fn print_tasks(peers: &[Peer], programs: &Path, rounds: usize) -> Result<()> {
    let programs = peers
        .iter()
        .map(|&peer| Program::build(peer, &folder(), programs))
        .collect::<Result<Vec<_>>>()?;
    let mut header = vec!["task".to_owned()];
    header.extend(peers.iter().map(|peer| format!("{}, ms", peer.title())));
    header.extend(peers[1..].iter().map(|peer| peer.ratio_title()));
    let mut table = vec![header];
    for (task, size, answer) in TASKS {
        eprintln!("   Measuring {task}");
        let mut times = vec![Vec::new(); programs.len()];
        for round in 0..rounds {
            for (program, times) in programs.iter().zip(&mut times) {
                if program.peer.runs_in(round) {
                    let start_up = program.run_expecting(task, Some(0), 0)?.seconds;
                    times.push(program.run_expecting(task, Some(size), answer)?.seconds - start_up);
                }
            }
        }
        let mut row = vec![format!("{task} {size}")];
        row.extend(times.iter().map(|times| format!("{:.1}", median(times.clone()) * 1e3)));
        for theirs in &times[1..] {
            let ratio = median(theirs.iter().zip(&times[0]).map(|(a, b)| a / b).collect());
            row.push(format!("{ratio:.0}"));
        }
        table.push(row);
    }
    print_table(&table);
    Ok(())
}

/// Ten times the depth should take ten times as long, and a longer loop no more memory.
pub fn print_growth(programs: &Path, rounds: usize) -> Result<()> {
    let program = Program::build(Peer::Rml, &folder(), programs)?;
    crate::reductions::print_shapes(&program, &SHAPES, DEPTHS, rounds)?;
    println!();
    for size in ITERATIONS {
        let peak = program.run_expecting("loop", Some(size), size)?.megabytes;
        println!("A loop of {size} iterations takes {peak:.1} MB.");
    }
    Ok(())
}
