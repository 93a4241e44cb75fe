use std::hash::{DefaultHasher, Hash, Hasher};

use super::*;

fn lines(bytes: &[u8]) -> Vec<String> {
    let mut lines = Lines::of(bytes);
    std::iter::from_fn(|| lines.next().unwrap()).collect()
}

fn pick<T: Copy>(choices: &[T], seed: (usize, usize)) -> T {
    let mut hasher = DefaultHasher::new();
    seed.hash(&mut hasher);
    choices[hasher.finish() as usize % choices.len()]
}

#[test]
fn lines_are_those_of_a_file_in_every_encoding() {
    // The units of some of these hold the byte of a line end.
    let characters = ['a', ' ', '\r', '\n', 'é', '\u{10a}', '\u{d00}', '\u{feff}', '😀'];
    for seed in 0..300 {
        let rest: String = (0..seed % 12).map(|index| pick(&characters, (seed, index))).collect();
        let (text, marked) = (format!("ab{rest}"), format!("\u{feff}ab{rest}"));
        let expected = decode(text.as_bytes());
        let mut forms = vec![text.clone().into_bytes(), marked.clone().into_bytes()];
        for text in [&text, &marked] {
            forms.push(text.encode_utf16().flat_map(u16::to_le_bytes).collect());
            forms.push(text.encode_utf16().flat_map(u16::to_be_bytes).collect());
        }
        forms.push(marked.chars().map(u32::from).flat_map(u32::to_le_bytes).collect());
        forms.push(marked.chars().map(u32::from).flat_map(u32::to_be_bytes).collect());
        for bytes in forms {
            assert_eq!(lines(&bytes), expected.lines().collect::<Vec<_>>(), "{bytes:?}");
        }
    }
}

#[test]
fn any_bytes_give_lines() {
    for seed in 0..5000 {
        let byte = |index| pick(b"\0\0\xFF\xFE\xEF\xBB\xBF\r\n\x1a\xD8a", (seed, index));
        let bytes: Vec<_> = (0..seed % 10).map(byte).collect();
        assert!(!lines(&bytes).concat().contains(['\r', '\n']), "{bytes:?}");
    }
    assert_eq!(lines(b"caf\xE9\r\x80\x1a"), ["café", "€"]);
}
