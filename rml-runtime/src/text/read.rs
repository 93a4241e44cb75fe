//! Text to terms.

mod thawing;

use std::any::TypeId;
use std::collections::BTreeMap;
use std::fmt;

use thawing::Thawing;

use super::escape;
use crate::binder::Variable;
use crate::memory::Rc;
use crate::memory::stack::{stack_is_low, try_grow_stack};
use crate::unknown::Lvar;
use crate::value::list::Builder;
use crate::value::located::with_span;
use crate::value::{Array, List, Locate, Map, Relation, Set, Span, Str, Vector};

/// A type that `read` can produce. Every generated datatype is one.
pub trait Read: Clone + 'static {
    /// Whether a leading parenthesis belongs to the value.
    #[doc(hidden)]
    const IS_TUPLE: bool = false;

    #[doc(hidden)]
    fn read(input: &mut Reader<'_>) -> Result<Self, Unreadable>;

    /// A tuple without its parentheses.
    #[doc(hidden)]
    fn read_elements(input: &mut Reader<'_>) -> Result<Self, Unreadable> {
        Self::read(input)
    }
}

/// Reads a value in the form that [`show`](crate::show) writes.
///
/// ```
/// assert_eq!(rml_runtime::parse("(1, SOME true)"), Ok((1_i64, Some(true))));
/// ```
pub fn parse<T: Read>(text: impl AsRef<[u8]>) -> Result<T, ParseError> {
    parse_in(text.as_ref(), None)
}

/// With `file` for the spans of located nodes.
pub(crate) fn parse_in<T: Read>(text: &[u8], file: Option<&'static str>) -> Result<T, ParseError> {
    let mut input = Reader::new(text, file);
    let value = input.value().and_then(|value| match input.rest() {
        [] => Ok(value),
        _ => input.error("the end of the text"),
    });
    value.map_err(|Unreadable| input.into_error())
}

/// Where and why a text is not a term of the wanted type.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ParseError {
    line: usize,
    column: usize,
    message: String,
}

impl ParseError {
    /// The line, counted from 1.
    pub fn line(&self) -> usize {
        self.line
    }

    /// The column in characters, counted from 1.
    pub fn column(&self) -> usize {
        self.column
    }
}

impl fmt::Display for ParseError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}: {}", self.line, self.column, self.message)
    }
}

impl std::error::Error for ParseError {}

/// Reading stopped. The reader knows why, which keeps deep recursion's frames small.
pub struct Unreadable;

/// A position in a text.
pub struct Reader<'a> {
    text: &'a [u8],
    file: Option<&'static str>,
    at: usize,
    expected: String,
    /// The innermost bound variable of each name and sort.
    bound: BTreeMap<(&'a [u8], TypeId), Variable>,
    thawing: Option<Box<Thawing>>,
}

pub(super) fn is_name_part(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'\'' | 128..)
}

impl<'a> Reader<'a> {
    fn new(text: &'a [u8], file: Option<&'static str>) -> Self {
        Self { text, file, at: 0, expected: String::new(), bound: BTreeMap::new(), thawing: None }
    }

    #[inline]
    fn bare_value<T: Read>(&mut self) -> Result<T, Unreadable> {
        if self.is_thawing() { self.thaw_shared() } else { T::read(self) }
    }

    pub(super) fn position(&self) -> usize {
        self.at
    }

    pub(super) fn go_to(&mut self, position: usize) {
        self.at = position;
    }

    /// Reads a value, within any parentheses.
    pub fn value<T: Read>(&mut self) -> Result<T, Unreadable> {
        let mut parentheses = 0_usize;
        while !T::IS_TUPLE && self.take("(") {
            parentheses += 1;
        }
        let value = self.bare_value()?;
        for _ in 0..parentheses {
            self.expect(")")?;
        }
        Ok(value)
    }

    /// Reads one of `names`, and returns its index.
    pub fn constructor(&mut self, names: &[&str]) -> Result<usize, Unreadable> {
        let word = self.word(is_name_part);
        let Some(index) = names.iter().position(|name| name.as_bytes() == word) else {
            let more = if names.len() > 12 { ", ..." } else { "" };
            return self
                .error(&format!("one of {}{more}", names[..names.len().min(12)].join(", ")));
        };
        self.at += word.len();
        Ok(index)
    }

