//! Terms to text.

mod freezing;
mod names;

use std::any::TypeId;
use std::collections::{BTreeMap, BTreeSet};
use std::fmt::{self, Write};

use freezing::Freezing;
use names::Names;

use super::escape;
use crate::binder::Variable;
use crate::memory::Rc;
use crate::memory::stack::ensure_stack;
use crate::unknown::Lvar;
use crate::value::{Array, Bytes, List, Located, Map, Relation, Set, Str, Vector};

/// A type that `show` and `print` can write. Every generated datatype is one.
pub trait Show {
    #[doc(hidden)]
    fn show(&self, out: &mut Printer);

    /// A tuple without its parentheses.
    #[doc(hidden)]
    fn show_elements(&self, out: &mut Printer) {
        self.show(out);
    }

    /// What `print` writes instead of the shown form.
    #[doc(hidden)]
    fn as_plain_text(&self) -> Option<&[u8]> {
        None
    }
}

/// The text that `show` gives in rules.
///
/// ```
/// assert_eq!(rml_runtime::show(&(1_i64, Some(b'c'))), "(1, SOME(#\"c\"))");
/// ```
pub fn show<T: Show + ?Sized>(value: &T) -> String {
    text(value, false)
}

fn text<T: Show + ?Sized>(value: &T, keeps_names: bool) -> String {
    let mut out = Printer::default();
    out.names.are_the_users = keeps_names;
    value.show(&mut out);
    // Now that the free variables and the constructors are known, no bound one takes their names.
    let mut is_first = true;
    while out.names.take_clash() | (std::mem::take(&mut is_first) && out.names.has_free()) {
        out = Printer { names: out.names, ..Printer::default() };
        value.show(&mut out);
    }
    out.text
}

/// `Display`: as [`show`], but with `{:#}` bound variables keep their names.
pub fn display<T: Show>(value: &T, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    f.pad(&text(value, f.alternate()))
}

/// About how many bytes of a term a message shows.
const SHORT: usize = 80;

/// A longer string is frozen only once, however often it is used.
const LONG_STRING: usize = 32;

pub(super) const UNREADABLE_EXTERN: &str = "an extern that is not declared `with Display, FromStr`";

/// The text written so far.
#[derive(Default)]
pub struct Printer {
    text: String,
    /// The mutable cells being written, through which a term may contain itself.
    open_cells: BTreeSet<usize>,
    /// The number of each unknown so far.
    unknowns: BTreeMap<usize, usize>,
    names: Names,
    /// Once the text is longer, the parts still to come are left out.
    limit: Option<usize>,
    freezing: Option<Box<Freezing>>,
}

impl Printer {
    /// One for messages: it shortens long terms, and keeps the user's names.
    pub(crate) fn shortening() -> Self {
        let mut out = Self { limit: Some(SHORT), ..Self::default() };
        out.names.are_the_users = true;
        out
    }

    /// The text of one more value, in which unknowns and variables are called as in the earlier ones.
    pub(crate) fn text_of(&mut self, value: &dyn Show) -> String {
        value.show(self);
        std::mem::take(&mut self.text)
    }

    /// Runs `write` with another length from which terms are shortened.
    pub(crate) fn with_limit<T>(&mut self, limit: usize, write: impl FnOnce(&mut Self) -> T) -> T {
        let usual = self.limit.replace(limit);
        let result = write(self);
        self.limit = usual;
        result
    }

    fn is_full(&self) -> bool {
        self.limit.is_some_and(|limit| self.text.len() > limit)
    }

    /// Writes `text` as it is.
    pub fn text(&mut self, text: &str) {
        self.names.avoid(text);
        self.text.push_str(text);
    }

    pub(super) fn quoted(&mut self, text: &[u8]) {
        escape::quote(text, &mut self.text);
    }

    /// Writes a node that has a span.
    pub fn located<T: Show>(&mut self, located: &Located<T>) {
        if self.is_freezing() { self.freeze_located(located) } else { located.node().show(self) }
    }

    /// Writes a constructor with one field.
    pub fn field(&mut self, constructor: &str, field: &dyn Show) {
        self.text(constructor);
        self.text("(");
        self.nested(field);
        self.text(")");
    }

