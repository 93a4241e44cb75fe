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
    use std::io::ErrorKind;

    use crate::base::replay::{Streams, streams};

    const CAPACITY: usize = 32 * 1024;
    /// What a shell reports for a process that SIGPIPE ended.
    const BROKEN_PIPE: i32 = 141;

    pub(crate) fn write(bytes: &[u8]) {
        let mut streams = streams();
        streams.pending.extend_from_slice(bytes);
        if streams.pending.len() >= CAPACITY {
            drain(&mut streams);
        }
    }

    pub(crate) fn say(line: &str) {
        write(line.as_bytes());
        write(b"\n");
    }

    pub(crate) fn flush() {
        drain(&mut streams());
    }

    /// Writes to standard error. That may be closed, which matters only if standard output is too.
    pub(crate) fn complain(text: &str) {
        let written = streams().errors.send(text.as_bytes(), std::io::stderr());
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

    fn drain(streams: &mut Streams) {
        match streams.output.send(&streams.pending, std::io::stdout().lock()) {
            Ok(()) => streams.pending.clear(),
            Err(error) if error.kind() == ErrorKind::BrokenPipe => std::process::exit(BROKEN_PIPE),
            Err(error) => {
                let message = format!("error: cannot write to standard output: {error}\n");
                let _ = streams.errors.send(message.as_bytes(), std::io::stderr());
                std::process::exit(2);
            }
        }
    }
}
