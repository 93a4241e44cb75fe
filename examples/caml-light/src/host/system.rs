//! The module `sys`: arguments, the environment, files and time.

use std::ffi::OsString;
use std::sync::OnceLock;
use std::time::Instant;
use std::{env, fs, io, process};

use super::{Exception, Outcome, Text, channels, elements, ill_typed, list, reason, string};
use crate::semantics::base::Term;
use crate::semantics::variants::Tag;

/// The command line, and when the program began.
static START: OnceLock<(Vec<OsString>, Instant)> = OnceLock::new();

/// Gives `sys__command_line`, and starts the clock. Only the first call counts.
pub fn set_arguments(arguments: Vec<OsString>) {
    START.get_or_init(|| (arguments, Instant::now()));
}

pub(super) fn call(name: &str, arguments: &[&Term]) -> Outcome {
    use Term::{Float, Int, Null, Text};
    let (command_line, start) = START.get_or_init(|| (Vec::new(), Instant::now()));
    let from_system = |text: &OsString| string(text.as_encoded_bytes());
    match (name, arguments) {
        ("_arguments", [_]) => Ok(list(command_line.iter().map(from_system))),
        ("_variable", [Text(name)]) => {
            Ok(list(env::var_os(to_system(name)).iter().map(from_system)))
        }
        ("time", [_]) => Ok(Float(start.elapsed().as_secs_f64())),
        // No output is waiting to be written.
        ("exit", [Int(status)]) => process::exit((status & 0xFF) as i32),
        ("exit", [_]) => Err(Exception::Invalid("exit")),
        ("close", [descriptor]) => channels::close(descriptor),
        ("open", [Text(path), flags, Int(mode)]) => {
            on_file(path, |path| options(flags, *mode).open(path).map(channels::open))
        }
        ("remove", [Text(path)]) => on_file(path, |path| fs::remove_file(path).map(|()| Null)),
        ("chdir", [Text(path)]) => on_file(path, |path| env::set_current_dir(path).map(|()| Null)),
        ("rename", [Text(old), Text(new)]) => {
            on_file(old, |old| fs::rename(old, to_system(new)).map(|()| Null))
        }
        _ => ill_typed(),
    }
}

fn on_file(path: &Text, action: impl FnOnce(&OsString) -> io::Result<Term>) -> Outcome {
    let path = to_system(path);
    action(&path)
        .map_err(|error| Exception::System(format!("{}: {}", path.display(), reason(&error))))
}

fn to_system(text: &Text) -> OsString {
    #[cfg(unix)]
    return std::os::unix::ffi::OsStringExt::from_vec(text.bytes().clone());
    #[cfg(not(unix))]
    return String::from_utf8_lossy(&text.bytes()).into_owned().into();
}

#[cfg_attr(not(unix), expect(unused_variables))]
fn options(flags: &Term, mode: i64) -> fs::OpenOptions {
    let has = |wanted: &str| {
        elements(flags).any(|flag| {
            let Term::Tagged(tagged) = flag else { return false };
            let Tag::Tag(name, ..) = &tagged.0;
            name.as_bytes().ends_with(wanted.as_bytes())
        })
    };
    let mut options = fs::OpenOptions::new();
    options.read(!has("O_WRONLY")).write(has("O_WRONLY") || has("O_RDWR")).append(has("O_APPEND"));
    options
        .create(has("O_CREAT"))
        .truncate(has("O_TRUNC"))
        .create_new(has("O_CREAT") && has("O_EXCL"));
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, mode as u32);
    options
}
