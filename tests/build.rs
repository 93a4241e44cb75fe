//! Compiles the cases under `run/`, and random and large programs, all into the one binary `programs`.

#[path = "../benches/src/specifications.rs"]
mod specifications;

use std::fmt::Write;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::{env, fs, panic, thread};

/// `RML_SEEDS=100..400 cargo test -p rml-tests random` tries others.
const SEEDS: &str = "0..70";
/// Likewise `RML_REDUCTION_SEEDS`. Each program holds four reductions.
const REDUCTION_SEEDS: &str = "0..4";
const TERMS_PER_REDUCTION: usize = 25;
/// Likewise `RML_TRANSITION_SEEDS`.
const TRANSITION_SEEDS: &str = "0..6";
const TERMS_PER_TRANSITION: usize = 80;
/// Likewise `RML_MIXED_SEEDS`. Each gives three programs, which are compared with each other.
const MIXED_SEEDS: &str = "0..4";
/// The programs of every so many seeds are also compiled for inspection, and run under an inspector.
const INSPECTED_EVERY: u64 = 9;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let out = PathBuf::from(env::var("OUT_DIR")?);
    let here = env::current_dir()?;
    let cases = here
        .ancestors()
        .map(|folder| folder.join("run"))
        .find(|folder| folder.is_dir())
        .ok_or("no cases")?;
    println!("cargo:rerun-if-changed={}", cases.display());

    let (random, large) = (out.join("random"), out.join("large"));
    let _ = fs::remove_dir_all(&random);
    let write_random = |kind: &str, seed: u64, sample: &rml_oracle::Sample| {
        let write = |name| write_case(&random.join(name), &sample.source, &sample.output);
        if seed.is_multiple_of(INSPECTED_EVERY) {
            write(format!("inspected-{kind}-{seed}"))?;
        }
        write(format!("{kind}-{seed}"))
    };
    for seed in seeds("RML_SEEDS", SEEDS)? {
        write_random("seed", seed, &rml_oracle::sample(seed))?;
    }
    for seed in seeds("RML_REDUCTION_SEEDS", REDUCTION_SEEDS)? {
        let sample = rml_oracle::reduction_sample(seed, TERMS_PER_REDUCTION);
        write_random("reductions", seed, &sample)?;
    }
    for seed in seeds("RML_TRANSITION_SEEDS", TRANSITION_SEEDS)? {
        let sample = rml_oracle::transition_sample(seed, TERMS_PER_TRANSITION);
        write_random("transitions", seed, &sample)?;
    }
    let mixed = out.join("mixed");
    let _ = fs::remove_dir_all(&mixed);
    fs::create_dir_all(&mixed)?;
    for seed in seeds("RML_MIXED_SEEDS", MIXED_SEEDS)? {
        let copies = rml_oracle::mixed::sample(seed);
        write_source(&mixed.join(format!("mixed-{seed}")), &copies.polymorphic)?;
        write_source(&mixed.join(format!("inspected-mixed-{seed}")), &copies.polymorphic)?;
        write_source(&mixed.join(format!("monomorphic-mixed-{seed}")), &copies.monomorphic)?;
    }
    // Errors leave calls open, which an inspector must end.
    for name in ["errors-guards", "errors-with-other-notation"] {
        let read = |file| fs::read_to_string(cases.join(name).join(file));
        write_case(
            &random.join(format!("inspected-{name}")),
            &read("main.rml")?,
            &read("stdout")?,
        )?;
    }
    for shape in specifications::SHAPES {
        // Large enough to be split into several functions, where that applies.
        let made = (shape.make)(shape.size / if shape.name == "languages" { 50 } else { 4 });
        write_case(&large.join(shape.name), &made.source, &format!("{}\n", made.answer))?;
    }

    let entries = fs::read_dir(&cases)?.chain(fs::read_dir(random)?).chain(fs::read_dir(large)?);
    let entries = entries.chain(fs::read_dir(mixed)?);
    let mut folders =
        entries.map(|entry| Ok(entry?.path())).collect::<std::io::Result<Vec<_>>>()?;
    folders.sort();
    // The other edition is for the forms of generated code, which the smaller cases have too.
    if env::var("CARGO_PKG_NAME")?.ends_with("2021") {
        folders.retain(|folder| {
            folder.starts_with(&cases) && !name_of(folder).starts_with("funcons-")
                || name_of(folder).ends_with("-0")
        });
    }
    // `RML_CASE=negation cargo test --workspace --test suite cases_print` takes seconds.
    println!("cargo:rerun-if-env-changed=RML_CASE");
    let wanted = env::var("RML_CASE").unwrap_or_default();
    println!("cargo:rustc-env=RML_CASE={wanted}");
    folders.retain(|folder| name_of(folder).contains(&wanted));
    compile_all(&folders, &out)?;
    let (mut modules, mut table) = (String::new(), String::new());
    for name in folders.iter().map(|folder| name_of(folder)) {
        let module = name.replace('-', "_");
        writeln!(modules, "mod {module} {{ include!(\"{name}/rml/main.rs\"); }}")?;
        writeln!(table, "    ({name:?}, {module}::main),")?;
    }
    Ok(fs::write(
        out.join("programs.rs"),
        format!("{modules}const PROGRAMS: &[(&str, Main)] = &[\n{table}];\n"),
    )?)
}

fn name_of(folder: &Path) -> &str {
    folder.file_name().and_then(|name| name.to_str()).expect("a case has a name")
}

fn compile_all(folders: &[PathBuf], out: &Path) -> Result<(), rml_codegen::Error> {
    let waiting = Mutex::new(folders.iter());
    let next = || waiting.lock().ok()?.next();
    let work = || {
        std::iter::from_fn(next).try_for_each(|folder| {
            let name = name_of(folder);
            let file = folder.join("main.rml");
            let compile = || {
                rml_codegen::Build::new()
                    .file(&file)
                    .allow("all")
                    .inspect(name.starts_with("inspected-"))
                    .out_dir(out.join(name))
                    .compile()
            };
            panic::catch_unwind(compile)
                .unwrap_or_else(|_| panic!("the compiler panics on {}", file.display()))
        })
    };
    thread::scope(|scope| {
        let count = thread::available_parallelism().map_or(1, usize::from);
        let workers: Vec<_> = (0..count).map(|_| scope.spawn(work)).collect();
        workers
            .into_iter()
            .try_for_each(|worker| worker.join().expect("the compiler does not panic"))
    })
}

fn seeds(variable: &str, default: &str) -> Result<Range<u64>, Box<dyn std::error::Error>> {
    println!("cargo:rerun-if-env-changed={variable}");
    let range = env::var(variable).unwrap_or(default.to_owned());
    let (first, end) = range.split_once("..").ok_or(format!("{variable} is a range"))?;
    Ok(first.parse()?..end.parse()?)
}

fn write_case(folder: &Path, source: &str, output: &str) -> std::io::Result<()> {
    write_source(folder, source)?;
    fs::write(folder.join("stdout"), output)
}

fn write_source(folder: &Path, source: &str) -> std::io::Result<()> {
    fs::create_dir_all(folder)?;
    fs::write(folder.join("main.rml"), source)?;
    // Cargo watches the file, and would run this script again if it were newer than this run.
    fs::File::options()
        .write(true)
        .open(folder.join("main.rml"))?
        .set_modified(std::time::UNIX_EPOCH)
}
