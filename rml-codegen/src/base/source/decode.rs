//! From a file as someone saved it to UTF-8 with `\n` line ends.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use crate::base::limits;

/// Windows-1252 from 0x80 to 0x9F. Elsewhere, and in its five gaps, it is Latin-1.
const WINDOWS_1252: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";

pub fn read(path: &Path) -> io::Result<String> {
    let mut bytes = Vec::new();
    File::open(path)?.take(limits::FILE_SIZE as u64 + 1).read_to_end(&mut bytes)?;
    if bytes.len() > limits::FILE_SIZE {
        let limit = limits::FILE_SIZE >> 20;
        return Err(io::Error::other(format!("it is larger than the limit of {limit} MiB")));
    }
    Ok(decode(&bytes))
}

pub fn decode(bytes: &[u8]) -> String {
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
            Err(_) => rest.iter().map(|&byte| windows_1252(byte)).collect(),
        },
    };
    // DOS editors end a file with Ctrl-Z.
    with_plain_line_ends(text.trim_start_matches('\u{feff}').trim_end_matches('\x1a'))
}

pub fn with_plain_line_ends(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n")
}

fn windows_1252(byte: u8) -> char {
    let replaced = byte.checked_sub(0x80).and_then(|index| WINDOWS_1252.chars().nth(index.into()));
    replaced.unwrap_or(byte.into())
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
