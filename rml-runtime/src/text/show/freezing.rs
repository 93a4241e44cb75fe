//! Writes the marks of a [`Frozen`](super::super::Frozen) value.

use std::any::{Any, TypeId};
use std::collections::{HashMap, VecDeque};
use std::fmt::Write;

use super::{Printer, Show};
use crate::binder::{Abs, Variable};
use crate::memory::{Count, Rc};
use crate::text::frozen::Image;
use crate::value::{List, Located, Map};

type Contents = Box<dyn FnOnce(&mut Printer)>;

#[derive(Default)]
pub(super) struct Freezing {
    image: Image,
    /// The label of each shared part, by its address.
    labels: HashMap<(usize, TypeId), usize>,
    postponed: VecDeque<Contents>,
    /// The bodies that were opened, whose addresses must not come again.
    bodies: Vec<Box<dyn Any>>,
    obstacle: Option<&'static str>,
}

impl Printer {
    /// The error says what cannot be frozen.
    pub(in crate::text) fn freeze(value: &dyn Show) -> Result<Image, &'static str> {
        let mut out = Self { freezing: Some(Box::default()), ..Self::default() };
        value.show(&mut out);
        while let Some(contents) = out.state().postponed.pop_front() {
            out.text(";");
            contents(&mut out);
        }
        let Freezing { image, obstacle, .. } = std::mem::take(out.state());
        obstacle.map_or(Ok(Image { text: out.text, ..image }), Err)
    }

    #[inline]
    pub(in crate::text) fn is_freezing(&self) -> bool {
        self.freezing.is_some()
    }

    fn state(&mut self) -> &mut Freezing {
        self.freezing.as_mut().expect("only a value that is being frozen has marks")
    }

    pub(in crate::text) fn refuse_to_freeze(&mut self, obstacle: &'static str) {
        if let Some(freezing) = &mut self.freezing {
            freezing.obstacle.get_or_insert(obstacle);
        }
    }

    /// Labels the value that `cell` makes up, if that is shared. Returns whether it was written before.
    pub(in crate::text) fn refers_back(&mut self, cell: &Count, ty: TypeId) -> bool {
        self.is_freezing()
            && !cell.is_one()
            && self.refers_back_to(std::ptr::from_ref(cell).addr(), ty)
    }

    pub(super) fn refers_back_to(&mut self, address: usize, ty: TypeId) -> bool {
        let Freezing { image, labels, .. } = self.state();
        let label = *labels.entry((address, ty)).or_insert(image.labels.len());
        let is_known = label < image.labels.len();
        if !is_known {
            image.labels.push(ty);
        }
        let _ = write!(self.text, "{}{label};", if is_known { '*' } else { '&' });
        is_known
    }

    /// An array or an lvar.
    pub(super) fn freeze_mutable(&mut self, cell: &Count, ty: TypeId, contents: Contents) {
        if !self.refers_back(cell, ty) {
            self.text("@");
            self.state().postponed.push_back(contents);
        }
    }

    pub(super) fn freeze_variable(&mut self, variable: &Variable) {
        let names = &mut self.state().image.variables;
        names.entry(variable.stamp()).or_insert_with(|| variable.name().as_bytes().into());
        let _ = write!(self.text, "${};", variable.stamp());
    }

    pub(in crate::text) fn freeze_abstraction<T, U: Show>(&mut self, abstraction: &Abs<T, U>) {
        if !self.refers_back(Rc::count(&abstraction.0), TypeId::of::<Abs<T, U>>()) {
            let (variable, body) = abstraction.open_as_built();
            self.freeze_variable(&variable);
            self.nested(&body);
            self.state().bodies.push(Box::new(body));
        }
    }

    pub(super) fn freeze_located<T: Show>(&mut self, located: &Located<T>) {
        if !self.refers_back(located.count(), TypeId::of::<T>()) {
            self.text("^");
            located.span().show(self);
            self.text(";");
            located.node().show(self);
        }
    }

    pub(super) fn freeze_list<T: Show>(&mut self, list: &List<T>) {
        let Some(mut cell) = list.first_cell() else { return self.text("[]") };
        if self.refers_back(Rc::count(cell), TypeId::of::<List<T>>()) {
            return;
        }
        self.text("[");
        cell.0.show(self);
        while let Some(next) = cell.1.first_cell() {
            if !Rc::count(next).is_one() {
                self.text("|");
                self.nested(&cell.1);
                break;
            }
            self.text(",");
            next.0.show(self);
            cell = next;
        }
        self.text("]");
    }

    pub(super) fn freeze_map<K: Show, V: Show>(&mut self, map: &Map<K, V>) {
        let Some((cell, key, value, [smaller, greater])) = map.root() else {
            return self.text("{}");
        };
        if !self.refers_back(cell, TypeId::of::<Map<K, V>>()) {
            let parts: [(_, &dyn Show); 4] =
                [("{", smaller), (",", key), (",", value), (",", greater)];
            for (mark, part) in parts {
                self.text(mark);
                self.nested(part);
            }
            self.text("}");
        }
    }
}
