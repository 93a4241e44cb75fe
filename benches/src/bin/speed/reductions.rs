//! Reductions: the time of a step beside a machine in Rust and PLT Redex, and growth with depth.

use std::path::{Path, PathBuf};

use rml_benches::measure::{Result, median, print_table};

use crate::peers::Peer;
use crate::program::Program;

/// The terms of `cbv`, each with the repetitions that make a compiled program's time measurable.
const TERMS: [(&str, u32); 2] = [("power", 2000), ("product", 5000)];
const SHAPES: [&str; 4] = ["context", "handlers", "far-handler", "list"];
const DEPTHS: [u32; 2] = [100_000, 1_000_000];

fn folder(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("reductions").join(name)
}

/// The first of the peers is `rml build`.
pub fn print_steps(peers: &[Peer], programs: &Path, rounds: usize) -> Result<()> {
    let programs = peers
        .iter()
        .map(|&peer| Program::build(peer, &folder("cbv"), programs))
        .collect::<Result<Vec<_>>>()?;
    let mut header = vec!["term".to_owned(), "steps".to_owned()];
    header.extend(peers.iter().map(|peer| format!("{}, ns a step", peer.title())));
    header.extend(peers[1..].iter().map(|peer| peer.ratio_title()));
    let mut table = vec![header];
    for (term, repetitions) in TERMS {
        eprintln!("   Measuring {term}");
        table.push(steps_row(&programs, term, repetitions, rounds)?);
    }
    print_table(&table);
    Ok(())
}

fn steps_row(
    programs: &[Program],
    term: &str,
    repetitions: u32,
    rounds: usize,
) -> Result<Vec<String>> {
    let (_, steps) = programs[0].run(term, None)?;
    let (_, value_size) = programs[0].run(term, Some(1))?;
    for program in &programs[1..] {
        program.run_expecting(term, None, steps)?;
    }
    let mut times = vec![Vec::new(); programs.len()];
    for round in 0..rounds {
        for (program, times) in programs.iter().zip(&mut times) {
            if program.peer.runs_in(round) {
                let repetitions = if program.peer.is_slow() { 1 } else { repetitions };
                times.push(program.repetition(term, repetitions, value_size)?);
            }
        }
    }
    let mut row = vec![term.to_owned(), steps.to_string()];
    row.extend(
        times.iter().map(|times| format!("{:.0}", median(times.clone()) * 1e9 / f64::from(steps))),
    );
    for (program, theirs) in programs.iter().zip(&times).skip(1) {
        let ratio = median(theirs.iter().zip(&times[0]).map(|(a, b)| a / b).collect());
        row.push(format!("{:.2}", program.peer.as_titled(ratio)));
    }
    Ok(row)
}

pub fn print_depths(programs: &Path, rounds: usize) -> Result<()> {
    let program = Program::build(Peer::Rml, &folder("depth"), programs)?;
    print_shapes(&program, &SHAPES, DEPTHS, rounds)
}

/// Ten times the depth should take ten times as long. The program prints the depth that it is given.
pub fn print_shapes(
    program: &Program,
    shapes: &[&str],
    depths: [u32; 2],
    rounds: usize,
) -> Result<()> {
    let mut header = vec!["shape".to_owned()];
    header.extend(depths.map(|depth| format!("depth {depth}, ms")));
    header.extend(["growth", "peak, MB"].map(str::to_owned));
    let mut table = vec![header];
    for &shape in shapes {
        eprintln!("   Measuring {shape}");
        let mut times = depths.map(|_| Vec::new());
        let mut peak = 0.0;
        for _ in 0..rounds {
            for (depth, times) in depths.into_iter().zip(&mut times) {
                let usage = program.run_expecting(shape, Some(depth), depth)?;
                times.push(usage.seconds * 1e3);
                peak = usage.megabytes.max(peak);
            }
        }
        let [shallow, deep] = times.map(median);
        let figures = [shallow, deep, deep / shallow, peak].map(|figure| format!("{figure:.1}"));
        table.push([shape.to_owned()].into_iter().chain(figures).collect());
    }
    print_table(&table);
    Ok(())
}
