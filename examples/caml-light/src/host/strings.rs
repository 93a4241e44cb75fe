//! Strings, whose bytes can change but whose length cannot.

use std::cell::{Ref, RefCell, RefMut};
use std::fmt;
use std::ops::Range;
use std::rc::Rc;

use rml_runtime::Str;

use super::{Exception, Outcome, count, elements, ill_typed, natural, string};
use crate::semantics::base::Term;

/// A clone is the same string. Equality compares the bytes.
#[derive(Clone, PartialEq)]
pub struct Text(Rc<RefCell<Vec<u8>>>);

const LONGEST: usize = 1 << 30;

impl Text {
    pub(super) fn new(bytes: Vec<u8>) -> Self {
        Self(Rc::new(RefCell::new(bytes)))
    }

    pub(super) fn bytes(&self) -> Ref<'_, Vec<u8>> {
        self.0.borrow()
    }

    pub(super) fn bytes_mut(&self) -> RefMut<'_, Vec<u8>> {
        self.0.borrow_mut()
    }

    pub(super) fn is(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }

    /// The positions of a part, or `Invalid_argument` with the name of the caller.
    pub(super) fn part(
        &self,
        from: &Term,
        length: &Term,
        caller: &'static str,
    ) -> Outcome<Range<usize>> {
        let range =
            natural(from).zip(natural(length)).map(|(from, n)| from..from.saturating_add(n));
        range.filter(|it| it.end <= self.bytes().len()).ok_or(Exception::Invalid(caller))
    }
}

impl fmt::Display for Text {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "\"{}\"", escaped(&self.bytes()))
    }
}

pub fn new_text(bytes: &Str) -> Text {
    Text::new(bytes.as_bytes().to_vec())
}

/// As a literal.
pub fn text_string(text: &Text) -> Str {
    text.to_string().into()
}

pub fn text_order(a: &Text, b: &Text) -> i64 {
    a.bytes().cmp(&b.bytes()) as i64
}

pub(super) fn call(name: &str, arguments: &[&Term]) -> Outcome {
    use Term::{Char, Int, Null, Text};
    Ok(match (name, arguments) {
        ("string_length", [Text(s)]) => count(s.bytes().len()),
        ("nth_char", [Text(s), i]) => Char(s.bytes()[s.part(i, &Int(1), "nth_char")?.start]),
        ("^", [Text(a), Text(b)]) => string([&a.bytes()[..], &b.bytes()].concat()),
        ("sub_string", [Text(s), from, n]) => string(&s.bytes()[s.part(from, n, "sub_string")?]),
        ("create_string", [n]) => repeated(b' ', n, "create_string")?,
        ("make_string", [n, Char(c)]) => repeated(*c, n, "make_string")?,
        ("string_for_read", [Text(s)]) => string(escaped(&s.bytes())),
        ("concat", [parts]) => {
            let mut whole = Vec::new();
            for part in elements(parts) {
                let Text(part) = part else { return ill_typed() };
                whole.extend_from_slice(&part.bytes());
            }
            string(whole)
        }
        ("compare_strings", [Text(a), Text(b)]) => {
            let has_prefix = a.bytes().iter().zip(b.bytes().iter()).all(|(x, y)| x == y);
            Int(text_order(a, b) * if has_prefix { 2 } else { 1 })
        }
        ("set_nth_char", [Text(s), i, Char(c)]) => {
            let part = s.part(i, &Int(1), "set_nth_char")?;
            s.bytes_mut()[part.start] = *c;
            Null
        }
        ("fill_string", [Text(s), from, n, Char(c)]) => {
            let part = s.part(from, n, "fill_string")?;
            s.bytes_mut()[part].fill(*c);
            Null
        }
        ("blit_string", [Text(source), from, Text(target), onto, n]) => {
            blit(source, from, target, onto, n, "blit_string")?
        }
        ("replace_string", [Text(target), Text(source), onto]) => {
            let length = count(source.bytes().len());
            blit(source, &Int(0), target, onto, &length, "replace_string")?
        }
        _ => return ill_typed(),
    })
}

fn repeated(byte: u8, length: &Term, caller: &'static str) -> Outcome {
    let length = natural(length).filter(|it| *it <= LONGEST).ok_or(Exception::Invalid(caller))?;
    Ok(string(vec![byte; length]))
}

fn blit(
    source: &Text,
    from: &Term,
    target: &Text,
    onto: &Term,
    length: &Term,
    caller: &'static str,
) -> Outcome {
    let (from, onto) = (source.part(from, length, caller)?, target.part(onto, length, caller)?);
    // The two may be one string.
    let bytes = source.bytes()[from].to_vec();
    target.bytes_mut()[onto].copy_from_slice(&bytes);
    Ok(Term::Null)
}

fn escaped(bytes: &[u8]) -> String {
    let escape = |&byte: &u8| match byte {
        b'"' | b'\\' | b'\n' | b'\t' => byte.escape_ascii().to_string(),
        b' '..=b'~' => char::from(byte).to_string(),
        _ => format!("\\{byte:03}"),
    };
    bytes.iter().map(escape).collect()
}
