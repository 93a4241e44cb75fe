//! Marks: the calls that the compiler puts among the premises of inspected rules. None can fail.

use super::recorder::recording;
use super::table::{Check, Table};
use super::value::{EmittedList, Value};
use crate::text::Show;
use crate::value::List;

impl Table {
    /// Gives the next mark a value.
    pub fn observe<T: Show + Clone + 'static>(&self, value: &T) {
        recording(|recorder| recorder.values.push(Value::new(value.clone(), false)));
    }

    /// Likewise one that holds unknowns or arrays, and so may look different later.
    pub fn observe_changing<T: Show + Clone + 'static>(&self, value: &T) {
        recording(|recorder| recorder.values.push(Value::new(value.clone(), true)));
    }

    /// Likewise one that cannot be shown.
    pub fn observe_opaque(&self) {
        recording(|recorder| recorder.values.push(Value::opaque()));
    }

    /// Likewise what has been emitted between two states of a list.
    pub fn observe_list<T: Show + Clone + 'static>(&self, before: &List<T>, after: &List<T>) {
        recording(|recorder| {
            recorder.values.push(Value::new(EmittedList([before.clone(), after.clone()]), false))
        });
    }

    /// Likewise of an option.
    pub fn observe_option<T: Show + Clone + 'static>(&self, before: &Option<T>, after: &Option<T>) {
        self.observe(if before.is_some() { &None } else { after });
    }

    /// A place for the outcome of a call. Rules that share the call share this too, since it has its arguments.
    pub fn ticket<T>(&self, _callee: i64, _arguments: &T) -> i64 {
        recording(|recorder| recorder.ticket()).map_or(-1, |ticket| ticket as i64)
    }

    /// A call begins.
    pub fn entered(&'static self, subject: i64) {
        self.uses();
        if let Some(Err(stop)) =
            recording(|recorder| recorder.enter(&self.subjects[subject as usize]))
        {
            stop.unwind();
        }
    }

    /// It has succeeded.
    pub fn exited(&'static self, subject: i64) {
        recording(|recorder| recorder.exit(&self.subjects[subject as usize]));
    }

    /// It has failed.
    pub fn failed(&self) {
        recording(|recorder| recorder.fail());
    }

    /// The conclusion of a rule fits the call.
    pub fn matched(&'static self, site: i64) {
        recording(|recorder| {
            recorder.in_frame(self, site as usize, |frame, place| frame.begin(place))
        });
    }

    /// The rule goes on to a premise, or to a check within one.
    pub fn reached(&'static self, site: i64, ticket: i64) {
        if self.sites[site as usize].2 == Check::Premise {
            return self.count(site);
        }
        recording(|recorder| {
            let values = std::mem::take(&mut recorder.values);
            recorder.in_frame(self, site as usize, |frame, place| {
                frame.check(place, usize::try_from(ticket).ok(), values)
            });
        });
    }

    /// Every premise of the rule holds.
    pub fn concluded(&'static self, site: i64) {
        self.count(site);
        recording(|recorder| recorder.in_frame(self, site as usize, |frame, _| frame.conclude()));
    }
}
