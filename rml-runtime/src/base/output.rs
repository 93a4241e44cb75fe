//! Standard output, for `print` and for messages.

#[cfg(rml_standalone)]
pub(crate) use buffered::{complain, flush, give_up, say, stop, write};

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

    /// Writes to standard error. That may be closed, which matters only if standard output is too.
    pub(crate) fn complain(text: &str) {
        let written = std::io::stderr().write_all(text.as_bytes());
        if written.is_err_and(|error| error.kind() == ErrorKind::BrokenPipe) && outputs_are_one() {
            std::process::exit(BROKEN_PIPE);
        }
    }

    #[cfg(unix)]
    fn outputs_are_one() -> bool {
        use std::os::fd::{AsFd, BorrowedFd};
        use std::os::unix::fs::MetadataExt;

        let identity = |stream: BorrowedFd<'_>| {
            let data = std::fs::File::from(stream.try_clone_to_owned().ok()?).metadata().ok()?;
            Some((data.dev(), data.ino()))
        };
        identity(std::io::stdout().as_fd()) == identity(std::io::stderr().as_fd())
    }

    #[cfg(not(unix))]
    fn outputs_are_one() -> bool {
        false
    }

    /// Ends the process after an error that is not the failure of a rule.
    pub(crate) fn stop(message: &str) -> ! {
        flush();
        complain(&format!("error: {message}\n"));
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
                complain(&format!("error: cannot write to standard output: {error}\n"));
                std::process::exit(2);
            }
        }
    }
}
