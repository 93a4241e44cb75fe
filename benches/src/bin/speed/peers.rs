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
    /// A workload of judgements, written as relations.
    Relations,
    Prolog,
    WithoutDeterminacy,
    Redex,
    Elpi,
}

impl Peer {
    pub const OF_WORKLOADS: [Self; 7] = [
        Self::Rml,
        Self::Macro,
        Self::Rust,
        Self::Ocaml,
        Self::Relations,
        Self::Prolog,
        Self::WithoutDeterminacy,
    ];
    pub const OF_REDUCTIONS: [Self; 3] = [Self::Rml, Self::Rust, Self::Redex];
    pub const OF_BINDERS: [Self; 2] = [Self::Rml, Self::Elpi];
    pub const OF_TRANSITIONS: [Self; 2] = [Self::Rml, Self::Prolog];

    pub fn title(self) -> &'static str {
        [
            "`rml build`",
            "macro",
            "Rust",
            "OCaml",
            "relations",
            "SWI-Prolog",
            "no determinacy",
            "Redex",
            "Elpi",
        ][self as usize]
    }

    /// Our time is given as a multiple of these; that of the others as a multiple of ours.
    fn is_baseline(self) -> bool {
        matches!(self, Self::Rust | Self::Ocaml | Self::Relations)
    }

    pub fn ratio_title(self) -> String {
        if self.is_baseline() {
            format!("rml / {}", self.title())
        } else {
            format!("{} / rml", self.title())
        }
    }

    /// A ratio of its time to ours, the way round that `ratio_title` has it.
    pub fn as_titled(self, ratio: f64) -> f64 {
        if self.is_baseline() { ratio.recip() } else { ratio }
    }

    /// Whether what it needs besides Rust is there.
    pub fn is_installed(self) -> bool {
        let (tool, arguments) = match self {
            Self::Ocaml => ("ocamlopt", &["--version"][..]),
            Self::Prolog => ("swipl", &["--version"][..]),
            Self::Redex => ("racket", &["-l", "redex/reduction-semantics"][..]),
            Self::Elpi => ("elpi", &["-version"][..]),
            _ => return true,
        };
        Command::new(tool).args(arguments).output().is_ok_and(|output| output.status.success())
    }

    /// These get less to do, such as the workload's `small-args`, and fewer rounds.
    pub fn is_slow(self) -> bool {
        matches!(self, Self::Prolog | Self::WithoutDeterminacy | Self::Redex | Self::Elpi)
    }

    pub fn runs_in(self, round: usize) -> bool {
        round < 3 || !self.is_slow()
    }

    /// The command line that runs it, if the workload has a program for it.
    pub fn build(self, workload: &Path, programs: &Path) -> Result<Option<Vec<OsString>>> {
        let name = workload.file_name().ok_or("a workload has a name")?;
        let scratch = programs.join("workloads").join(name);
        std::fs::create_dir_all(&scratch)?;
        let executable = scratch.join(format!("peer-{}", self as usize));
        let source = workload.join(match self {
            Self::Rml | Self::Macro | Self::WithoutDeterminacy => "main.rml",
            Self::Rust => "baseline.rs",
            Self::Ocaml => "baseline.ml",
            Self::Relations => "relations.rml",
            Self::Prolog => "baseline.pl",
            Self::Redex => "baseline.rkt",
            Self::Elpi => "baseline.elpi",
        });
        let mut command = Command::new(match self {
            _ if !source.exists() => return Ok(None),
            Self::Macro => return Ok(Some(vec![programs.join("embedded").into(), name.into()])),
            Self::Prolog => {
                return Ok(Some(vec![
                    "swipl".into(),
                    "-O".into(),
                    "--stack-limit=8g".into(),
                    source.into(),
                ]));
            }
            Self::Elpi => {
                let line = ["elpi".into(), "-no-tc".into(), source.into()].into_iter();
                return Ok(Some(line.chain(["-exec", "main", "--"].map(Into::into)).collect()));
            }
            Self::Redex => {
                // It writes its objects beside the source.
                let copy = scratch.join("baseline.rkt");
                std::fs::copy(source, &copy)?;
                measure(Command::new("raco").arg("make").arg(&copy))?;
                return Ok(Some(vec!["racket".into(), copy.into()]));
            }
            Self::Rml | Self::Relations | Self::WithoutDeterminacy => programs.join("rml"),
            Self::Rust => "rustc".into(),
            Self::Ocaml => "ocamlopt".into(),
        });
        match self {
            Self::Rust => command
                .args(["--edition=2024", "-Copt-level=3", "-Ccodegen-units=1", "-Cpanic=abort"])
                .arg(source),
            Self::Ocaml => {
                // It writes its objects beside the source.
                std::fs::copy(source, scratch.join("baseline.ml"))?;
                command.args(["-O3", "-inline", "200", "-w", "-a"]).arg(scratch.join("baseline.ml"))
            }
            _ => command
                .arg("build")
                .arg(source)
                .args((self == Self::WithoutDeterminacy).then_some("--without-determinacy")),
        };
        measure(command.arg("-o").arg(&executable))?;
        Ok(Some(vec![executable.into()]))
    }
}
