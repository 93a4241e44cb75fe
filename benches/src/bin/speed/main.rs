//! Builds every workload in every way, checks the outputs, and prints times and peak memory.
//!
//! Arguments: the names of workloads (all by default), `--runs=N`, and `--quick`,
//! which leaves out the slow peers.

mod peers;

use std::ffi::OsString;
use std::path::Path;
use std::process::Command;

use peers::Peer;
use rml_benches::embedded::WORKLOADS;
use rml_benches::measure::{Result, Usage, measure, median, print_table, release_build};

/// For each peer that has a program, its runs.
type Runs = Vec<Vec<Usage>>;

fn main() -> Result<()> {
    let (flags, names): (Vec<String>, Vec<String>) =
        std::env::args().skip(1).partition(|argument| argument.starts_with('-'));
    let rounds = flags
        .iter()
        .find_map(|flag| flag.strip_prefix("--runs="))
        .map_or(Ok(9), str::parse::<usize>)?
        .max(1);
    if let Some(unknown) =
        names.iter().find(|name| WORKLOADS.iter().all(|(known, _)| known != name))
    {
        return Err(format!("there is no workload `{unknown}`").into());
    }
    let programs = release_build()?;
    let is_quick = flags.iter().any(|flag| flag == "--quick");
    let peers: Vec<_> = Peer::ALL
        .into_iter()
        .filter(|peer| !(is_quick && peer.runs_once()) && is_installed(*peer))
        .collect();
    let mut results = Vec::new();
    for (name, _) in WORKLOADS
        .iter()
        .filter(|(name, _)| names.is_empty() || names.iter().any(|wanted| wanted == name))
    {
        eprintln!("   Measuring {name}");
        results.push((*name, run_workload(name, &peers, &programs, rounds)?));
    }
    print_times(&peers, &results);
    print_memory(&peers, &results);
    if results.iter().any(|(name, _)| *name == "imp") {
        print_growth(&programs)?;
    }
    Ok(())
}

fn is_installed(peer: Peer) -> bool {
    let missing = peer.tool().filter(|tool| Command::new(tool).arg("--version").output().is_err());
    missing
        .inspect(|tool| println!("Skipping {}: `{tool}` is not installed.", peer.title()))
        .is_none()
}

fn folder(name: &str) -> std::path::PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("workloads").join(name)
}

fn run_workload(name: &str, peers: &[Peer], programs: &Path, rounds: usize) -> Result<Runs> {
    let folder = folder(name);
    let (arguments, expected) = (
        std::fs::read_to_string(folder.join("args"))?,
        std::fs::read_to_string(folder.join("stdout"))?,
    );
    let lines = peers
        .iter()
        .map(|peer| peer.build(&folder, programs))
        .collect::<Result<Vec<Option<Vec<OsString>>>>>()?;
    let mut runs: Runs = peers.iter().map(|_| Vec::new()).collect();
    // The peers take turns, so that a slow moment of the machine hits them alike.
    for round in 0..rounds {
        for ((peer, line), runs) in peers.iter().zip(&lines).zip(&mut runs) {
            let Some(line) = line.as_ref().filter(|_| round == 0 || !peer.runs_once()) else {
                continue;
            };
            let usage = measure(Command::new(&line[0]).args(&line[1..]).args(arguments.lines()))?;
            if usage.output != expected {
                return Err(format!(
                    "{} prints {:?} for {name}, not {expected:?}",
                    peer.title(),
                    usage.output
                )
                .into());
            }
            runs.push(usage);
        }
    }
    Ok(runs)
}

/// The median, over the rounds, of one peer's time to another's.
fn ratio(one: &[Usage], other: &[Usage]) -> Option<f64> {
    let ratios: Vec<_> =
        one.iter().zip(other).map(|(one, other)| one.seconds / other.seconds).collect();
    (!ratios.is_empty()).then(|| median(ratios))
}

fn print_times(peers: &[Peer], results: &[(&str, Runs)]) {
    let is_faster = |peer: Peer| matches!(peer, Peer::Rust | Peer::Ocaml);
    let title = |&peer: &Peer| {
        if is_faster(peer) {
            format!("rml / {}", peer.title())
        } else {
            format!("{} / rml", peer.title())
        }
    };
    let cell = |runs: &Runs, index: usize| {
        if is_faster(peers[index]) {
            ratio(&runs[0], &runs[index])
        } else {
            ratio(&runs[index], &runs[0])
        }
    };
    let text = |ratio: Option<f64>| ratio.map_or(String::new(), |ratio| format!("{ratio:.2}"));
    let mut table = vec![
        ["workload".to_owned(), "`rml build`, s".to_owned()]
            .into_iter()
            .chain(peers[1..].iter().map(title))
            .collect(),
    ];
    for (name, runs) in results {
        let seconds = median(runs[0].iter().map(|usage| usage.seconds).collect());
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
        let peak = |runs: &Vec<Usage>| {
            runs.iter()
                .map(|usage| usage.megabytes)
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
