//! Caml Light, run by its funcons, beside OCaml's bytecode interpreter.

use std::path::{Path, PathBuf};
use std::process::Command;

use rml_benches::measure::{Result, Usage, measure, median, print_table};

/// Each defines `task : unit -> int`.
const TASKS: [&str; 3] = ["fib", "insertion-sort", "merge-sort"];
/// These make OCaml's time measurable.
const OCAML_REPETITIONS: u32 = 100;
const OCAML_PRELUDE: &str = include_str!("../../../../examples/caml-light/programs/prelude.ml");

struct Interpreter {
    command: PathBuf,
    prelude: &'static str,
    repetitions: u32,
    script: PathBuf,
}

/// A run that repeats a task, and one that only reads, checks and defines it.
struct Runs {
    whole: Usage,
    start_up: Usage,
    seconds_a_task: f64,
}

impl Interpreter {
    fn run(&self, source: &str, repetitions: u32) -> Result<Usage> {
        let driver = format!(
            "let answer = ref 0;;
             for i = 1 to {repetitions} do answer := task () done;;
             print_int !answer;;"
        );
        std::fs::write(&self.script, [self.prelude, source, &driver].concat())?;
        measure(Command::new(&self.command).arg(&self.script))
    }

    fn time(&self, source: &str) -> Result<Runs> {
        let (start_up, whole) = (self.run(source, 0)?, self.run(source, self.repetitions)?);
        let seconds_a_task = (whole.seconds - start_up.seconds) / f64::from(self.repetitions);
        Ok(Runs { whole, start_up, seconds_a_task })
    }
}

pub fn print_tasks(programs: &Path, rounds: usize) -> Result<()> {
    if Command::new("ocaml").arg("-version").output().is_err() {
        println!("Skipping Caml Light: `ocaml` is not installed.");
        return Ok(());
    }
    let package = Path::new(env!("CARGO_MANIFEST_DIR"));
    let mut cargo = Command::new(env!("CARGO"));
    measure(cargo.args(["build", "--release", "-p", "caml-light"]).current_dir(package))?;
    let interpreter = |command, prelude, repetitions| Interpreter {
        command,
        prelude,
        repetitions,
        script: programs.join("task.ml"),
    };
    let ours = interpreter(programs.join("caml-light"), "", 1);
    let theirs = interpreter("ocaml".into(), OCAML_PRELUDE, OCAML_REPETITIONS);
    let header = [
        "task",
        "`caml-light`, ms",
        "`ocaml`, ms",
        "`caml-light` / `ocaml`",
        "start-up of `caml-light`, ms",
        "of `ocaml`, ms",
        "peak, MB",
    ];
    let mut table = vec![header.map(str::to_owned).to_vec()];
    for task in TASKS {
        eprintln!("   Measuring {task}");
        let source = std::fs::read_to_string(package.join(format!("caml-light/{task}.ml")))?;
        let mut figures: [Vec<f64>; 6] = Default::default();
        for _ in 0..rounds {
            let round = compare(task, &ours.time(&source)?, &theirs.time(&source)?)?;
            figures.iter_mut().zip(round).for_each(|(samples, sample)| samples.push(sample));
        }
        let cells = figures.map(|samples| format!("{:.1}", median(samples)));
        table.push([task.to_owned()].into_iter().chain(cells).collect());
    }
    print_table(&table);
    Ok(())
}

fn compare(task: &str, ours: &Runs, theirs: &Runs) -> Result<[f64; 6]> {
    let (answer, wanted) = (&ours.whole.output, &theirs.whole.output);
    if answer != wanted {
        return Err(format!("caml-light prints {answer} for {task}, not {wanted}").into());
    }
    Ok([
        ours.seconds_a_task * 1e3,
        theirs.seconds_a_task * 1e3,
        ours.seconds_a_task / theirs.seconds_a_task,
        ours.start_up.seconds * 1e3,
        theirs.start_up.seconds * 1e3,
        ours.whole.megabytes,
    ])
}
