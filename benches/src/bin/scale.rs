//! Shows how our time, our output and rustc's time grow from one to ten times the size of a specification.
//!
//! Arguments: the names of shapes (all by default).

use std::path::Path;
use std::process::Command;

use rml_benches::measure::{Result, measure, print_table, release_build};
use rml_benches::specifications::SHAPES;

const COLUMNS: [&str; 6] = [
    "source, KB",
    "`rml check`, s",
    "`rml gen`, s",
    "Rust, lines",
    "rustc debug, s",
    "rustc release, s",
];

fn main() -> Result<()> {
    let programs = release_build()?;
    let scratch = programs.join("scale-files");
    std::fs::create_dir_all(&scratch)?;
    let runtime = Path::new(env!("CARGO_MANIFEST_DIR")).join("../rml-runtime/src/lib.rs");
    measure(
        rustc(&scratch)
            .args(["--crate-type=rlib", "--crate-name=rml_runtime", "--cfg=rml_standalone", "-O"])
            .arg(runtime),
    )?;
    let names: Vec<String> = std::env::args().skip(1).collect();
    let mut table = vec![["shape", "size"].into_iter().chain(COLUMNS).map(str::to_owned).collect()];
    for shape in SHAPES
        .iter()
        .filter(|shape| names.is_empty() || names.iter().any(|name| name == shape.name))
    {
        eprintln!("   Measuring {}", shape.name);
        let [small, large] = [shape.size / 10, shape.size]
            .map(|size| costs(&(shape.make)(size).source, &programs, &scratch));
        let cells = small?.into_iter().zip(large?).map(|(small, large)| {
            format!("{large:.*} ({:.1}×)", if large < 10.0 { 2 } else { 0 }, large / small)
        });
        table.push(
            [shape.name.to_owned(), shape.size.to_string()].into_iter().chain(cells).collect(),
        );
    }
    print_table(&table);
    Ok(())
}

fn rustc(scratch: &Path) -> Command {
    let mut command = Command::new("rustc");
    command.arg("--edition=2024").current_dir(scratch);
    command
}

fn costs(source: &str, programs: &Path, scratch: &Path) -> Result<[f64; 6]> {
    std::fs::write(scratch.join("main.rml"), source)?;
    let rml = |action| {
        measure(
            Command::new(programs.join("rml"))
                .args([action, "-Aall", "main.rml"])
                .current_dir(scratch),
        )
    };
    let (checked, generated) = (rml("check")?, rml("gen")?);
    std::fs::write(scratch.join("rules.rs"), &generated.output)?;
    let compile = |level| {
        measure(rustc(scratch).args([
            "--crate-type=rlib",
            "--extern=rml_runtime=librml_runtime.rlib",
            level,
            "rules.rs",
        ]))
    };
    let (debug, release) = (compile("-Copt-level=0")?, compile("-Copt-level=3")?);
    Ok([
        source.len() as f64 / 1e3,
        checked.seconds,
        generated.seconds,
        generated.output.lines().count() as f64,
        debug.seconds,
        release.seconds,
    ])
}
