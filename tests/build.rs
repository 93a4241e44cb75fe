//! Compiles the cases under `run/`, and random and large programs, all into the one binary `programs`.

#[path = "../benches/src/specifications.rs"]
mod specifications;

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs};

/// `RML_SEEDS=100..400 cargo test -p rml-tests random` tries others.
const SEEDS: &str = "0..70";

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let out = PathBuf::from(env::var("OUT_DIR")?);
    let here = env::current_dir()?;
    let cases = here
        .ancestors()
        .map(|folder| folder.join("run"))
        .find(|folder| folder.is_dir())
        .ok_or("no cases")?;
    println!("cargo:rerun-if-changed={}", cases.display());
    println!("cargo:rerun-if-env-changed=RML_SEEDS");

    let (random, large) = (out.join("random"), out.join("large"));
    let _ = fs::remove_dir_all(&random);
    let seeds = env::var("RML_SEEDS").unwrap_or(SEEDS.to_owned());
    let (first, end) = seeds.split_once("..").ok_or("RML_SEEDS is a range")?;
    for seed in first.parse()?..end.parse()? {
        let sample = rml_oracle::sample(seed);
        write_case(&random.join(format!("seed-{seed}")), &sample.source, &sample.output)?;
    }
    for shape in specifications::SHAPES {
        // Large enough to be split into several functions, where that applies.
        let made = (shape.make)(shape.size / if shape.name == "languages" { 50 } else { 4 });
        write_case(&large.join(shape.name), &made.source, &format!("{}\n", made.answer))?;
    }

    let entries = fs::read_dir(cases)?.chain(fs::read_dir(random)?).chain(fs::read_dir(large)?);
    let mut folders =
        entries.map(|entry| Ok(entry?.path())).collect::<std::io::Result<Vec<_>>>()?;
    folders.sort();
    let (mut modules, mut table) = (String::new(), String::new());
    for folder in folders {
        let name = folder.file_name().and_then(|name| name.to_str()).ok_or("a case has a name")?;
        let module = name.replace('-', "_");
        rml_codegen::Build::new()
            .file(folder.join("main.rml"))
            .allow("all")
            .out_dir(out.join(name))
            .compile()?;
        writeln!(modules, "mod {module} {{ include!(\"{name}/rml/main.rs\"); }}")?;
        writeln!(table, "    ({name:?}, {module}::main),")?;
    }
    Ok(fs::write(
        out.join("programs.rs"),
        format!("{modules}const PROGRAMS: &[(&str, Main)] = &[\n{table}];\n"),
    )?)
}

fn write_case(folder: &Path, source: &str, output: &str) -> std::io::Result<()> {
    fs::create_dir_all(folder)?;
    fs::write(folder.join("stdout"), output)?;
    fs::write(folder.join("main.rml"), source)?;
    // Cargo watches the file, and would run this script again if it were newer than this run.
    fs::File::options()
        .write(true)
        .open(folder.join("main.rml"))?
        .set_modified(std::time::UNIX_EPOCH)
}
