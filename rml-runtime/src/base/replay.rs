//! What a run has read and written, so that another run of the same program can go on from there.
//!
//! The second run starts from the beginning. It is given the same input, and writes nothing until it
//! has come as far as the first.

use std::io::{self, BufRead, Read, Write};
use std::path::Path;
use std::process::Command;
use std::sync::{Mutex, MutexGuard, PoisonError};

/// The bytes written to standard output and to standard error, and 1 if the input had ended.
const PROGRESS: &str = "RML_REPLAY";
/// Names a file that holds the input. The second run removes it.
const INPUT: &str = "RML_REPLAY_INPUT";

/// Whoever holds it knows that nothing is half read or half written.
static STREAMS: Mutex<Streams> = Mutex::new(Streams {
    pending: Vec::new(),
    output: Sent::NOTHING,
    errors: Sent::NOTHING,
    input: Vec::new(),
    consumed: 0,
    input_has_ended: false,
    keeps_input: false,
});

pub(crate) struct Streams {
    /// Output that has not been sent yet.
    pub(super) pending: Vec<u8>,
    pub(super) output: Sent,
    pub(super) errors: Sent,
    input: Vec<u8>,
    /// How much of `input` the program has had.
    consumed: usize,
    input_has_ended: bool,
    /// Whether another run may need it.
    pub(crate) keeps_input: bool,
}

pub(super) struct Sent {
    bytes: u64,
    /// By the run before this one.
    earlier: u64,
    is_within_line: bool,
}

impl Sent {
    const NOTHING: Self = Self { bytes: 0, earlier: 0, is_within_line: false };

    pub(super) fn send(&mut self, bytes: &[u8], mut stream: impl Write) -> io::Result<()> {
        let repeated = self.earlier.saturating_sub(self.bytes).min(bytes.len() as u64);
        self.bytes += bytes.len() as u64;
        self.is_within_line = bytes.last().map_or(self.is_within_line, |&last| last != b'\n');
        stream.write_all(&bytes[repeated as usize..]).and_then(|()| stream.flush())
    }
}

pub(crate) fn streams() -> MutexGuard<'static, Streams> {
    STREAMS.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Streams {
    pub(crate) fn is_within_line(&self) -> bool {
        self.output.is_within_line || self.errors.is_within_line
    }

    /// Has `next` go on from here. The input may be left in `file`.
    pub(crate) fn pass_to(&self, next: &mut Command, file: &Path) -> io::Result<()> {
        let ended = u8::from(self.input_has_ended);
        next.env(PROGRESS, format!("{} {} {ended}", self.output.bytes, self.errors.bytes));
        if !self.input.is_empty() {
            std::fs::write(file, &self.input)?;
            next.env(INPUT, file);
        }
        Ok(())
    }

    /// Takes what an earlier run has passed to this one, if there was one.
    pub(crate) fn take_over(&mut self) -> io::Result<()> {
        let progress = std::env::var(PROGRESS).unwrap_or_default();
        let numbers: Vec<u64> = progress.split(' ').filter_map(|it| it.parse().ok()).collect();
        let [output, errors, ended] = numbers[..] else { return Ok(()) };
        (self.output.earlier, self.errors.earlier) = (output, errors);
        self.input_has_ended = ended == 1;
        if let Some(file) = std::env::var_os(INPUT) {
            self.input = std::fs::read(&file)?;
            let _ = std::fs::remove_file(file);
        }
        Ok(())
    }
}

/// Standard input.
pub(crate) struct Input;

impl Read for Input {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let streams = &mut *streams();
        if streams.consumed == streams.input.len() && !streams.input_has_ended {
            if !streams.keeps_input {
                streams.input.clear();
                streams.consumed = 0;
            }
            // Nothing may stay in the buffer of `stdin`, which another run would not get.
            let mut stdin = io::stdin().lock();
            let count = streams.input.write(stdin.fill_buf()?)?;
            stdin.consume(count);
            streams.input_has_ended = count == 0;
        }
        let count = (&streams.input[streams.consumed..]).read(buffer)?;
        streams.consumed += count;
        Ok(count)
    }
}
