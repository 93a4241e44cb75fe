//! Builds every workload in every way, checks the outputs, and prints times and peak memory.
//!
//! Arguments: the names of workloads (all by default), `--runs=N`, and `--quick`,
//! which leaves out the slow peers. The workloads `cbv` and `depth` are those of reductions,
//! `hoas` and `nesting` those of binders, and `funcons` and `recursion` those of transitions.
//! `errors` and `sequences` are the costs of those features, and `caml-light` compares that example with `ocaml`.

mod binders;
mod caml_light;
mod versions;

mod peers;
mod program;
mod reductions;
mod transitions;

use std::ffi::OsString;
use std::path::Path;
use std::process::Command;

use peers::Peer;
use rml_benches::embedded::WORKLOADS;
use rml_benches::measure::{Result, Usage, measure, median, print_table, release_build};

/// For each peer, its runs, each with the run of `rml build` that it is compared to.
type Runs = Vec<Vec<(Usage, Usage)>>;

fn main() -> Result<()> {
    let (flags, names): (Vec<String>, Vec<String>) =
        std::env::args().skip(1).partition(|argument| argument.starts_with('-'));
    let rounds = flags
        .iter()
        .find_map(|flag| flag.strip_prefix("--runs="))
        .map_or(Ok(9), str::parse::<usize>)?
        .max(1);
    let known: Vec<_> = WORKLOADS
        .iter()
        .map(|(name, _)| *name)
        .chain(["cbv", "depth", "hoas", "nesting", "funcons", "recursion", "caml-light"])
        .chain(versions::ALL.iter().map(|it| it.name))
        .collect();
    if let Some(unknown) = names.iter().find(|name| !known.contains(&name.as_str())) {
        return Err(format!("there is no workload `{unknown}`").into());
    }
    let is_wanted = |name: &str| names.is_empty() || names.iter().any(|wanted| wanted == name);
    let is_quick = flags.iter().any(|flag| flag == "--quick");
    let programs = release_build()?;
    let workloads: Vec<_> =
        WORKLOADS.iter().map(|(name, _)| *name).filter(|name| is_wanted(name)).collect();
    if !workloads.is_empty() {
        print_workloads(&workloads, &available(&Peer::OF_WORKLOADS, is_quick), &programs, rounds)?;
    }
    if is_wanted("cbv") {
        reductions::print_steps(&available(&Peer::OF_REDUCTIONS, is_quick), &programs, rounds)?;
    }
    if is_wanted("depth") {
        reductions::print_depths(&programs, rounds)?;
    }
    if is_wanted("hoas") {
        binders::print_tasks(&available(&Peer::OF_BINDERS, is_quick), &programs, rounds)?;
    }
    if is_wanted("nesting") {
        binders::print_depths(&programs, rounds)?;
    }
    if is_wanted("funcons") {
        transitions::print_tasks(&available(&Peer::OF_TRANSITIONS, is_quick), &programs, rounds)?;
    }
    if is_wanted("recursion") {
        transitions::print_growth(&programs, rounds)?;
    }
    for versions in versions::ALL.iter().filter(|it| is_wanted(it.name)) {
        versions.print_tasks(&programs, rounds)?;
    }
    if is_wanted("caml-light") {
        caml_light::print_tasks(&programs, rounds)?;
    }
    Ok(())
}

fn available(peers: &[Peer], is_quick: bool) -> Vec<Peer> {
    let (installed, missing): (Vec<Peer>, Vec<Peer>) = peers
        .iter()
        .filter(|peer| !(is_quick && peer.is_slow()))
        .partition(|peer| peer.is_installed());
    missing.iter().for_each(|peer| println!("Skipping {}: it is not installed.", peer.title()));
    installed
}

fn print_workloads(names: &[&str], peers: &[Peer], programs: &Path, rounds: usize) -> Result<()> {
    let mut results = Vec::new();
    for &name in names {
        eprintln!("   Measuring {name}");
        results.push((name, run_workload(name, peers, programs, rounds)?));
    }
    print_times(peers, &results);
    print_memory(peers, &results);
    if names.contains(&"imp") {
        print_growth(programs)?;
    }
    Ok(())
}

fn folder(name: &str) -> std::path::PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("workloads").join(name)
}

