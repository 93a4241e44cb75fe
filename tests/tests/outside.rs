//! Crates outside the workspace, which get ours as a user would: from git, and packaged.
//!
//! They run in one test and share a target folder, so that other crates compile once.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

const CRATES: [&str; 4] = ["rml-cli", "rml-codegen", "rml-macros", "rml-runtime"];
const VERSION: &str = "0.1.0";

/// What the command printed, on both streams.
fn run(folder: &Path, program: impl AsRef<std::ffi::OsStr>, arguments: &[&str]) -> String {
    let mut command = Command::new(program);
    command.args(arguments).current_dir(folder).env("RML_CACHE_DIR", folder.join("cache"));
    let output = command
        .env("CARGO_TARGET_DIR", target())
        .env("CARGO_PROFILE_DEV_DEBUG", "false")
        .env("CARGO_INCREMENTAL", "0")
        .output()
        .unwrap();
    let printed = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
    assert!(output.status.success(), "{command:?}\n{printed}");
    printed
}

fn target() -> PathBuf {
    Path::new(env!("CARGO_TARGET_TMPDIR")).join("outside")
}

fn write(folder: &Path, files: &[(&str, &str)]) {
    for (name, text) in files {
        fs::create_dir_all(folder.join(name).parent().unwrap()).unwrap();
        fs::write(folder.join(name), text).unwrap();
    }
}

/// Uses every way in, and then hides or edits a file that is only imported.
fn use_from_a_crate(folder: &Path, source: &str, patches: &str) {
    let manifest = format!(
        "[package]\nname = \"user\"\nedition = \"2021\"\n[dependencies]\nrml-runtime = {source}\n[build-dependencies]\nrml-codegen = {source}\n{patches}"
    );
    let main = r#"
        mod built { rml_runtime::include_generated!("top"); }
        mod included { rml_runtime::include_rml!("src/other.rml"); }
        mod inline { rml_runtime::rml! { with "three.rml" val x = Three.x } }
        fn main() { println!("<{} {} {}>", built::x(), included::x(), inline::x()); }"#;
    let build = r#"fn main() -> Result<(), rml_codegen::Error> { rml_codegen::Build::new().file("src/top.rml").include("rules").compile() }"#;
    write(folder, &[("Cargo.toml", &manifest), ("build.rs", build), ("src/main.rs", main)]);
    write(
        folder,
        &[
            ("src/top.rml", "with \"one.rml\" val x = One.x relation f = axiom f spare end"),
            ("src/other.rml", "with \"two.rml\" val x = Two.x"),
        ],
    );
    write(
        folder,
        &[
            ("rules/one.rml", "val x = 1"),
            ("src/two.rml", "val x = 2"),
            ("src/three.rml", "val x = 3"),
        ],
    );
    fs::copy("../Cargo.lock", folder.join("Cargo.lock")).unwrap();
    let printed = run(folder, env!("CARGO"), &["run"]);
    assert!(printed.contains("<1 2 3>") && printed.contains("`spare` is never used"), "{printed}");
    assert!(!run(folder, env!("CARGO"), &["run"]).contains("Compiling"));
    for (name, expected) in
        [("src/one.rml", "<9 2 3>"), ("src/two.rml", "<9 9 3>"), ("src/three.rml", "<9 9 9>")]
    {
        write(folder, &[(name, "val x = 9")]);
        assert!(run(folder, env!("CARGO"), &["run"]).contains(expected), "{name}");
    }
}

/// Git has every file that the packages have, so it is enough that cargo finds the crates there.
fn from_git(scratch: &Path, workspace: &Path) {
    let repository = scratch.join("repository");
    fs::create_dir(&repository).unwrap();
    let tree = format!("--work-tree={}", workspace.display());
    run(&repository, "git", &["init", "-q"]);
    run(&repository, "git", &[&tree, "add", "-A"]);
    run(
        &repository,
        "git",
        &[
            "-c",
            "user.name=test",
            "-c",
            "user.email=test@example.org",
            "-c",
            "commit.gpgsign=false",
            "commit",
            "-qm",
            "Copy",
        ],
    );
    let (user, url) = (scratch.join("by-git"), format!("file://{}", repository.display()));
    let manifest = format!(
        "[package]\nname = \"user\"\nedition = \"2021\"\n[dependencies]\nrml-runtime.git = {url:?}\n"
    );
    write(&user, &[("Cargo.toml", &manifest), ("src/lib.rs", "")]);
    fs::copy("../Cargo.lock", user.join("Cargo.lock")).unwrap();
    let tree = run(&user, env!("CARGO"), &["tree"]);
    for name in ["rml-runtime", "rml-macros", "rml-codegen"] {
        assert!(tree.lines().any(|line| line.contains(name) && line.contains(&url)), "{tree}");
    }
}

fn from_packages(scratch: &Path, workspace: &Path) {
    let selection = CRATES.iter().flat_map(|name| ["-p", name]);
    run(
        workspace,
        env!("CARGO"),
        &["package", "--allow-dirty", "--no-verify", "--exclude-lockfile"]
            .into_iter()
            .chain(selection)
            .collect::<Vec<_>>(),
    );
    let mut patches = "[patch.crates-io]\n".to_owned();
    for name in CRATES {
        run(
            scratch,
            "tar",
            &["xmf", target().join(format!("package/{name}-{VERSION}.crate")).to_str().unwrap()],
        );
        if name != "rml-cli" {
            patches +=
                &format!("{name} = {{ path = {:?} }}\n", scratch.join(format!("{name}-{VERSION}")));
        }
    }
    use_from_a_crate(&scratch.join("by-package"), &format!("{VERSION:?}"), &patches);

    let command = format!("rml-cli-{VERSION}");
    write(
        scratch,
        &[
            ("patches.toml", &patches),
            ("hello.rml", "relation main = rule print (6 * 7) --- main _ end"),
        ],
    );
    run(
        scratch,
        env!("CARGO"),
        &[
            "install",
            "--debug",
            "--config",
            "patches.toml",
            "--root",
            "installed",
            "--path",
            &command,
        ],
    );
    CRATES
        .iter()
        .for_each(|name| fs::remove_dir_all(scratch.join(format!("{name}-{VERSION}"))).unwrap());
    assert!(
        run(scratch, scratch.join("installed/bin/rml"), &["run", "hello.rml"]).starts_with("42")
    );
}

#[test]
fn the_crates_work_from_git_and_from_packages() {
    let (scratch, workspace) =
        (tempfile::tempdir().unwrap(), Path::new("..").canonicalize().unwrap());
    from_git(scratch.path(), &workspace);
    from_packages(scratch.path(), &workspace);
}
