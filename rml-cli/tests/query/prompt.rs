//! Goals from a pipe and from a terminal.

use std::fs;
use std::io::{Read, Write};
use std::process::{Child, Command, Stdio};

use crate::{RML, RULES, command, folder};

struct Conversation(Child);

impl Conversation {
    fn with(command: &mut Command) -> Self {
        Self(
            command
                .stdin(Stdio::piped())
                .stdout(Stdio::piped())
                .stderr(Stdio::piped())
                .spawn()
                .unwrap(),
        )
    }

    fn send(&mut self, text: &str) -> &mut Self {
        self.0.stdin.as_mut().unwrap().write_all(text.as_bytes()).unwrap();
        self
    }

    fn expect(&mut self, text: &str) -> &mut Self {
        let (mut seen, mut byte) = (Vec::new(), [0]);
        while !seen.ends_with(text.as_bytes()) {
            let read = self.0.stdout.as_mut().unwrap().read_exact(&mut byte);
            assert!(read.is_ok(), "no {text:?} in {:?}", String::from_utf8_lossy(&seen));
            seen.extend(byte);
        }
        self
    }

    /// The status, the rest of the output, and the errors.
    fn end(self) -> (i32, String, String) {
        let ran = self.0.wait_with_output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        (ran.status.code().unwrap(), text(ran.stdout), text(ran.stderr))
    }
}

fn piped(input: &str) -> (i32, String, String) {
    let mut conversation = Conversation::with(command(RML).args(["query", "calc.rml"]));
    conversation.send(input);
    conversation.end()
}

#[test]
fn piped_goals_get_only_their_answers() {
    let input = "fib 10\n\nfib(\n  5\n);\r\nnoisy \"(\\\"\"\ndown 2";
    assert_eq!(piped(input), (0, "55\n5\nnoise\n\"(\\\"\"\n2\n".to_owned(), String::new()));
    assert_eq!(piped("fib 1\n:quit\nfib 5\n").1, "1\n");
}

#[test]
fn a_bad_line_sets_the_status_and_stops_nothing() {
    for line in ["fib(\n", "fib(;", "nothing", ":nothing", ":trace", ":list all"] {
        let (status, out, errors) = piped(&format!("{line}\nfib 10\n"));
        assert!(
            status == 2 && out == "55\n" && errors.starts_with("error"),
            "{line}: {out}{errors}"
        );
    }
    assert_eq!(piped("main [\"x\"]\nfib 1\n").0, 1);
}

#[test]
fn commands_hold_for_one_goal() {
    let expected = |arguments| crate::query(arguments).1;
    let expected =
        [expected(&["down 1", "--derivation"]), expected(&["down 1", "--trace"])].concat();
    assert_eq!(piped(":d down 1\n:trace down 1\ndown 1\n").1, expected + "1\n");
    assert!(piped(":list").1.contains("\nfib: int => int\n"));
    assert!(piped(":help").1.contains("\n:reload "));
}

#[test]
fn reloading_takes_new_rules_and_survives_bad_ones() {
    let rules = folder().join("changing/calc.rml");
    fs::create_dir_all(rules.parent().unwrap()).unwrap();
    fs::write(&rules, RULES).unwrap();
    let mut prompt = Conversation::with(
        command(RML).args(["query", "calc.rml"]).current_dir(rules.parent().unwrap()),
    );
    prompt.send("down 1\n").expect("1\n");
    fs::write(&rules, "val x = y").unwrap();
    prompt.send(":reload\ndown 2\n").expect("2\n");
    fs::write(&rules, "relation down: int => int = axiom down n => n - 1 end").unwrap();
    prompt.send(":reload\ndown 8\n");
    let (status, out, errors) = prompt.end();
    assert!(
        status == 1 && out == "7\n" && errors.contains("the earlier rules stay"),
        "{out}{errors}"
    );
}

/// `script`, of util-linux, provides the terminal; `timeout` turns a missing answer into a failure.
#[cfg(target_os = "linux")]
#[test]
fn a_terminal_has_completion_history_and_interruption() {
    let start = || {
        let mut script = command("timeout");
        script.args(["120", "script", "-qec", "exec \"$RML\" query calc.rml", "/dev/null"]);
        Conversation::with(script.env("RML", RML).env("TERM", "xterm").env("SHELL", "/bin/sh"))
    };
    let mut first = start();
    first.expect("?- ").send("noi\t \"x\"\r").expect("noise");
    first
        .expect("?- ")
        .send(":trace fib 90\r")
        .expect("call fib(88)")
        .send("\x03")
        .expect("interrupted");
    first.expect("?- ").send("fib 20\r").expect("6765").expect("?- ").send("\x04");
    assert_eq!(first.end().0, 0);

    let mut second = start();
    second.expect("?- ").send("\x1b[A\r").expect("6765").expect("?- ").send(":q\r");
    assert_eq!(second.end().0, 0);
}