    /// Reads a bound variable of sort `T`, if one is next.
    pub fn variable<T: 'static>(&mut self) -> Option<Variable> {
        if self.is_thawing() {
            return self.thaw_variable();
        }
        let name = self.word(is_name_part);
        let variable = self.bound.get(&(name, TypeId::of::<T>()))?.clone();
        self.at += name.len();
        Some(variable)
    }

    /// Reads `|x| body`.
    pub(crate) fn binder<T: 'static, U: Read>(&mut self) -> Result<(Variable, U), Unreadable> {
        if self.is_thawing() {
            return Ok((self.thaw_variable().ok_or(Unreadable)?, self.fields()?));
        }
        self.expect("|")?;
        let name = self.word(is_name_part);
        if name.is_empty() {
            return self.error("the name of a variable");
        }
        self.at += name.len();
        self.expect("|")?;
        let (key, variable) = ((name, TypeId::of::<T>()), Variable::new(name));
        let hidden = self.bound.insert(key, variable.clone());
        let body = self.fields()?;
        match hidden {
            Some(hidden) => self.bound.insert(key, hidden),
            None => self.bound.remove(&key),
        };
        Ok((variable, body))
    }

    /// Reads a constructor's only field: `(a)` or `a`.
    pub fn field<T: Read>(&mut self) -> Result<T, Unreadable> {
        if !T::IS_TUPLE {
            return self.fields();
        }
        self.expect("(")?;
        let field = self.fields()?;
        self.expect(")")?;
        Ok(field)
    }

    /// Reads the tuple of a constructor's fields.
    pub fn fields<T: Read>(&mut self) -> Result<T, Unreadable> {
        if stack_is_low() { self.value_on_new_stack() } else { self.value() }
    }

    #[cold]
    fn value_on_new_stack<T: Read>(&mut self) -> Result<T, Unreadable> {
        try_grow_stack(|| self.value()).unwrap_or_else(|| self.error("a term that is less deep"))
    }

    /// Stops reading, because `expected` is not next.
    #[cold]
    pub fn error<T>(&mut self, expected: &str) -> Result<T, Unreadable> {
        self.expected = expected.to_owned();
        Err(Unreadable)
    }

    pub(crate) fn expect(&mut self, token: &str) -> Result<(), Unreadable> {
        if self.take(token) { Ok(()) } else { self.error(&format!("`{token}`")) }
    }

    /// Skips white space, and returns what follows.
    #[cfg(rml_standalone)]
    pub(crate) fn skip(&mut self, bytes: usize) {
        self.at = (self.at + bytes).min(self.text.len());
    }

    pub(crate) fn rest(&mut self) -> &'a [u8] {
        let rest = self.text[self.at..].trim_ascii_start();
        self.at = self.text.len() - rest.len();
        rest
    }

    fn take(&mut self, token: &str) -> bool {
        let is_next = self.rest().starts_with(token.as_bytes());
        self.at += if is_next { token.len() } else { 0 };
        is_next
    }

    fn word(&mut self, is_part: fn(u8) -> bool) -> &'a [u8] {
        let rest = self.rest();
        &rest[..rest.iter().position(|&byte| !is_part(byte)).unwrap_or(rest.len())]
    }

    pub(super) fn number<T>(
        &mut self,
        what: &str,
        parse: fn(&str) -> Option<T>,
    ) -> Result<T, Unreadable> {
        let word = self.word(|byte| byte.is_ascii_alphanumeric() || b"+-~.".contains(&byte));
        let text = String::from_utf8_lossy(word).replace('~', "-");
        let Some(number) = parse(&text).filter(|_| !text.starts_with('+')) else {
            return self.error(what);
        };
        self.at += word.len();
        Ok(number)
    }

    /// One end of a span.
    pub(super) fn offset(&mut self) -> Result<usize, Unreadable> {
        let digits = self.word(|byte| byte.is_ascii_digit());
        let Ok(offset) = String::from_utf8_lossy(digits).parse::<u32>() else {
            return self.error("an offset");
        };
        self.at += digits.len();
        Ok(offset as usize)
    }

    /// Gives the node that `read` reads the span of its text.
    #[inline]
    pub fn located<T: Locate>(
        &mut self,
        read: impl FnOnce(&mut Self) -> Result<T, Unreadable>,
    ) -> Result<T, Unreadable> {
        let frozen = self.is_thawing().then(|| self.thaw_span()).transpose()?;
        let start = self.text.len() - self.rest().len();
        let node = read(self)?;
        if let Some(span) = frozen {
            return Ok(with_span(node, span));
        }
        let end = self.text[..self.at].trim_ascii_end().len();
        let span = Span::new(start..end);
        Ok(with_span(node, Some(self.file.map_or(span, |file| span.in_file(file)))))
    }

    fn quoted(&mut self) -> Result<Vec<u8>, Unreadable> {
        self.expect("\"")?;
        let mut bytes = Vec::new();
        loop {
            match &self.text[self.at..] {
                [] => return self.error("a closing `\"`"),
                [b'"', ..] => break,
                [b'\\', rest @ ..] => {
                    let Some((byte, length)) = escape::unescape(rest) else {
                        return self.error("a known escape");
                    };
                    bytes.extend(byte);
                    self.at += length;
                }
                [byte, ..] => bytes.push(*byte),
            }
            self.at += 1;
        }
        self.at += 1;
        Ok(bytes)
    }

    pub(super) fn sequence<T: Read>(&mut self, prefix: &str) -> Result<List<T>, Unreadable> {
        self.expect(prefix)?;
        self.expect("[")?;
        let mut elements = Builder::new();
        let mut is_last = self.take("]");
        while !is_last {
            elements.push(self.value()?);
            if self.is_thawing() && self.take("|") {
                let tail = self.fields()?;
                return self.expect("]").map(|()| elements.finish(tail));
            }
            is_last = self.take("]");
            if !is_last && !self.take(",") {
                return self.error("`,` or `]`");
            }
        }
        Ok(elements.finish(List::new()))
    }

    fn into_error(mut self) -> ParseError {
        let (word, rest) = (self.word(is_name_part), self.rest());
        let found = match (word, rest) {
            (_, []) => "the end of the text".to_owned(),
            ([], [byte, ..]) => format!("`{}`", char::from(*byte).escape_debug()),
            _ => format!("`{}`", String::from_utf8_lossy(&word[..word.len().min(40)])),
        };
        let before = String::from_utf8_lossy(&self.text[..self.at]);
        ParseError {
            line: before.matches('\n').count() + 1,
            column: before.chars().rev().take_while(|&c| c != '\n').count() + 1,
            message: format!("expected {}, found {found}", self.expected),
        }
    }
}

