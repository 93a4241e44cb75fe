//! Input as people save it, and output that nobody reads any more.

use std::io::{Write, pipe};
use std::process::{Child, Stdio};

use crate::{RML, command};

fn prompt(out: Stdio, errors: Stdio) -> Child {
    let mut command = command(RML);
    command.args(["query", "calc.rml"]).stdin(Stdio::piped());
    command.stdout(out).stderr(errors).spawn().unwrap()
}

fn answers(input: &[u8]) -> String {
    let mut child = prompt(Stdio::piped(), Stdio::inherit());
    child.stdin.take().unwrap().write_all(input).unwrap();
    String::from_utf8(child.wait_with_output().unwrap().stdout).unwrap()
}

#[test]
fn goals_are_decoded_as_files_are() {
    assert_eq!(answers(b"size \"ab\"\rsize \"caf\xe9\"\r"), "2\n5\n");
    assert_eq!(answers(b"\xef\xbb\xbfsize(\r\n\"a\0\")\r\n\x1a"), "2\n");
}

#[test]
fn a_goal_has_any_size() {
    assert_eq!(answers(format!("size \"{}\"", "0".repeat(300_000)).as_bytes()), "300000\n");
    let lines = format!("first(7, [{}0])", "0,\n".repeat(100_000));
    assert_eq!(answers(lines.as_bytes()), "7\n");
}

#[test]
fn the_prompt_ends_when_its_output_is_closed() {
    for line in ["fib 1\n", ":help\n", "unknown\n"] {
        let (_, closed) = pipe().unwrap();
        let mut child = prompt(closed.try_clone().unwrap().into(), closed.into());
        let mut input = child.stdin.take().unwrap();
        while input.write_all(line.as_bytes()).is_ok() {}
        assert_eq!(child.wait().unwrap().code(), Some(141), "{line}");
    }
}
