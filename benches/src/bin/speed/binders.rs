//! Binders: evaluation and typing beside Elpi, and how typing grows with the depth of binders.

use std::path::{Path, PathBuf};

use rml_benches::measure::{Result, median, print_table};

use crate::peers::Peer;
use crate::program::Program;

/// The tasks of `hoas`, each with the repetitions that make Elpi's time measurable.
const TASKS: [(&str, u32); 5] = [
    ("eval-fibonacci", 30),
    ("eval-church", 10),
    ("type-fibonacci", 20_000),
    ("type-church", 2000),
    ("type-doubling", 2000),
];
/// A compiled program repeats a task this many times as often.
const COMPILED_FACTOR: u32 = 10;
/// The languages of `nesting`, each with its folder.
const LANGUAGES: [(&str, &str); 2] = [("Mini-ML", "nesting"), ("System F", "system-f")];
const SHAPES: [&str; 2] = ["outermost", "all"];
const DEPTHS: [u32; 2] = [10_000, 100_000];

fn folder(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("binders").join(name)
}

/// The first of the peers is `rml build`.
pub fn print_tasks(peers: &[Peer], programs: &Path, rounds: usize) -> Result<()> {
    let programs = peers
        .iter()
        .map(|&peer| Program::build(peer, &folder("hoas"), programs))
        .collect::<Result<Vec<_>>>()?;
    let mut header = vec!["task".to_owned()];
    header.extend(peers.iter().map(|peer| format!("{}, µs", peer.title())));
    header.extend(peers[1..].iter().map(|peer| peer.ratio_title()));
    let mut table = vec![header];
    for (task, repetitions) in TASKS {
        eprintln!("   Measuring {task}");
        table.push(task_row(&programs, task, repetitions, rounds)?);
    }
    print_table(&table);
    Ok(())
}

fn task_row(
    programs: &[Program],
    task: &str,
    repetitions: u32,
    rounds: usize,
) -> Result<Vec<String>> {
    let (_, answer) = programs[0].run(task, Some(1))?;
    let mut times = vec![Vec::new(); programs.len()];
    for _ in 0..rounds {
        for (program, times) in programs.iter().zip(&mut times) {
            let factor = if program.peer.is_slow() { 1 } else { COMPILED_FACTOR };
            times.push(program.repetition(task, repetitions * factor, answer)?);
        }
    }
    let mut row = vec![task.to_owned()];
    row.extend(times.iter().map(|times| format!("{:.1}", median(times.clone()) * 1e6)));
    for theirs in &times[1..] {
        let ratio = median(theirs.iter().zip(&times[0]).map(|(a, b)| a / b).collect());
        row.push(format!("{ratio:.1}"));
    }
    Ok(row)
}

/// Ten times the depth should take ten times as long.
pub fn print_depths(programs: &Path, rounds: usize) -> Result<()> {
    let mut header = vec!["language".to_owned(), "variables used".to_owned()];
    for phase in ["building", "typing"] {
        header.extend(DEPTHS.map(|depth| format!("{phase} {depth}, ms")));
        header.push("growth".to_owned());
    }
    header.push("peak, MB".to_owned());
    let mut table = vec![header];
    for (language, name) in LANGUAGES {
        let program = Program::build(Peer::Rml, &folder(name), programs)?;
        for shape in SHAPES {
            eprintln!("   Measuring {language}, {shape}");
            table.push([vec![language.to_owned()], depth_row(&program, shape, rounds)?].concat());
        }
    }
    print_table(&table);
    Ok(())
}

/// Building is a run that only builds, less the start-up. Typing is a whole run, less that one.
fn depth_row(program: &Program, shape: &str, rounds: usize) -> Result<Vec<String>> {
    let only_build = format!("build-{shape}");
    let run = |task, depth| program.run_expecting(task, Some(depth), depth);
    let mut building = DEPTHS.map(|_| Vec::new());
    let mut typing = building.clone();
    let mut peak = 0.0;
    for _ in 0..rounds {
        let start_up = run(&only_build, 1)?;
        for (index, depth) in DEPTHS.into_iter().enumerate() {
            let (built, typed) = (run(&only_build, depth)?, run(shape, depth)?);
            building[index].push((built.seconds - start_up.seconds) * 1e3);
            typing[index].push((typed.seconds - built.seconds) * 1e3);
            peak = typed.megabytes.max(peak);
        }
    }
    let phases = [building, typing].map(|times| times.map(median));
    let figures = phases.into_iter().flat_map(|[shallow, deep]| [shallow, deep, deep / shallow]);
    let cells = figures.chain([peak]).map(|figure| format!("{figure:.1}"));
    Ok([shape.to_owned()].into_iter().chain(cells).collect())
}