    /// Writes a constructor with a tuple of fields.
    pub fn fields(&mut self, constructor: &str, fields: &dyn Show) {
        self.text(constructor);
        if self.is_full() { self.text("(…)") } else { self.nested(fields) }
    }

    /// Writes what an unknown is bound to, or else its number.
    pub fn unknown<T: Show>(&mut self, variable: &Lvar<T>) {
        if self.is_freezing() {
            self.text("?");
            return variable.show(self);
        }
        if let Some(value) = &*variable.0.borrow() {
            return self.mutable(&variable.0, |out| out.nested(value));
        }
        let next = self.unknowns.len();
        let number = *self.unknowns.entry(Rc::value_ptr(&variable.0).addr()).or_insert(next);
        let _ = write!(self.text, "_{number}");
    }

    /// Writes the name that a variable has in this text.
    pub fn variable(&mut self, variable: &Variable) {
        if self.is_freezing() {
            return self.freeze_variable(variable);
        }
        self.text.push_str(self.names.of(variable));
    }

    pub(crate) fn binder(&mut self, variable: &Variable, body: &dyn Show) {
        let entry = self.names.enter(variable);
        let _ = write!(self.text, "|{}| ", self.names.of(variable));
        self.nested(body);
        self.names.leave(variable, entry);
    }

    /// Runs one level of a recursive `write`.
    pub fn deeper(&mut self, write: &dyn Fn(&mut Self)) {
        if self.is_full() { self.text("…") } else { ensure_stack("show", move || write(self)) }
    }

    fn nested(&mut self, value: &dyn Show) {
        if self.is_full() {
            self.text("…")
        } else {
            ensure_stack("show", move || value.show(self))
        }
    }

    pub(super) fn formatted(&mut self, text: fmt::Arguments<'_>) {
        let _ = self.text.write_fmt(text);
    }

    pub(crate) fn sequence(&mut self, prefix: &str, elements: impl Iterator<Item = impl Show>) {
        self.text(prefix);
        self.text("[");
        for (index, element) in elements.enumerate() {
            if index > 0 {
                self.text(", ");
            }
            if self.is_full() {
                self.text("…");
                break;
            }
            element.show(self);
        }
        self.text("]");
    }

    fn mutable<T>(&mut self, cell: &Rc<T>, write: impl FnOnce(&mut Self)) {
        let address = Rc::value_ptr(cell).addr();
        if self.open_cells.insert(address) {
            write(self);
            self.open_cells.remove(&address);
        } else {
            self.text("...");
        }
    }
}

/// Stands for a field that holds an extern type.
pub struct Opaque;

impl Show for Opaque {
    fn show(&self, out: &mut Printer) {
        out.refuse_to_freeze(UNREADABLE_EXTERN);
        out.text("<extern>");
    }
}

impl Show for bool {
    fn show(&self, out: &mut Printer) {
        out.text(if *self { "true" } else { "false" });
    }
}

impl Show for u8 {
    fn show(&self, out: &mut Printer) {
        out.text("#");
        escape::quote(&[*self], &mut out.text);
    }
}

impl Show for Str {
    fn show(&self, out: &mut Printer) {
        let bytes = self.as_bytes();
        if out.is_freezing()
            && bytes.len() > LONG_STRING
            && out.refers_back_to(self.word(), TypeId::of::<Self>())
        {
            return;
        }
        let room = out
            .limit
            .map_or(usize::MAX, |limit| limit.saturating_sub(out.text.len()).max(limit / 4));
        // A cut falls between two characters, and keeps the closing quote.
        let end = (room..bytes.len()).take(4).find(|&end| bytes[end] & 0xc0 != 0x80);
        let end = end.unwrap_or(room.saturating_add(4).min(bytes.len()));
        escape::quote(&bytes[..end], &mut out.text);
        if end < bytes.len() {
            out.text.insert(out.text.len() - 1, '…');
        }
    }

    fn as_plain_text(&self) -> Option<&[u8]> {
        Some(self.as_bytes())
    }
}

/// The text in quotes, as `show` writes it.
impl fmt::Debug for Str {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&show(self))
    }
}

