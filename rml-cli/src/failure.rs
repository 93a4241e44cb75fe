//! Why the command stops early, and what it says on standard error.

use std::io::Write;

/// Why the command stops early.
pub enum Failure {
    /// The messages about it have been printed.
    BadInput,
    Misuse(String),
    /// Something around the compiler went wrong.
    Environment(String),
}

impl Failure {
    /// Says what is wrong, and gives the exit status.
    pub fn report(self) -> u8 {
        let (message, status) = match self {
            Self::BadInput => return 1,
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
