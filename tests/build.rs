//! Compiles the cases under `run/` and the random programs, all into the one binary `programs`.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs};

/// `RML_SEEDS=100..400 cargo test -p rml-tests random` tries others.
const SEEDS: &str = "0..60";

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

    let random = out.join("random");
    let _ = fs::remove_dir_all(&random);
    let seeds = env::var("RML_SEEDS").unwrap_or(SEEDS.to_owned());
    let (first, end) = seeds.split_once("..").ok_or("RML_SEEDS is a range")?;
    for seed in first.parse()?..end.parse()? {
        let (folder, sample) = (random.join(format!("seed-{seed}")), rml_oracle::sample(seed));
        fs::create_dir_all(&folder)?;
        write_old(&folder.join("main.rml"), &sample.source)?;
        fs::write(folder.join("stdout"), sample.output)?;
    }

    let mut folders = fs::read_dir(cases)?
        .chain(fs::read_dir(random)?)
        .map(|entry| Ok(entry?.path()))
        .collect::<std::io::Result<Vec<_>>>()?;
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

/// Cargo watches the file, and would run this script again if it were newer than this run.
fn write_old(path: &Path, text: &str) -> std::io::Result<()> {
    fs::write(path, text)?;
    fs::File::options().write(true).open(path)?.set_modified(std::time::UNIX_EPOCH)
}
