//! Reads bytes that are not all UTF-8, and tells Western text from that of other code pages.

use super::Doubt;

/// Windows-1252 from 0x80 to 0x9F. Elsewhere, and in its five gaps, it is Latin-1.
const WINDOWS_1252: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";

/// The accented letters that stand together: the usual ones, then French, Portuguese, Italian,
/// Icelandic and Estonian.
const ALPHABETS: [&str; 6] =
    ["àáâäåæçèéêíñóôöøúüß", "àâæçéèêëîïôœùûüÿ", "áéíóúãõâêôàç", "àèéìòù", "áéíóúýþæöð", "äöüõšž"];

/// What may touch a word.
const PUNCTUATION: &str = "\u{a0}\u{ad}«»„“”‘’´…–—¡¿·®™°";

/// The text, and the offset in it of the first character that may be wrong.
pub fn decode(bytes: &[u8], is_marked_utf8: bool) -> (String, Option<(usize, Doubt)>) {
    let has_utf8 = bytes.utf8_chunks().flat_map(|it| it.valid().chars()).any(is_no_accident);
    let is_foreign = has_foreign_run(bytes);
    if !is_marked_utf8 && !has_utf8 && !is_foreign {
        return (bytes.iter().map(|&byte| windows_1252(byte)).collect(), None);
    }
    let (mut text, mut first, mut strays) = (String::new(), None, 0);
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        first = first.or(chunk.invalid().first().map(|&byte| (text.len(), byte)));
        text.extend(chunk.invalid().iter().map(|&byte| windows_1252(byte)));
        strays += chunk.invalid().len();
    }
    let is_mostly_stray = 2 * strays > bytes.iter().filter(|byte| !byte.is_ascii()).count();
    let is_other = is_foreign && is_mostly_stray && !is_marked_utf8;
    let doubt = |byte| if is_other { Doubt::OtherCodePage } else { Doubt::StrayByte(byte) };
    (text, first.map(|(offset, byte)| (offset, doubt(byte))))
}

fn windows_1252(byte: u8) -> char {
    let replaced = byte.checked_sub(0x80).and_then(|index| WINDOWS_1252.chars().nth(index.into()));
    replaced.unwrap_or(byte.into())
}

/// The end of `„Gruß“` in Windows-1252 is valid UTF-8 too, but of a character that is seldom meant.
fn is_no_accident(character: char) -> bool {
    let mut buffer = [0; 4];
    let mut western = character.encode_utf8(&mut buffer).bytes().map(windows_1252);
    let starts_common_script = western.next().is_some_and(|lead| "ÂÃÄÅÎÏÐÑâ".contains(lead));
    !character.is_ascii() && (starts_common_script || !western.all(|it| PUNCTUATION.contains(it)))
}

/// Whether some run of bytes outside ASCII is one that no Western language would have.
fn has_foreign_run(bytes: &[u8]) -> bool {
    let mut start = 0;
    for run in bytes.chunk_by(|a, b| a.is_ascii() == b.is_ascii()) {
        let (before, after) = (bytes[..start].last(), bytes.get(start + run.len()));
        let is_in_word = [before, after].into_iter().flatten().any(u8::is_ascii_alphabetic);
        // In CP932, this byte starts every katakana.
        let is_katakana = run.ends_with(&[0x83]) && after.is_some_and(|&next| next >= b'@');
        if !run[0].is_ascii() && (is_katakana || !is_western(run, is_in_word)) {
            return true;
        }
        start += run.len();
    }
    false
}

fn is_western(run: &[u8], is_in_word: bool) -> bool {
    let characters = run.iter().map(|&byte| windows_1252(byte));
    if characters.clone().any(char::is_control) {
        return false;
    }
    let is_table = run.len() > 3 && run.is_sorted();
    if run.len() == 1 || run.len() == 2 && is_in_word || is_table {
        return true;
    }
    let starts_kanji = matches!(run, [0x82 | 0x88..=0x8C | 0x8E, _, ..]) && !is_in_word;
    let letters = characters.filter(|it| !PUNCTUATION.contains(*it)).flat_map(char::to_lowercase);
    let is_symbol = |it: char| !it.is_alphabetic() || "µªº".contains(it);
    !starts_kanji
        && (letters.clone().all(is_symbol)
            || ALPHABETS.iter().any(|alphabet| letters.clone().all(|it| alphabet.contains(it))))
}
