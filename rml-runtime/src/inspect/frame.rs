//! An open call: the rule that it is trying, and what became of the earlier ones.

use super::call::Call;
use super::derivation::Derivation;
use super::failure::{Attempt, Failure, Reason};
use super::table::{Check, Form, SiteRef};
use super::value::Value;
use crate::text::Printer;

pub(super) struct Frame {
    pub call: Call,
    attempts: Vec<Attempt>,
    rule: Option<SiteRef>,
    /// What that rule has checked, the present check last.
    checks: Vec<Checked>,
    is_concluded: bool,
    /// The first is for the calls that belong to no check. Tickets are the indices of others.
    slots: Vec<Slot>,
    /// Gives an unknown one number in the call and in all its reasons.
    printer: Option<Box<Printer>>,
}

struct Checked {
    place: SiteRef,
    slot: Option<usize>,
    values: Vec<Value>,
    /// Whether its call has run, and was not shared with an earlier rule.
    has_called: bool,
}

#[derive(Default)]
struct Slot {
    proved: Vec<Derivation>,
    failed: Option<Failure>,
    /// The slot of the next call with this ticket in one rule. It ran again, since it has effects.
    again: Option<usize>,
}

impl Frame {
    pub fn new(call: Call) -> Self {
        Self {
            call,
            attempts: Vec::new(),
            rule: None,
            checks: Vec::new(),
            is_concluded: false,
            slots: Vec::new(),
            printer: None,
        }
    }

    pub fn ticket(&mut self) -> usize {
        self.slots.resize_with(self.slots.len().max(1) + 1, Slot::default);
        self.slots.len() - 1
    }

    pub fn begin(&mut self, rule: SiteRef) {
        self.give_up();
        self.checks.clear();
        self.rule = Some(rule);
    }

    pub fn check(&mut self, place: SiteRef, ticket: Option<usize>, mut values: Vec<Value>) {
        // The rule has gone back to an earlier choice.
        if self.checks.last().is_some_and(|last| last.place.1 >= place.1) {
            self.give_up();
            self.checks.retain(|check| check.place.1 < place.1);
        }
        Value::freeze(&mut values, &mut self.printer);
        let mut slot = ticket.filter(|&ticket| ticket < self.slots.len());
        while let Some(again) = slot.and_then(|slot| self.slots[slot].again)
            && self.checks.iter().any(|earlier| earlier.slot == slot)
        {
            slot = Some(again);
        }
        self.checks.push(Checked { place, slot, values, has_called: false });
    }

    pub fn conclude(&mut self) {
        self.is_concluded = true;
    }

    /// Goes back to the premise that applies the axioms, if the rule has come further.
    pub fn retry_axioms(&mut self) {
        let Some(position) =
            self.checks.iter().rposition(|check| check.place.check() == Check::Rewrite)
        else {
            return;
        };
        if position + 1 < self.checks.len() {
            self.give_up();
            self.checks.truncate(position + 1);
        }
        if let Some(slot) = self.checks[position].slot {
            self.slots[slot].proved.clear();
        }
    }

    /// Takes note of a call that has ended.
    pub fn adopt(&mut self, outcome: Result<Derivation, Failure>) {
        let slot = self.present_slot();
        let Slot { proved, failed, .. } = &mut self.slots[slot];
        match outcome {
            Ok(derivation) if derivation.call().subject.form == Form::Pass => {}
            Ok(part) if part.call().is_part() => proved.extend_from_slice(part.premises()),
            Ok(derivation) => proved.push(derivation),
            Err(failure)
                if failed.as_ref().is_some_and(|other| other.depth() > failure.depth()) => {}
            Err(failure) => *failed = Some(failure),
        }
    }

