//! Shows how long each command takes to answer after an edit, for the programs in `edits`.
//!
//! Each has a val `example` that adds 1 to 1000, and an edit changes that number.

use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

use rml_benches::measure::{Result, measure, median, print_table, release_build};

const PROGRAMS: [&str; 2] = ["lambda", "language"];
/// Each with what follows the file.
const COMMANDS: [(&str, &[&str]); 5] = [
    ("check", &[]),
    ("run", &[]),
    ("query", &["step_star example"]),
    ("step", &["step", "example"]),
    ("build", &["-o", "built"]),
];
const ROUNDS: usize = 3;

fn main() -> Result<()> {
    let programs = release_build()?;
    let scratch = programs.join("edit-files");
    let _ = std::fs::remove_dir_all(&scratch);
    std::fs::create_dir_all(&scratch)?;
    let mut editor = Editor { rml: &programs.join("rml"), scratch: &scratch, number: 1000 };
    // This compiles the runtime, which no edit changes.
    editor.edit_and_ask(PROGRAMS[0], COMMANDS[1])?;
    let titles = COMMANDS.map(|(command, _)| format!("`rml {command}`"));
    let mut table = vec![[&["wall (CPU), s".to_owned()], &titles[..]].concat()];
    for program in PROGRAMS {
        eprintln!("   Measuring {program}");
        let mut row = vec![program.to_owned()];
        for command in COMMANDS {
            let rounds = (0..ROUNDS).map(|_| editor.edit_and_ask(program, command));
            let (walls, cpus) = rounds.collect::<Result<_>>()?;
            row.push(format!("{:.2} ({:.2})", median(walls), median(cpus)));
        }
        table.push(row);
    }
    print_table(&table);
    Ok(())
}

struct Editor<'a> {
    rml: &'a Path,
    scratch: &'a Path,
    number: u32,
}

impl Editor<'_> {
    /// The wall time and the CPU time.
    fn edit_and_ask(&mut self, program: &str, line: (&str, &[&str])) -> Result<(f64, f64)> {
        let file = Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("edits/{program}.rml"));
        self.number += 1;
        let edited = std::fs::read_to_string(file)?.replace("1000", &self.number.to_string());
        std::fs::write(self.scratch.join("main.rml"), edited)?;
        let mut command = Command::new(self.rml);
        command.args([line.0, "main.rml"]).args(line.1).current_dir(self.scratch);
        let start = Instant::now();
        let usage = measure(command.env("RML_CACHE_DIR", "cache").stderr(Stdio::null()))?;
        let is_silent = ["check", "build"].contains(&line.0);
        if !is_silent && !usage.output.contains(&(self.number + 1).to_string()) {
            return Err(format!("{command:?} prints {:?}", usage.output).into());
        }
        Ok((start.elapsed().as_secs_f64(), usage.seconds))
    }
}