fn run_workload(name: &str, peers: &[Peer], programs: &Path, rounds: usize) -> Result<Runs> {
    let folder = folder(name);
    let read = |file: &str| std::fs::read_to_string(folder.join(file));
    let (arguments, small_arguments, expected) =
        (read("args")?, read("small-args")?, read("stdout")?);
    let lines = peers
        .iter()
        .map(|peer| peer.build(&folder, programs))
        .collect::<Result<Vec<Option<Vec<OsString>>>>>()?;
    let ours = lines[0].as_ref().ok_or("a workload has rules")?;
    let run = |line: &[OsString], arguments: &str| {
        measure(Command::new(&line[0]).args(&line[1..]).args(arguments.lines()))
    };
    let mut runs: Runs = peers.iter().map(|_| Vec::new()).collect();
    // The peers take turns, so that a slow moment of the machine hits them alike.
    for round in 0..rounds {
        let reference = run(ours, &arguments)?;
        for ((&peer, line), runs) in peers.iter().zip(&lines).zip(&mut runs) {
            let Some(line) = line.as_ref().filter(|_| peer.runs_in(round)) else {
                continue;
            };
            let (theirs, ours) = match peer {
                Peer::Rml => (reference.clone(), reference.clone()),
                _ if peer.is_slow() => (run(line, &small_arguments)?, run(ours, &small_arguments)?),
                _ => (run(line, &arguments)?, reference.clone()),
            };
            let wanted = if peer.is_slow() { &ours.output } else { &expected };
            if theirs.output != *wanted {
                return Err(format!(
                    "{} prints {:?} for {name}, not {wanted:?}",
                    peer.title(),
                    theirs.output
                )
                .into());
            }
            runs.push((theirs, ours));
        }
    }
    Ok(runs)
}

/// The median, over the rounds, of a peer's time to ours.
fn ratio(runs: &[(Usage, Usage)]) -> Option<f64> {
    (!runs.is_empty())
        .then(|| median(runs.iter().map(|(theirs, ours)| theirs.seconds / ours.seconds).collect()))
}

fn print_times(peers: &[Peer], results: &[(&str, Runs)]) {
    let cell =
        |runs: &Runs, index: usize| ratio(&runs[index]).map(|ratio| peers[index].as_titled(ratio));
    let text = |ratio: Option<f64>| ratio.map_or(String::new(), |ratio| format!("{ratio:.2}"));
    let mut table = vec![
        ["workload".to_owned(), "`rml build`, s".to_owned()]
            .into_iter()
            .chain(peers[1..].iter().map(|peer| peer.ratio_title()))
            .collect(),
    ];
    for (name, runs) in results {
        let seconds = median(runs[0].iter().map(|(usage, _)| usage.seconds).collect());
        table.push(
            [name.to_string(), format!("{seconds:.2}")]
                .into_iter()
                .chain((1..peers.len()).map(|index| text(cell(runs, index))))
                .collect(),
        );
    }
    let mean = |index| {
        let logarithms: Vec<f64> =
            results.iter().filter_map(|(_, runs)| cell(runs, index)).map(f64::ln).collect();
        text(
            (!logarithms.is_empty())
                .then(|| (logarithms.iter().sum::<f64>() / logarithms.len() as f64).exp()),
        )
    };
    table.push(
        ["geometric mean".to_owned(), String::new()]
            .into_iter()
            .chain((1..peers.len()).map(mean))
            .collect(),
    );
    print_table(&table);
}

fn print_memory(peers: &[Peer], results: &[(&str, Runs)]) {
    let mut table = vec![
        ["peak, MB"]
            .into_iter()
            .chain(peers.iter().map(|peer| peer.title()))
            .map(str::to_owned)
            .collect(),
    ];
    for (name, runs) in results {
        let peak = |runs: &Vec<(Usage, Usage)>| {
            runs.iter()
                .map(|(usage, _)| usage.megabytes)
                .reduce(f64::max)
                .map_or(String::new(), |peak| format!("{peak:.1}"))
        };
        table.push([name.to_string()].into_iter().chain(runs.iter().map(peak)).collect());
    }
    print_table(&table);
}

/// A loop must not need more memory for running longer.
fn print_growth(programs: &Path) -> Result<()> {
    let size: u64 = std::fs::read_to_string(folder("imp").join("args"))?.trim().parse()?;
    let line = Peer::Rml.build(&folder("imp"), programs)?.ok_or("imp has rules")?;
    let peak = |size: u64| {
        measure(Command::new(&line[0]).arg(size.to_string())).map(|usage| usage.megabytes)
    };
    println!(
        "\nimp takes {:.1} MB, and {:.1} MB at ten times the size.",
        peak(size)?,
        peak(10 * size)?
    );
    Ok(())
}
