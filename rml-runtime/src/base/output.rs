//! Standard output, for `print` and for messages.

#[cfg(rml_standalone)]
pub(crate) use buffered::{flush, give_up, say, stop, write};

#[cfg(not(rml_standalone))]
pub(crate) fn write(bytes: &[u8]) {
    use std::io::Write;

    let mut out = std::io::stdout().lock();
    // `print` cannot fail, and a library must not end its host.
    let _ = out.write_all(bytes).and_then(|()| out.flush());
}

pub(crate) fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// An executable collects its output, and a second thread flushes it many times a second.
#[cfg(rml_standalone)]
mod buffered {
    use std::io::{ErrorKind, Write};
    use std::sync::{Mutex, PoisonError};

    const CAPACITY: usize = 32 * 1024;
    /// What a shell reports for a process that SIGPIPE ended.
    const BROKEN_PIPE: i32 = 141;

    static BUFFER: Mutex<Vec<u8>> = Mutex::new(Vec::new());

    pub(crate) fn write(bytes: &[u8]) {
        let mut buffer = BUFFER.lock().unwrap_or_else(PoisonError::into_inner);
        buffer.extend_from_slice(bytes);
        if buffer.len() >= CAPACITY {
            drain(&mut buffer);
        }
    }

    pub(crate) fn say(line: &str) {
        write(line.as_bytes());
        write(b"\n");
    }

    pub(crate) fn flush() {
        drain(&mut BUFFER.lock().unwrap_or_else(PoisonError::into_inner));
    }

    /// Ends the process after an error that is not the failure of a rule.
    pub(crate) fn stop(message: &str) -> ! {
        flush();
        eprintln!("error: {message}");
        std::process::exit(2)
    }

    /// Ends the process with the report of why a goal has no results.
    pub(crate) fn give_up(report: &str) -> ! {
        say(report);
        flush();
        std::process::exit(1)
    }

    fn drain(buffer: &mut Vec<u8>) {
        let mut out = std::io::stdout().lock();
        match out.write_all(buffer).and_then(|()| out.flush()) {
            Ok(()) => buffer.clear(),
            Err(error) if error.kind() == ErrorKind::BrokenPipe => std::process::exit(BROKEN_PIPE),
            Err(error) => {
                eprintln!("error: cannot write to standard output: {error}");
                std::process::exit(2);
            }
        }
    }
}
