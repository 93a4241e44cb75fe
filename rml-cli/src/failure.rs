//! Why the command stops early, and what it says on standard error.

use std::io::Write;

/// What a shell reports for a program that Ctrl-C ended.
pub const INTERRUPTED: u8 = 130;

/// Why the command stops early.
pub enum Failure {
    /// The messages about it have been printed.
    BadInput,
    Misuse(String),
    /// Something around the compiler went wrong.
    Environment(String),
    /// Ctrl-C ended a program that this one needs.
    Interrupted,
}

impl Failure {
    /// Says what is wrong, and gives the exit status.
    pub fn report(self) -> u8 {
        let (message, status) = match self {
            Self::BadInput => return 1,
            Self::Interrupted => return INTERRUPTED,
            Self::Environment(message) => (message, 1),
            Self::Misuse(message) => (message, 2),
        };
        say(&format!("error: {message}"));
        status
    }
}

/// A line on standard error, which may be closed.
pub fn say(text: &str) {
    let _ = writeln!(std::io::stderr().lock(), "{text}");
}
