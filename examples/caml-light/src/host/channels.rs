//! Channels, each of which is the number of a descriptor. Input is buffered, and output is not.

use std::cell::RefCell;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Seek, SeekFrom, Write};

use super::{Exception, Outcome, Store, count, ill_typed, marshalling, natural, string};
use crate::semantics::base::Term;

enum Descriptor {
    Input,
    Output,
    Messages,
    File(BufReader<File>),
    Closed,
}

thread_local! {
    /// No number is used again, so a closed channel stays closed.
    static DESCRIPTORS: RefCell<Vec<Descriptor>> =
        RefCell::new(vec![Descriptor::Input, Descriptor::Output, Descriptor::Messages]);
}

pub(super) fn open(file: File) -> Term {
    DESCRIPTORS.with_borrow_mut(|all| {
        all.push(Descriptor::File(BufReader::new(file)));
        count(all.len() - 1)
    })
}

pub(super) fn close(channel: &Term) -> Outcome {
    with(channel, |descriptor| {
        *descriptor = Descriptor::Closed;
        Ok(Term::Null)
    })
}

pub(super) fn call(name: &str, arguments: &[&Term], store: &Store) -> Outcome {
    use Term::{Char, Null, Text};
    match (name, arguments) {
        ("open_descriptor_in" | "open_descriptor_out", [number]) => Ok((*number).clone()),
        ("close_in" | "close_out", [channel]) => close(channel),
        ("output_string", [channel, Text(s)]) => write(channel, &s.bytes()),
        ("output_char", [channel, Char(c)]) => write(channel, &[*c]),
        ("output", [channel, Text(s), from, n]) => {
            write(channel, &s.bytes()[s.part(from, n, "output")?])
        }
        ("output_value", [channel, value]) => write(channel, &marshalling::encoded(value, store)?),
        ("input_value", [channel]) => read(channel, marshalling::decoded),
        ("input_char", [channel]) => read(channel, |input| {
            let mut byte = [0];
            input.read_exact(&mut byte)?;
            Ok(Char(byte[0]))
        }),
        ("input_line", [channel]) => read(channel, |input| {
            let mut line = Vec::new();
            if input.read_until(b'\n', &mut line)? == 0 {
                return Err(Exception::EndOfFile);
            }
            line.pop_if(|last| *last == b'\n');
            Ok(string(line))
        }),
        ("input_scan_line", [channel]) => read(channel, |input| {
            let ahead = input.fill_buf()?;
            let line = ahead.iter().position(|&byte| byte == b'\n');
            Ok(line.map_or(Term::Int(-(ahead.len() as i64)), |end| count(end + 1)))
        }),
        ("input", [channel, Text(s), from, n]) => {
            let part = s.part(from, n, "input")?;
            read(channel, |input| Ok(count(input.read(&mut s.bytes_mut()[part])?)))
        }
        ("really_input", [channel, Text(s), from, n]) => {
            let part = s.part(from, n, "really_input")?;
            read(channel, |input| Ok(input.read_exact(&mut s.bytes_mut()[part]).map(|()| Null)?))
        }
        ("seek_in" | "seek_out", [channel, to]) => in_file(channel, |file| {
            let to = natural(to).ok_or(io::ErrorKind::InvalidInput)?;
            file.seek(SeekFrom::Start(to as u64)).map(|_| Null)
        }),
        ("pos_in" | "pos_out", [channel]) => {
            in_file(channel, |file| file.stream_position().map(count))
        }
        ("in_channel_length" | "out_channel_length", [channel]) => {
            in_file(channel, |file| Ok(count(file.get_ref().metadata()?.len())))
        }
        _ => ill_typed(),
    }
}

fn bad_descriptor() -> Outcome {
    Err(Exception::System("Bad file descriptor".to_owned()))
}

fn with(channel: &Term, action: impl FnOnce(&mut Descriptor) -> Outcome) -> Outcome {
    DESCRIPTORS.with_borrow_mut(|all| {
        natural(channel).and_then(|number| all.get_mut(number)).map_or_else(bad_descriptor, action)
    })
}

fn write(channel: &Term, bytes: &[u8]) -> Outcome {
    let onto = |output: &mut dyn Write| {
        output.write_all(bytes).and_then(|()| output.flush()).map(|()| Term::Null)
    };
    with(channel, |descriptor| match descriptor {
        Descriptor::Output => match onto(&mut io::stdout()) {
            // As the signal would end a Caml Light program.
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => std::process::exit(141),
            written => Ok(written?),
        },
        Descriptor::Messages => Ok(onto(&mut io::stderr())?),
        Descriptor::File(file) => Ok(onto(file.get_mut())?),
        Descriptor::Input | Descriptor::Closed => bad_descriptor(),
    })
}

fn read(channel: &Term, action: impl FnOnce(&mut dyn BufRead) -> Outcome) -> Outcome {
    with(channel, |descriptor| match descriptor {
        Descriptor::Input => action(&mut io::stdin().lock()),
        Descriptor::File(file) => action(file),
        _ => bad_descriptor(),
    })
}

fn in_file(
    channel: &Term,
    action: impl FnOnce(&mut BufReader<File>) -> io::Result<Term>,
) -> Outcome {
    with(channel, |descriptor| match descriptor {
        Descriptor::File(file) => Ok(action(file)?),
        Descriptor::Closed => bad_descriptor(),
        _ => Err(Exception::System("Illegal seek".to_owned())),
    })
}
