//! A program that takes the name of a task and a size, and prints one number.

use std::ffi::OsString;
use std::path::Path;
use std::process::{Command, Stdio};

use rml_benches::measure::{Result, Usage, measure};

use crate::peers::Peer;

pub struct Program {
    pub peer: Peer,
    line: Vec<OsString>,
}

impl Program {
    pub fn build(peer: Peer, folder: &Path, programs: &Path) -> Result<Self> {
        let line = peer.build(folder, programs)?.ok_or("a program is missing")?;
        Ok(Self { peer, line })
    }

    /// What a run uses, and the number that it prints.
    pub fn run(&self, name: &str, size: Option<u32>) -> Result<(Usage, u32)> {
        let mut command = Command::new(&self.line[0]);
        if self.peer == Peer::Elpi {
            // It reports its times there, whatever its options.
            command.stderr(Stdio::null());
        }
        let usage =
            measure(command.args(&self.line[1..]).arg(name).args(size.map(|n| n.to_string())))?;
        let answer = usage.output.trim().parse()?;
        Ok((usage, answer))
    }

    pub fn run_expecting(&self, name: &str, size: Option<u32>, wanted: u32) -> Result<Usage> {
        let (usage, answer) = self.run(name, size)?;
        if answer != wanted {
            let title = self.peer.title();
            return Err(format!("{title} prints {answer} for {name}, not {wanted}").into());
        }
        Ok(usage)
    }

    /// Seconds for one repetition, without the start-up, which a run of no repetitions measures.
    pub fn repetition(&self, name: &str, repetitions: u32, answer: u32) -> Result<f64> {
        let seconds = |n| self.run_expecting(name, Some(n), n * answer).map(|run| run.seconds);
        Ok((seconds(repetitions)? - seconds(0)?) / f64::from(repetitions))
    }
}
