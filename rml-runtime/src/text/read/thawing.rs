//! Reads the marks of a [`Frozen`](super::super::Frozen) value.

use std::any::{Any, TypeId};
use std::collections::{HashMap, VecDeque};
use std::str::FromStr;

use super::{ParseError, Read, Reader, Unreadable};
use crate::binder::{Variable, record_birth};
use crate::text::frozen::Image;
use crate::unknown::Lvar;
use crate::value::{Map, Span};

type Contents = Box<dyn FnOnce(&mut Reader<'_>) -> Result<(), Unreadable>>;

pub(super) struct Thawing {
    /// The type of each label, and its value once that is read.
    labels: Vec<(TypeId, Option<Box<dyn Any>>)>,
    variables: HashMap<i64, Variable>,
    postponed: VecDeque<Contents>,
}

impl Reader<'_> {
    pub(in crate::text) fn thaw<T: Read>(image: &Image) -> Result<T, ParseError> {
        // They are made in the order of the old ones, which a map may rely on.
        let variables = image.variables.iter().map(|(&old, name)| (old, Variable::new(&**name)));
        let mut input = Reader::new(image.text.as_bytes(), None);
        input.thawing = Some(Box::new(Thawing {
            labels: image.labels.iter().map(|&ty| (ty, None)).collect(),
            variables: variables.collect(),
            postponed: VecDeque::new(),
        }));
        let value = input.value().and_then(|value| input.fill_mutables().map(|()| value));
        value.map_err(|Unreadable| input.into_error())
    }

    fn fill_mutables(&mut self) -> Result<(), Unreadable> {
        while let Some(contents) = self.state().postponed.pop_front() {
            self.expect(";")?;
            contents(self)?;
        }
        Ok(())
    }

    #[inline]
    pub(super) fn is_thawing(&self) -> bool {
        self.thawing.is_some()
    }

    fn state(&mut self) -> &mut Thawing {
        self.thawing.as_mut().expect("only a value that is being thawed has marks")
    }

    /// The number between `mark` and `;`, if that is next.
    fn marked<N: FromStr>(&mut self, mark: &str) -> Option<N> {
        let digits = self.rest().strip_prefix(mark.as_bytes())?.split(|&it| it == b';').next()?;
        self.at += mark.len() + digits.len() + 1;
        str::from_utf8(digits).ok()?.parse().ok()
    }

    /// The label after `mark`, unless it is that of a part within the next value.
    fn label(&mut self, mark: &str, ty: TypeId) -> Option<usize> {
        let start = self.at;
        let label = self.marked::<usize>(mark).filter(|&label| self.state().labels[label].0 == ty);
        if label.is_none() {
            self.at = start;
        }
        label
    }

    #[cold]
    pub(super) fn thaw_shared<T: Read>(&mut self) -> Result<T, Unreadable> {
        if let Some(label) = self.label("*", TypeId::of::<T>()) {
            let known = self.state().labels[label].1.as_ref().and_then(|it| it.downcast_ref());
            return known.cloned().ok_or(Unreadable);
        }
        let label = self.label("&", TypeId::of::<T>());
        let value = T::read(self)?;
        if let Some(label) = label {
            self.state().labels[label].1 = Some(Box::new(value.clone()));
        }
        Ok(value)
    }

    /// Takes the mark of an array or an lvar, which `contents` will fill.
    pub(super) fn thaw_mutable(&mut self, contents: Contents) -> Result<(), Unreadable> {
        self.state().postponed.push_back(contents);
        self.expect("@")
    }

    pub(super) fn thaw_variable(&mut self) -> Option<Variable> {
        let stamp = self.marked("$")?;
        self.state().variables.get(&stamp).cloned()
    }

    /// Reads an unknown, if one is next. Only a frozen value has any.
    pub fn unknown<T: Read>(&mut self) -> Option<Lvar<T>> {
        let unknown = (self.is_thawing() && self.take("?")).then(|| self.value())?.ok()?;
        record_birth(&unknown);
        Some(unknown)
    }

    pub(super) fn thaw_span(&mut self) -> Result<Option<Span>, Unreadable> {
        if !self.take("^") {
            return Ok(None);
        }
        let span = Span::read(self)?;
        self.expect(";").map(|()| Some(span))
    }

    pub(super) fn thaw_map<K: Read + PartialOrd, V: Read>(
        &mut self,
    ) -> Result<Map<K, V>, Unreadable> {
        if self.take("{}") {
            return Ok(Map::new());
        }
        let (smaller, key, value, greater) =
            (self.after("{")?, self.after(",")?, self.after(",")?, self.after(",")?);
        self.expect("}").map(|()| Map::from_root(key, value, [smaller, greater]))
    }

    fn after<T: Read>(&mut self, mark: &str) -> Result<T, Unreadable> {
        self.expect(mark)?;
        self.fields()
    }
}