impl<T: Show> Show for &T {
    fn show(&self, out: &mut Printer) {
        T::show(self, out);
    }
}

impl<T: Show> Show for Rc<T> {
    fn show(&self, out: &mut Printer) {
        if !out.refers_back(Rc::count(self), TypeId::of::<Self>()) {
            T::show(self, out);
        }
    }
}

impl<T: Show> Show for Option<T> {
    fn show(&self, out: &mut Printer) {
        match self {
            None => out.text("NONE"),
            Some(value) => out.field("SOME", value),
        }
    }
}

impl<T: Show> Show for List<T> {
    fn show(&self, out: &mut Printer) {
        if out.is_freezing() { out.freeze_list(self) } else { out.sequence("", self.iter()) }
    }
}

impl<T: Show> Show for Vector<T> {
    fn show(&self, out: &mut Printer) {
        if !out.refers_back(Rc::count(&self.0), TypeId::of::<Self>()) {
            out.sequence("vector", self.iter());
        }
    }
}

impl<T: Show> Show for Array<T> {
    fn show(&self, out: &mut Printer) {
        if out.is_freezing() {
            let array = self.clone();
            let contents = move |out: &mut Printer| out.sequence("", array.0.borrow().iter());
            return out.freeze_mutable(
                Rc::count(&self.0),
                TypeId::of::<Self>(),
                Box::new(contents),
            );
        }
        out.mutable(&self.0, |out| out.sequence("array", self.0.borrow().iter()));
    }
}

impl<K: Show, V: Show> Show for Map<K, V> {
    fn show(&self, out: &mut Printer) {
        if out.is_freezing() { out.freeze_map(self) } else { out.sequence("map", self.iter()) }
    }
}

impl<T: Show> Show for Set<T> {
    fn show(&self, out: &mut Printer) {
        if out.is_freezing() { out.freeze_map(&self.0) } else { out.sequence("set", self.iter()) }
    }
}

impl<T: Show> Show for Lvar<T> {
    fn show(&self, out: &mut Printer) {
        if out.is_freezing() {
            let variable = self.clone();
            let contents = move |out: &mut Printer| variable.0.borrow().show(out);
            return out.freeze_mutable(
                Rc::count(&self.0),
                TypeId::of::<Self>(),
                Box::new(contents),
            );
        }
        out.mutable(&self.0, |out| match &*self.0.borrow() {
            None => out.text("lvar(_)"),
            Some(value) => out.field("lvar", value),
        });
    }
}

impl<F> Show for Relation<F> {
    fn show(&self, out: &mut Printer) {
        out.refuse_to_freeze("a relation");
        let _ = match self.name() {
            Some(name) => write!(out.text, "<relation {name}>"),
            None => write!(out.text, "<relation>"),
        };
    }
}

impl<F> fmt::Debug for Relation<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&show(self))
    }
}

/// `Display` and `Debug` by `show`, and `FromStr` by `read`.
#[doc(hidden)]
#[macro_export]
macro_rules! __text_traits {
    ($type:ident $(<$($param:ident $(: $($bound:path)|+)?),+>)?) => {
        impl$(<$($param: $crate::Show),+>)? ::core::fmt::Display for $type$(<$($param),+>)? {
            #[inline]
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                $crate::support::display(self, f)
            }
        }

        impl$(<$($param: $crate::Show),+>)? ::core::fmt::Debug for $type$(<$($param),+>)? {
            #[inline]
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                f.pad(&$crate::show(self))
            }
        }

        impl$(<$($param: $crate::Read $($(+ $bound)+)?),+>)? ::core::str::FromStr
            for $type$(<$($param),+>)?
        {
            type Err = $crate::ParseError;

            #[inline]
            fn from_str(text: &str) -> ::core::result::Result<Self, $crate::ParseError> {
                $crate::parse(text)
            }
        }
    };
}

__text_traits!(List<T>);
__text_traits!(Vector<T>);
__text_traits!(Array<T>);
__text_traits!(Lvar<T>);
__text_traits!(Map<K: PartialOrd, V>);
__text_traits!(Set<T: PartialOrd>);
__text_traits!(Bytes);
