//! A cache that starts with the runtime in it, so that rustc optimises that once for all tests.

use std::fs;
use std::path::Path;
use std::process::Command;
use std::sync::Once;

pub fn fill_with_runtime(cache: &Path) {
    static COMPILED: Once = Once::new();
    let shared = Path::new(env!("CARGO_TARGET_TMPDIR")).join("runtime");
    COMPILED.call_once(|| {
        fs::create_dir_all(&shared).unwrap();
        fs::write(shared.join("empty.rml"), "relation main = axiom main _ end").unwrap();
        let mut command = Command::new(env!("CARGO_BIN_EXE_rml"));
        command.args(["run", "empty.rml"]).current_dir(&shared).env("RML_CACHE_DIR", ".");
        let ran = command.output().unwrap();
        assert!(ran.status.success(), "{}", String::from_utf8_lossy(&ran.stderr));
    });
    fs::create_dir_all(cache).unwrap();
    for entry in shared.read_dir().unwrap().map(Result::unwrap) {
        if entry.path().extension().is_some_and(|extension| extension == "rlib") {
            fs::hard_link(entry.path(), cache.join(entry.file_name()))
                .or_else(|_| fs::copy(entry.path(), cache.join(entry.file_name())).map(drop))
                .unwrap();
        }
    }
}
