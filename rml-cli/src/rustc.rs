//! Compiles the runtime and generated programs with rustc alone: no cargo, no registry.

use std::ffi::{OsStr, OsString};
use std::path::Path;
use std::process::{Command, Stdio};

use rml_runtime::support::SOURCES;

use crate::child;
use crate::failure::{Failure, INTERRUPTED};

const FLAGS: &[&str] = &[
    "--edition=2024",
    "-Cpanic=abort",
    "--cap-lints=allow",
    // Fixed addresses make each jump table and each use of the pool shorter. A program must
    // agree on them with the runtime.
    #[cfg(all(target_os = "linux", target_arch = "x86_64"))]
    "-Crelocation-model=static",
];
/// Up to this many bytes, a program is optimised as one unit; a larger one uses every core.
const LARGEST_UNIT: usize = 300_000;

/// How a program is compiled. The runtime is always optimised.
#[derive(Clone, Copy, PartialEq)]
pub enum Level {
    /// Not optimised at all, since even `opt-level=1` takes rustc four fifths as long as 3.
    Quick,
    Full,
}

impl Level {
    fn flags(self) -> &'static [&'static str] {
        match self {
            Self::Quick => &[
                "-Copt-level=0",
                "-Cdebug-assertions=off",
                // Or LLVM would still obey each `#[inline(always)]`.
                "-Cno-prepopulate-passes",
                // Each unit gets its own copy of such a function.
                "-Ccodegen-units=4",
                "-Cstrip=symbols",
            ],

            Self::Full => &["-Copt-level=3", "-Cstrip=debuginfo"],
        }
    }
}

pub struct Rustc {
    program: OsString,
    /// All that the compiled code depends on besides the program itself.
    pub identity: String,
}

impl Rustc {
    pub fn find() -> Result<Self, Failure> {
        let program = std::env::var_os("RUSTC").unwrap_or("rustc".into());
        let version = run(&program, Command::new(&program).arg("-vV"))?
            .map_err(|errors| Failure::Environment(format!("rustc does not work:\n{errors}")))?;
        let sources = SOURCES.iter().flat_map(|(path, text)| [*path, *text]);
        let identity = [version.as_str(), env!("CARGO_PKG_VERSION")]
            .into_iter()
            .chain(FLAGS.iter().copied())
            .chain([Level::Quick, Level::Full].map(Level::flags).concat())
            .chain(sources)
            .collect();
        Ok(Self { program, identity })
    }

    pub fn compile_runtime(&self, workspace: &Path, output: &Path) -> Result<(), Failure> {
        for (path, text) in SOURCES {
            write(&workspace.join(path), text)?;
        }
        let mut command = self.command(workspace, "lib.rs", Level::Full, output);
        command.args([
            "--crate-type=rlib",
            "--crate-name=rml_runtime",
            "--cfg=rml_standalone",
            "-Ccodegen-units=1",
        ]);
        run(&self.program, &mut command)?.map(drop).map_err(|errors| {
            Failure::Environment(format!(
                "rustc could not compile rml's runtime, which needs Rust {}:\n{errors}",
                env!("CARGO_PKG_RUST_VERSION")
            ))
        })
    }

    pub fn compile_program(
        &self,
        rust: &str,
        level: Level,
        has_externs: bool,
        runtime: &Path,
        workspace: &Path,
        output: &Path,
    ) -> Result<(), Failure> {
        write(&workspace.join("main.rs"), rust)?;
        let mut library = OsString::from("--extern=rml_runtime=");
        library.push(runtime);
        let mut command = self.command(workspace, "main.rs", level, output);
        let is_one_unit = level == Level::Full && rust.len() <= LARGEST_UNIT;
        command.arg(library).args(is_one_unit.then_some("-Ccodegen-units=1"));
        let cause = if has_externs {
            "; in an executable, an extern can name only Rust's standard library"
        } else {
            ""
        };
        run(&self.program, &mut command)?.map(drop).map_err(|errors| {
            Failure::Environment(format!("rustc could not build the program{cause}:\n{errors}"))
        })
    }

    fn command(&self, workspace: &Path, root: &str, level: Level, output: &Path) -> Command {
        let mut remap = OsString::from("--remap-path-prefix=");
        remap.push(workspace);
        remap.push("=rml");
        let mut command = Command::new(&self.program);
        command
            .args(FLAGS)
            .args(level.flags())
            .arg(remap)
            .arg(workspace.join(root))
            .arg("-o")
            .arg(output);
        command
    }
}

/// What the command printed if it succeeded, and else its errors.
fn run(program: &OsStr, command: &mut Command) -> Result<Result<String, String>, Failure> {
    let output = child::output(command.stdin(Stdio::null())).map_err(|error| {
        Failure::Environment(format!(
            "cannot run `{}`: {error}; this command needs a Rust toolchain",
            program.display()
        ))
    })?;
    if child::code(output.status) == INTERRUPTED {
        return Err(Failure::Interrupted);
    }
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    Ok(if output.status.success() { Ok(text(&output.stdout)) } else { Err(text(&output.stderr)) })
}

fn write(path: &Path, text: &str) -> Result<(), Failure> {
    let written = std::fs::create_dir_all(path.parent().unwrap_or(path))
        .and_then(|()| std::fs::write(path, text));
    written.map_err(|error| {
        Failure::Environment(format!("cannot write `{}`: {error}", path.display()))
    })
}
