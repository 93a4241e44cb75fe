//! The terms that a record holds.

use std::any::Any;
use std::fmt;
use std::rc::Rc;

use crate::text::{Printer, Show};
use crate::value::List;

trait AnyShow: Show + Any {}

impl<T: Show + Any> AnyShow for T {}

/// A term of any type. `Display` shortens a long one.
#[derive(Clone)]
pub struct Value {
    /// None if its type is a variable or is Rust's.
    held: Option<Rc<dyn AnyShow>>,
    may_change: bool,
    /// How it looked before backtracking undid its bindings.
    frozen: Option<Rc<str>>,
}

impl Value {
    pub(super) fn new(value: impl Show + Any, may_change: bool) -> Self {
        Self { held: Some(Rc::new(value)), may_change, frozen: None }
    }

    pub(super) fn opaque() -> Self {
        Self { held: None, may_change: false, frozen: None }
    }

    /// The term, if it has the type `T`. Its unknowns are as they are now, not as they were.
    pub fn get<T: 'static>(&self) -> Option<&T> {
        (&**self.held.as_ref()? as &dyn Any).downcast_ref()
    }

    /// Keeps the present text of those that may change. `printer` is made when it is first needed.
    pub(super) fn freeze(values: &mut [Self], printer: &mut Option<Box<Printer>>) {
        for value in values.iter_mut().filter(|value| value.may_change && value.frozen.is_none()) {
            let printer = printer.get_or_insert_with(|| Box::new(Printer::shortening()));
            value.frozen = Some(value.text(printer).into());
        }
    }

    pub(super) fn is_frozen(&self) -> bool {
        self.frozen.is_some()
    }

    pub(crate) fn text(&self, printer: &mut Printer) -> String {
        match (&self.frozen, &self.held) {
            (Some(text), _) => text.to_string(),
            (None, Some(held)) => printer.text_of(&**held),
            (None, None) => "_".to_owned(),
        }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.text(&mut Printer::shortening()))
    }
}

/// An emitted entity before and after a call, each in reverse. It shows as what the call added.
pub(super) struct EmittedList<T: 'static>(pub [List<T>; 2]);

impl<T: Show> Show for EmittedList<T> {
    fn show(&self, out: &mut Printer) {
        let [before, after] = &self.0;
        let count = after.iter().count().saturating_sub(before.iter().count());
        let added: Vec<_> = after.iter().take(count).collect();
        out.sequence("", added.into_iter().rev());
    }
}
