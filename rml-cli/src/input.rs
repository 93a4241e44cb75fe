//! Standard input, decoded as source files are, but a line at a time: each is answered as it comes.

use std::io::{self, BufRead, Bytes, IsTerminal, Write, stdin, stdout};
use std::process::{Command, Stdio};

use rml_codegen::internal::decode;

use crate::failure::Failure;

/// The lines of an input, without their ends.
pub struct Lines<R> {
    bytes: Bytes<R>,
    /// What was read to tell the encoding, and belongs to the text. The next byte is last.
    unread: Vec<u8>,
    encoding: Option<Encoding>,
    is_after_return: bool,
    has_ended: bool,
}

#[derive(Clone, Copy)]
struct Encoding {
    /// The byte-order mark, which tells the decoder of each line.
    mark: &'static [u8],
    /// A space, as one unit.
    space: &'static [u8],
}

const UTF_32_LE: Encoding = Encoding { mark: b"\xFF\xFE\0\0", space: b" \0\0\0" };
const UTF_32_BE: Encoding = Encoding { mark: b"\0\0\xFE\xFF", space: b"\0\0\0 " };
const UTF_16_LE: Encoding = Encoding { mark: b"\xFF\xFE", space: b" \0" };
const UTF_16_BE: Encoding = Encoding { mark: b"\xFE\xFF", space: b"\0 " };
const UTF_8: Encoding = Encoding { mark: b"\xEF\xBB\xBF", space: b" " };
const UNMARKED: Encoding = Encoding { mark: b"", space: b" " };
const MARKED: [Encoding; 5] = [UTF_32_LE, UTF_32_BE, UTF_16_LE, UTF_16_BE, UTF_8];

impl Encoding {
    fn is(self, unit: &[u8], ascii: u8) -> bool {
        unit.iter().copied().eq(self.space.iter().map(|&byte| if byte == 0 { 0 } else { ascii }))
    }

    /// The spaces keep the start of a line from being taken for a mark.
    fn decode(self, line: &[u8]) -> String {
        decode(&[self.mark, self.space, self.space, line].concat()).split_off(2)
    }
}

impl<R: BufRead> Lines<R> {
    pub fn of(input: R) -> Self {
        let (bytes, unread) = (input.bytes(), Vec::new());
        Self { bytes, unread, encoding: None, is_after_return: false, has_ended: false }
    }

    /// Appends the next byte, if there is one.
    fn take_into(&mut self, bytes: &mut Vec<u8>) -> io::Result<bool> {
        let mut byte = self.unread.pop();
        if byte.is_none() && !self.has_ended {
            byte = self.bytes.next().transpose()?;
            self.has_ended = byte.is_none();
        }
        bytes.extend(byte);
        Ok(byte.is_some())
    }

    /// Waits for no byte that it does not need.
    fn detect(&mut self) -> io::Result<Encoding> {
        let mut start = Vec::new();
        let is_open = |start: &[u8]| {
            let may_be = |it: &Encoding| it.mark.len() > start.len() && it.mark.starts_with(start);
            start.len() < 2 || MARKED.iter().any(may_be)
        };
        while is_open(&start) && self.take_into(&mut start)? {}
        let marked = MARKED.into_iter().find(|encoding| start.starts_with(encoding.mark));
        self.unread = start.split_off(marked.map_or(0, |encoding| encoding.mark.len()));
        let encoding = marked.unwrap_or(match self.unread[..] {
            [1..128, 0] => UTF_16_LE,
            [0, 1..128] => UTF_16_BE,
            _ => UNMARKED,
        });
        self.unread.reverse();
        Ok(*self.encoding.insert(encoding))
    }

    pub fn next(&mut self) -> io::Result<Option<String>> {
        let encoding = self.encoding.map_or_else(|| self.detect(), Ok)?;
        let (mut line, width) = (Vec::new(), encoding.space.len());
        while self.take_into(&mut line)? {
            if line.len() % width != 0 {
                continue;
            }
            let end = line.len() - width;
            let [is_return, is_feed] = [b'\r', b'\n'].map(|it| encoding.is(&line[end..], it));
            if std::mem::replace(&mut self.is_after_return, is_return) && is_feed {
                line.clear();
            } else if is_return || is_feed {
                return Ok(Some(encoding.decode(&line[..end])));
            }
        }
        Ok((!line.is_empty()).then(|| encoding.decode(&line)))
    }
}

/// Standard input for an executable, which reads only UTF-8. A second process decodes it, so that
/// this one can still become the executable and get its signals.
pub fn decoded() -> Result<Stdio, Failure> {
    if stdin().is_terminal() {
        return Ok(Stdio::inherit());
    }
    let decoder = std::env::current_exe()
        .and_then(|rml| Command::new(rml).arg("decode-input").stdout(Stdio::piped()).spawn());
    Ok(decoder.map_err(|error| unreadable(&error))?.stdout.map_or_else(Stdio::null, Stdio::from))
}

/// What that process does.
pub fn copy_decoded() -> Result<(), Failure> {
    let (mut lines, mut out) = (Lines::of(stdin().lock()), stdout().lock());
    while let Some(line) = lines.next().map_err(|error| unreadable(&error))? {
        if out.write_all((line + "\n").as_bytes()).is_err() {
            break;
        }
    }
    Ok(())
}

pub fn unreadable(error: &dyn std::error::Error) -> Failure {
    Failure::Environment(format!("cannot read standard input: {error}"))
}

#[cfg(test)]
mod tests;
