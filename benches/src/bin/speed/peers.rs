//! The programs that do a workload's job, and how each is built.

use std::ffi::OsString;
use std::path::Path;
use std::process::Command;

use rml_benches::measure::{Result, measure};

#[derive(Clone, Copy, PartialEq)]
pub enum Peer {
    Rml,
    Macro,
    Rust,
    Ocaml,
    Prolog,
    WithoutDeterminacy,
}

impl Peer {
    pub const ALL: [Self; 6] =
        [Self::Rml, Self::Macro, Self::Rust, Self::Ocaml, Self::Prolog, Self::WithoutDeterminacy];

    pub fn title(self) -> &'static str {
        ["`rml build`", "macro", "Rust", "OCaml", "SWI-Prolog", "no determinacy"][self as usize]
    }

    /// The program that it needs besides Rust.
    pub fn tool(self) -> Option<&'static str> {
        match self {
            Self::Ocaml => Some("ocamlopt"),
            Self::Prolog => Some("swipl"),
            _ => None,
        }
    }

    /// These get the workload's `small-args`, and fewer rounds.
    pub fn is_slow(self) -> bool {
        matches!(self, Self::Prolog | Self::WithoutDeterminacy)
    }

    /// The command line that runs it, if the workload has a program for it.
    pub fn build(self, workload: &Path, programs: &Path) -> Result<Option<Vec<OsString>>> {
        let name = workload.file_name().ok_or("a workload has a name")?;
        let scratch = programs.join("workloads").join(name);
        std::fs::create_dir_all(&scratch)?;
        let executable = scratch.join(format!("peer-{}", self as usize));
        let mut command = Command::new(match self {
            Self::Macro => return Ok(Some(vec![programs.join("embedded").into(), name.into()])),
            Self::Prolog => {
                let source = workload.join("baseline.pl");
                return Ok(source.exists().then(|| {
                    vec!["swipl".into(), "-O".into(), "--stack-limit=8g".into(), source.into()]
                }));
            }
            Self::Rml | Self::WithoutDeterminacy => programs.join("rml"),
            Self::Rust => "rustc".into(),
            Self::Ocaml => "ocamlopt".into(),
        });
        match self {
            Self::Rust => command
                .args(["--edition=2024", "-Copt-level=3", "-Ccodegen-units=1", "-Cpanic=abort"])
                .arg(workload.join("baseline.rs")),
            Self::Ocaml => {
                // It writes its objects beside the source.
                std::fs::copy(workload.join("baseline.ml"), scratch.join("baseline.ml"))?;
                command.args(["-O3", "-inline", "200", "-w", "-a"]).arg(scratch.join("baseline.ml"))
            }
            _ => command
                .arg("build")
                .arg(workload.join("main.rml"))
                .args((self == Self::WithoutDeterminacy).then_some("--without-determinacy")),
        };
        measure(command.arg("-o").arg(&executable))?;
        Ok(Some(vec![executable.into()]))
    }
}
