//! What the tests of `rml doc` and `rml query` share.

use std::io::ErrorKind;
use std::process::{Command, Stdio};

/// The status, the output and the errors.
pub fn outcome(command: &mut Command) -> (i32, String, String) {
    let ran = command.output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (ran.status.code().unwrap(), text(ran.stdout), text(ran.stderr))
}

pub fn between<'a>(text: &'a str, start: &str, end: &str) -> &'a str {
    text.split_once(start).unwrap().1.rsplit_once(end).unwrap().0
}

/// Where pdflatex is installed: it succeeds, finds every character and keeps within the page.
pub fn assert_compiles(latex: &str) {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("rules.tex"), latex).unwrap();
    let mut command = Command::new("pdflatex");
    command.args(["-halt-on-error", "-interaction=batchmode", "-draftmode", "rules.tex"]);
    let status = match command.current_dir(&folder).stdout(Stdio::null()).status() {
        Err(error) if error.kind() == ErrorKind::NotFound => return,
        status => status.unwrap(),
    };
    let log = std::fs::read(folder.path().join("rules.log")).unwrap();
    let log = String::from_utf8_lossy(&log);
    let is_flawed = ["Overfull", "Missing character"].iter().any(|flaw| log.contains(flaw));
    assert!(status.success() && !is_flawed, "{log}");
}

/// No element but those that the page itself is made of, and nothing from elsewhere.
pub fn assert_only_tags(html: &str, allowed: &str) {
    for tag in html.split('<').skip(1) {
        let name = tag.trim_start_matches('/').split([' ', '>']).next().unwrap();
        assert!(allowed.split(' ').any(|it| it == name), "<{tag}");
    }
}