impl Read for bool {
    fn read(input: &mut Reader<'_>) -> Result<Self, Unreadable> {
        Ok(input.constructor(&["false", "true"])? == 1)
    }
}

impl Read for u8 {
    fn read(input: &mut Reader<'_>) -> Result<Self, Unreadable> {
        input.expect("#")?;
        let start = input.at;
        if let [byte] = input.quoted()?[..] {
            return Ok(byte);
        }
        input.at = start;
        input.error("a character of one byte")
    }
}

impl Read for Str {
    fn read(input: &mut Reader<'_>) -> Result<Self, Unreadable> {
        Ok(input.quoted()?.as_slice().into())
    }
}

impl<T: Read> Read for Rc<T> {
    const IS_TUPLE: bool = T::IS_TUPLE;

    fn read(input: &mut Reader<'_>) -> Result<Self, Unreadable> {
        input.bare_value().map(Rc::new)
    }
}

impl<T: Read> Read for Option<T> {
    fn read(input: &mut Reader<'_>) -> Result<Self, Unreadable> {
        match input.constructor(&["NONE", "SOME"])? {
            0 => Ok(None),
            _ => input.field().map(Some),
        }
    }
}

impl<T: Read> Read for List<T> {
    fn read(input: &mut Reader<'_>) -> Result<Self, Unreadable> {
        input.sequence("")
    }
}

impl<T: Read> Read for Vector<T> {
    fn read(input: &mut Reader<'_>) -> Result<Self, Unreadable> {
        Ok(input.sequence::<T>("vector")?.iter().cloned().collect())
    }
}

impl<T: Read> Read for Array<T> {
    fn read(input: &mut Reader<'_>) -> Result<Self, Unreadable> {
        if input.is_thawing() {
            let array = Self::from(Vec::new());
            let slots = array.0.clone();
            input.thaw_mutable(Box::new(move |input| {
                slots.replace(input.sequence::<T>("")?.iter().cloned().collect());
                Ok(())
            }))?;
            return Ok(array);
        }
        Ok(input.sequence::<T>("array")?.iter().cloned().collect())
    }
}

impl<K: Read + PartialOrd, V: Read> Read for Map<K, V> {
    fn read(input: &mut Reader<'_>) -> Result<Self, Unreadable> {
        if input.is_thawing() {
            return input.thaw_map();
        }
        Ok(input.sequence::<(K, V)>("map")?.iter().cloned().collect())
    }
}

impl<T: Read + PartialOrd> Read for Set<T> {
    fn read(input: &mut Reader<'_>) -> Result<Self, Unreadable> {
        if input.is_thawing() {
            return input.thaw_map().map(Self);
        }
        Ok(input.sequence::<T>("set")?.iter().cloned().collect())
    }
}

impl<T: Read> Read for Lvar<T> {
    fn read(input: &mut Reader<'_>) -> Result<Self, Unreadable> {
        let variable = Lvar::new();
        if input.is_thawing() {
            let cell = variable.0.clone();
            input.thaw_mutable(Box::new(move |input| {
                cell.replace(input.value()?);
                Ok(())
            }))?;
            return Ok(variable);
        }
        input.expect("lvar")?;
        input.expect("(")?;
        if input.word(is_name_part) == b"_" {
            input.expect("_")?;
        } else {
            variable.0.replace(Some(input.value()?));
        }
        input.expect(")")?;
        Ok(variable)
    }
}

impl<F: Clone + 'static> Read for Relation<F> {
    fn read(input: &mut Reader<'_>) -> Result<Self, Unreadable> {
        input.error("a relation, which has no written form")
    }
}