    /// Where the calls of the present check go. Its first call finds it empty.
    fn present_slot(&mut self) -> usize {
        self.slots.resize_with(self.slots.len().max(1), Slot::default);
        let Some((check, earlier)) = self.checks.split_last() else { return 0 };
        let (last, is_taken) = (earlier.len(), || earlier.iter().any(|it| it.slot == check.slot));
        let slot = match check.slot {
            Some(slot) if check.has_called => return slot,
            Some(slot) if is_taken() => {
                let again = self.ticket();
                *self.slots[slot].again.insert(again)
            }
            slot => slot.unwrap_or_else(|| self.ticket()),
        };
        (self.checks[last].slot, self.checks[last].has_called) = (Some(slot), true);
        self.slots[slot] = Slot::default();
        slot
    }

    pub fn into_derivation(self, values: Vec<Value>) -> Derivation {
        let checks = self.checks.iter().filter(|check| check.place.check() != Check::Not);
        let slots: Vec<_> = if self.rule.is_some() {
            checks.filter_map(|check| check.slot).collect()
        } else {
            vec![0]
        };
        let premises = slots
            .iter()
            .filter_map(|&slot| self.slots.get(slot))
            .flat_map(|slot| slot.proved.iter().cloned());
        let premises = premises.collect();
        Derivation::new(self.call, values, self.rule.map(SiteRef::source), premises)
    }

    pub fn into_failure(mut self) -> Failure {
        self.give_up();
        Value::freeze(&mut self.call.values, &mut self.printer);
        Failure::new(self.call, self.attempts, false)
    }

    /// Records that the present rule has failed where it stands.
    fn give_up(&mut self) {
        let Some(rule) = self.rule.map(SiteRef::source) else { return };
        let (premise, reason) = match self.checks.last() {
            _ if std::mem::take(&mut self.is_concluded) => {
                (rule, Reason::Other("the rule ends in `fail`".to_owned()))
            }
            Some(check) => (check.place.source(), self.reason(check)),
            None => return,
        };
        // One rule is tried many times if it has alternatives, decomposes, or meets an unknown.
        let attempt =
            Attempt { rule, premise, reason, positions: Vec::new(), progress: self.checks.len() }
                .through_part();
        match self.attempts.iter_mut().find(|earlier| std::ptr::eq(earlier.rule, rule)) {
            Some(earlier) if earlier.rank() < attempt.rank() => *earlier = attempt,
            Some(_) => {}
            None => self.attempts.push(attempt),
        }
    }

    fn reason(&self, check: &Checked) -> Reason {
        let slot = check.slot.map(|slot| &self.slots[slot]);
        match (check.place.check(), slot.and_then(|slot| slot.failed.clone()), &check.values[..]) {
            (Check::Not, ..) => Reason::Other("what it denies holds".to_owned()),
            (Check::Call | Check::Builtin(_) | Check::Rewrite, Some(failure), _) => {
                Reason::Failed(failure)
            }
            (Check::Match(expected), _, [found]) => {
                let before = self
                    .checks
                    .iter()
                    .rev()
                    .find(|check| !matches!(check.place.check(), Check::Match(_)));
                let builtin = before
                    .filter(|before| std::ptr::eq(before.place.source(), check.place.source()))
                    .and_then(Checked::builtin);
                Reason::Mismatch { expected, found: found.clone(), builtin }
            }
            (Check::Equal, _, [found, expected]) => {
                Reason::Unequal { expected: expected.clone(), found: found.clone() }
            }
            (Check::Lengths(one, other), _, [a, b]) => {
                Reason::Other(format!("the lengths differ: {one} has {a}, and {other} has {b}"))
            }
            (Check::Rewrite, _, [term]) => Reason::Other(format!("no axiom rewrites {term}")),
            (Check::Test(words), _, [term]) => Reason::Other(format!("{term} {words}")),
            _ => check.builtin().map_or(Reason::Other("it does not hold".to_owned()), |call| {
                Reason::Failed(Failure::new(call, Vec::new(), true))
            }),
        }
    }
}

impl Checked {
    fn builtin(&self) -> Option<Call> {
        let Check::Builtin(subject) = self.place.check() else { return None };
        Some(Call { subject: &self.place.0.subjects[subject], values: self.values.clone() })
    }
}
