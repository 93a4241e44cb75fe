//! One workload, written with a feature and without it.

use std::path::Path;

use rml_benches::measure::{Result, median, print_table};

use crate::peers::Peer;
use crate::program::Program;

pub struct Versions {
    pub name: &'static str,
    /// The folders of the program without the feature, and with it.
    folders: [&'static str; 2],
    tasks: &'static [&'static str],
    repetitions: u32,
}

pub const ALL: [Versions; 2] = [
    Versions {
        name: "errors",
        folders: ["plain", "placed"],
        tasks: &["check", "infer"],
        repetitions: 5000,
    },
    Versions {
        name: "sequences",
        folders: ["recursion", "ellipses"],
        tasks: &["check", "shift", "sort"],
        repetitions: 10_000,
    },
];

impl Versions {
    pub fn print_tasks(&self, programs: &Path, rounds: usize) -> Result<()> {
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join(self.name);
        let build = |name| Program::build(Peer::Rml, &folder.join(name), programs);
        let (without, with) = (build(self.folders[0])?, build(self.folders[1])?);
        let mut table = vec![["task", "without, µs", "with / without"].map(str::to_owned).to_vec()];
        for &task in self.tasks {
            eprintln!("   Measuring {task}");
            let (mut times, mut ratios) = (Vec::new(), Vec::new());
            for _ in 0..rounds {
                let time = without.repetition(task, self.repetitions, 1)?;
                ratios.push(with.repetition(task, self.repetitions, 1)? / time);
                times.push(time * 1e6);
            }
            let (time, ratio) = (median(times), median(ratios));
            table.push(vec![task.to_owned(), format!("{time:.0}"), format!("{ratio:.2}")]);
        }
        print_table(&table);
        Ok(())
    }
}
