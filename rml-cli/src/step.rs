//! `rml step`: builds the stepping executable, runs it, and draws what it explored.

use std::ffi::OsString;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{ExitCode, Stdio};

use clap::{Args, ValueEnum};
use rml_codegen::internal::{Options, Product};

use crate::child::replace_process;
use crate::compiler::{Common, translate};
use crate::drawing::{self, Graph};
use crate::executable::{Executable, Purpose};
use crate::failure::Failure;
use crate::input;
use crate::output::{print, refuse_overwriting, write_or_print};

/// Without `--max-steps`, how many terms a graph explores and how many bytes they may take.
const LISTING_BOUNDS: (u64, u64) = (100_000, 256 << 20);
const DRAWING_BOUNDS: (u64, u64) = (1000, 8 << 20);

#[derive(Args)]
pub struct Step {
    file: PathBuf,
    /// The name of a reduction or a transition
    reduction: String,
    /// The term to start from; without it, terms are read from standard input
    #[arg(allow_negative_numbers = true)]
    term: Option<OsString>,
    /// Pick among the steps at random; the same number gives the same run
    #[arg(long, value_name = "N", conflicts_with = "graph")]
    seed: Option<u64>,
    /// Stop a run after N steps, or a graph after exploring N terms
    #[arg(long, value_name = "N")]
    max_steps: Option<u64>,
    /// Explore every reachable term, and list the normal forms
    #[arg(long)]
    graph: bool,
    /// Draw the graph in a file that ends in `.dot` or `.html`
    #[arg(short, long, value_name = "OUT", requires = "graph")]
    output: Option<PathBuf>,
    /// Draw the graph in this form; without `-o`, on standard output
    #[arg(long, requires = "graph")]
    format: Option<Format>,
    #[command(flatten)]
    common: Common,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Dot,
    Html,
}

impl Format {
    fn of(output: &Path) -> Result<Self, Failure> {
        match output.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
            Some("dot" | "gv") => Ok(Self::Dot),
            Some("html" | "htm") => Ok(Self::Html),
            _ => Err(Failure::Misuse(format!(
                "`{}` ends in neither `.dot` nor `.html`; say which it is with `--format`",
                output.display()
            ))),
        }
    }
}

pub fn perform(step: Step) -> Result<ExitCode, Failure> {
    let format = match (step.format, &step.output) {
        (None, Some(output)) => Some(Format::of(output)?),
        (format, _) => format,
    };
    let request = request(&step, format.is_some());
    let options = Options { stepped: Some(step.reduction.clone()), ..step.common.options()? };
    let (rust, outcome) = translate(std::slice::from_ref(&step.file), &options, Product::Stepper)?;
    if let Some(output) = &step.output {
        refuse_overwriting(output, &outcome)?;
    }
    let mut command = Executable::of(&rust, &outcome, &step.file, Purpose::Answer)?.command();
    command.args(request).stdin(if step.term.is_some() {
        Stdio::inherit()
    } else {
        input::decoded()?
    });
    let Some(format) = format else { return replace_process(&mut command) };

    let ran = command.stderr(Stdio::inherit()).output();
    let ran =
        ran.map_err(|error| Failure::Environment(format!("cannot run the program: {error}")))?;
    // The graph is the last line. Before it are the normal forms, and whatever the rules printed.
    let (mut listing, mut exported) = (&ran.stdout[..], &[][..]);
    if ran.status.success() {
        let end = listing.trim_ascii_end().iter().rposition(|&byte| byte == b'\n');
        (listing, exported) = listing.split_at(end.map_or(0, |end| end + 1));
    }
    match step.output {
        Some(_) => print(&String::from_utf8_lossy(listing))?,
        None => {
            // Standard error may be closed.
            let _ = std::io::stderr().write_all(listing);
        }
    }
    match ran.status.code() {
        Some(0) => {}
        Some(status) => return Ok(ExitCode::from(status as u8)),
        None => return Err(Failure::Environment(format!("the program ended with {}", ran.status))),
    }
    let graph = Graph::read(exported).map_err(|error| {
        Failure::Environment(format!("the program ended without giving its graph: {error}"))
    })?;
    let file = step.file.file_name().unwrap_or_default();
    let title = format!("{} in {}", step.reduction, file.display());
    let picture = match format {
        Format::Dot => drawing::dot(&graph, &title),
        Format::Html => drawing::page(&graph, &title),
    };
    write_or_print(step.output.as_deref(), &picture)?;
    Ok(ExitCode::SUCCESS)
}

/// The arguments that the runtime's stepper expects.
fn request(step: &Step, is_drawn: bool) -> Vec<OsString> {
    let (mode, bounds) = match (step.graph, is_drawn) {
        (false, _) => ("run", None),
        (true, false) => ("list", Some(LISTING_BOUNDS)),
        (true, true) => ("export", Some(DRAWING_BOUNDS)),
    };
    let (terms, bytes) = bounds.filter(|_| step.max_steps.is_none()).unzip();
    let numbers = [step.max_steps.or(terms), bytes, step.seed]
        .map(|number| number.map_or("-".to_owned(), |number| number.to_string()).into());
    [mode.into()].into_iter().chain(numbers).chain(step.term.clone()).collect()
}
