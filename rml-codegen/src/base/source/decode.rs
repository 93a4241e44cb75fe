//! From a file as someone saved it to UTF-8 with `\n` line ends.

mod code_page;

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use super::{FileId, Span};
use crate::base::diagnostic::Diagnostics;
use crate::base::limits;
use crate::base::lint::Lint;

pub struct Decoded {
    pub text: String,
    /// The first character that may have been read wrongly: its offset in the text, and why.
    pub doubt: Option<(usize, Doubt)>,
}

#[derive(Clone, Copy)]
pub enum Doubt {
    /// The rest is UTF-8.
    StrayByte(u8),
    OtherCodePage,
}

impl Doubt {
    pub fn warn(self, file: FileId, offset: usize, diagnostics: &mut Diagnostics) {
        let message = match self {
            Self::StrayByte(byte) => {
                format!("the byte 0x{byte:02X} is not UTF-8, unlike the text around it")
            }
            Self::OtherCodePage => {
                "this text seems to be neither UTF-8 nor Windows-1252".to_owned()
            }
        };
        diagnostics
            .warning(Lint::DoubtfulEncoding, Span::new(file, offset..offset), message)
            .label("from here on, each byte that is not UTF-8 is read as Windows-1252")
            .help(match self {
                Self::StrayByte(_) => "type this character again, and save the file as UTF-8",
                Self::OtherCodePage => {
                    "convert the file to UTF-8, as with `iconv -f CP1251 -t UTF-8` for Cyrillic"
                }
            });
    }
}

pub fn read(path: &Path) -> io::Result<Decoded> {
    let mut bytes = Vec::new();
    File::open(path)?.take(limits::FILE_SIZE as u64 + 1).read_to_end(&mut bytes)?;
    if bytes.len() > limits::FILE_SIZE {
        let limit = limits::FILE_SIZE >> 20;
        return Err(io::Error::other(format!("it is larger than the limit of {limit} MiB")));
    }
    Ok(decode_with_doubt(&bytes))
}

#[cfg(feature = "tools")]
pub fn decode(bytes: &[u8]) -> String {
    decode_with_doubt(bytes).text
}

fn decode_with_doubt(bytes: &[u8]) -> Decoded {
    let mut doubt = None;
    let text = match bytes {
        [0xFF, 0xFE, 0, 0, rest @ ..] => utf32(rest, u32::from_le_bytes),
        [0, 0, 0xFE, 0xFF, rest @ ..] => utf32(rest, u32::from_be_bytes),
        [0xFF, 0xFE, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => utf16(rest, u16::from_be_bytes),
        // A program starts with ASCII, which gives away UTF-16 without a mark.
        [1..128, 0, _, _, ..] => utf16(bytes, u16::from_le_bytes),
        [0, 1..128, _, _, ..] => utf16(bytes, u16::from_be_bytes),
        [0xEF, 0xBB, 0xBF, rest @ ..] | rest => match std::str::from_utf8(rest) {
            Ok(text) => text.to_owned(),
            Err(_) => {
                let text;
                (text, doubt) = code_page::decode(rest, rest.len() < bytes.len());
                text
            }
        },
    };
    let plain = |text: &str| with_plain_line_ends(text.trim_start_matches('\u{feff}'));
    let doubt = doubt.map(|(offset, doubt)| (plain(&text[..offset]).len(), doubt));
    // DOS editors end a file with Ctrl-Z.
    Decoded { text: plain(text.trim_end_matches('\x1a')), doubt }
}

pub fn with_plain_line_ends(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n")
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> String {
    let (units, odd) = bytes.as_chunks();
    let characters = char::decode_utf16(units.iter().copied().map(unit)).map(Result::ok);
    with_replacements(characters.chain(odd.first().map(|_| None)))
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> String {
    let (units, odd) = bytes.as_chunks();
    let characters = units.iter().map(|&bytes| char::from_u32(unit(bytes)));
    with_replacements(characters.chain(odd.first().map(|_| None)))
}

fn with_replacements(characters: impl Iterator<Item = Option<char>>) -> String {
    characters.map(|character| character.unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
}
