//! The program after a pass, as text: `rml gen FILE --after PASS`. It is for reading, and nothing parses it.

mod functions;
mod relations;

use std::path::PathBuf;

use crate::driver::files::{self, Outcome};
use crate::driver::passes::{self, Observer, Options, Stage};

/// The text is there even if a later pass refuses the program.
pub fn dump_after(pass: &str, files: &[PathBuf], options: &Options, in_colour: bool) -> Outcome {
    let (mut text, mut seen) = (None, Vec::new());
    let mut observe = |stage: Stage<'_>| {
        seen.push(stage.pass);
        if stage.pass == pass {
            text = Some(match stage.functions {
                None => relations::text(stage.program),
                Some(functions) => functions::text(stage.program, functions),
            });
        }
    };
    let observer = Observer(Some(&mut observe));
    let mut outcome = files::compile(files, options, in_colour, observer, |program, session| {
        passes::optimise(program, options, false, &mut session.observer);
        Ok(String::new())
    });
    if text.is_none() && outcome.text.is_some() {
        let known = seen.join(", ");
        outcome.messages.push(format!("error: there is no pass `{pass}`; there are {known}"));
    }
    Outcome { text, ..outcome }
}

fn joined<T>(items: impl IntoIterator<Item = T>, text: impl FnMut(T) -> String) -> String {
    items.into_iter().map(text).collect::<Vec<_>>().join(", ")
}

/// One item as itself, and any other number in parentheses.
fn sequence<T>(items: &[T], mut text: impl FnMut(&T) -> String) -> String {
    match items {
        [only] => text(only),
        _ => format!("({})", joined(items, text)),
    }
}

/// `name` alone, or before its fields.
fn applied<T>(name: String, fields: &[T], text: impl FnMut(&T) -> String) -> String {
    if fields.is_empty() && !name.is_empty() {
        name
    } else {
        format!("{name}({})", joined(fields, text))
    }
}

/// The names as they are, but with a number on each that an earlier one has. What has no name is `_1`, `_2`, ...
fn distinct<'a>(names: impl Iterator<Item = Option<&'a str>>) -> impl Iterator<Item = String> {
    let mut uses = std::collections::HashMap::new();
    names.map(move |name| {
        let count = uses.entry(name).and_modify(|count| *count += 1).or_insert(1);
        match name {
            Some(name) if *count == 1 => name.to_owned(),
            Some(name) => format!("{name}#{count}"),
            None => format!("_{count}"),
        }
    })
}
