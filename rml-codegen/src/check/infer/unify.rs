//! Unification of types, in time bounded by the limit on their size.

use std::collections::HashMap;

use super::classes::{Class, Classes};
use super::guesses::Guesses;
use crate::base::diagnostic::Diagnostics;
use crate::base::limits;
use crate::base::source::Span;
use crate::program::types::{Head, Ty};

#[derive(Default)]
pub struct Unifier {
    bindings: Vec<Option<Ty>>,
    pub guesses: Guesses,
    pub classes: Classes,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Clash {
    Different,
    Infinite,
    TooLarge,
}

/// How many more parts of a type may be visited.
struct Fuel(usize);

impl Fuel {
    fn full() -> Self {
        Self(limits::TYPE_SIZE)
    }

    fn burn(&mut self) -> Result<(), Clash> {
        self.0 = self.0.checked_sub(1).ok_or(Clash::TooLarge)?;
        Ok(())
    }
}

/// `a -> b -> c`, from those three.
pub fn curried(types: &[Ty]) -> Ty {
    let around = |body, bound| Ty::new(Head::Abs, vec![bound, body]);
    types.iter().cloned().rev().reduce(around).expect("there is a body")
}

pub fn report_too_large(span: Span, diagnostics: &mut Diagnostics) {
    let (size, depth) = (limits::TYPE_SIZE, limits::TYPE_DEPTH);
    let error = diagnostics.error(span, "the type of this is too large");
    error.help(format!("written out, a type may have {size} parts and {depth} levels"));
}

impl Unifier {
    pub fn new(guesses: Guesses) -> Self {
        Self { guesses, ..Self::default() }
    }

    pub fn fresh(&mut self) -> Ty {
        self.bindings.push(None);
        Ty::plain(Head::Unknown(self.bindings.len() - 1))
    }

    pub fn fresh_in(&mut self, class: Option<Class>) -> Ty {
        self.classes.of.extend(class.map(|class| (self.bindings.len(), class)));
        self.fresh()
    }

    /// Like `shallow`, but a number whose type is open gets its default, for good.
    pub fn decided(&mut self, ty: &Ty) -> Ty {
        let ty = self.shallow(ty);
        let Some(class) = self.classes.of_type(&ty).filter(|&it| it != Class::Compared) else {
            return ty;
        };
        self.unify(&ty, &class.default_type()).ok();
        class.default_type()
    }

    pub fn fresh_types(&mut self, count: usize) -> Vec<Ty> {
        (0..count).map(|_| self.fresh()).collect()
    }

    /// The type, with its head known as far as it is.
    pub fn shallow(&mut self, ty: &Ty) -> Ty {
        let Head::Unknown(index) = ty.head() else { return ty.clone() };
        let Some(bound) = self.bindings[index].clone() else { return ty.clone() };
        let end = self.shallow(&bound);
        self.bindings[index] = Some(end.clone());
        end
    }

    pub fn unify(&mut self, a: &Ty, b: &Ty) -> Result<(), Clash> {
        self.unify_within(a, b, &mut Fuel::full())
    }

    fn unify_within(&mut self, a: &Ty, b: &Ty, fuel: &mut Fuel) -> Result<(), Clash> {
        fuel.burn()?;
        let (a, b) = (self.shallow(a), self.shallow(b));
        match (a.head(), b.head()) {
            _ if a == b => Ok(()),
            (_, Head::Unknown(index)) => self.bind(index, a),
            (Head::Unknown(index), _) => self.bind(index, b),
            (Head::Error, _) => {
                b.args().iter().try_for_each(|arg| self.unify_within(&a, arg, fuel))
            }
            (_, Head::Error) => self.unify_within(&b, &a, fuel),
            (Head::Callee(site), _) => self.unify_callee(site, &a, &b, fuel),
            (_, Head::Callee(site)) => self.unify_callee(site, &b, &a, fuel),
            (left, right) if left == right && a.args().len() == b.args().len() => {
                a.args().iter().zip(b.args()).try_for_each(|(a, b)| self.unify_within(a, b, fuel))
            }
            _ => Err(Clash::Different),
        }
    }

    /// Notes what the variable that is called at `site` turns out to be.
    fn unify_callee(
        &mut self,
        site: Span,
        callee: &Ty,
        other: &Ty,
        fuel: &mut Fuel,
    ) -> Result<(), Clash> {
        match other.head() {
            Head::Abs => {
                self.guesses.corrected.insert(site, Head::Abs);
                return self.unify_within(&curried(callee.args()), other, fuel);
            }
            head @ Head::Data(_) => {
                self.guesses.corrected.insert(site, head);
                return Ok(());
            }
            Head::Callee(other) => self.guesses.linked.extend([(site, other), (other, site)]),
            Head::Relation { .. } => {}
            _ => return Err(Clash::Different),
        }
        callee.args().iter().zip(other.args()).try_for_each(|(a, b)| self.unify_within(a, b, fuel))
    }

    /// Notes what the callees within `ty` are in `instance`, and binds nothing.
    pub fn correct_guesses(&mut self, ty: &Ty, instance: &Ty) {
        let ty = self.shallow(ty);
        if let (Head::Callee(site), head @ (Head::Abs | Head::Data(_))) =
            (ty.head(), instance.head())
        {
            self.guesses.corrected.insert(site, head);
        }
        for (part, instance) in ty.args().iter().zip(instance.args()) {
            self.correct_guesses(part, instance);
        }
    }

    fn bind(&mut self, index: usize, ty: Ty) -> Result<(), Clash> {
        let mut unknowns = Vec::new();
        self.collect_unknowns(&ty, &mut unknowns, &mut Fuel::full())?;
        if unknowns.iter().any(|unknown| unknown.head() == Head::Unknown(index)) {
            return Err(Clash::Infinite);
        }
        if let Some(&class) = self.classes.of.get(&index) {
            if let Head::Unknown(other) = ty.head() {
                let both = self.classes.of.get(&other).map_or(Some(class), |it| it.and(class));
                self.classes.of.insert(other, both.ok_or(Clash::Different)?);
            } else if !class.admits(ty.head()) {
                return Err(Clash::Different);
            }
            self.classes.of.remove(&index);
        }
        self.bindings[index] = Some(ty);
        Ok(())
    }

    /// After an error about this variable, it agrees with every type.
    pub fn give_up(&mut self, variable: &Ty) {
        if let Head::Unknown(index) = variable.head() {
            self.bindings[index] = Some(Ty::plain(Head::Error));
        }
    }

    /// The unknowns of `ty`, in order of first occurrence.
    pub fn unknowns_of(&mut self, ty: &Ty) -> Vec<Ty> {
        let mut unknowns = Vec::new();
        // `generalise` reports a type that is too large.
        self.collect_unknowns(ty, &mut unknowns, &mut Fuel::full()).ok();
        unknowns
    }

    fn collect_unknowns(
        &mut self,
        ty: &Ty,
        unknowns: &mut Vec<Ty>,
        fuel: &mut Fuel,
    ) -> Result<(), Clash> {
        fuel.burn()?;
        let ty = self.shallow(ty);
        match ty.head() {
            Head::Unknown(_) if !unknowns.contains(&ty) => unknowns.push(ty),
            _ if ty.has_unknowns() => {
                ty.args().iter().try_for_each(|arg| self.collect_unknowns(arg, unknowns, fuel))?
            }
            _ => {}
        }
        Ok(())
    }

    /// The final type, unless it is too large. The unknowns in `params` become
    /// parameters, and the `pending` ones stay; nothing depends on the others, which become `()`.
    pub fn generalise(
        &mut self,
        ty: &Ty,
        params: &[Ty],
        pending: &[Ty],
        generalised: &mut HashMap<Ty, Option<Ty>>,
    ) -> Option<Ty> {
        let unbound = |unknown: &Ty| {
            params.iter().position(|param| param == unknown).map_or(Head::Tuple, Head::Param)
        };
        let finished =
            |it: &Ty| if pending.contains(it) { it.clone() } else { Ty::plain(unbound(it)) };
        self.resolve(ty, &finished, generalised)
    }

    /// The type as far as it is known, with numbers at their defaults.
    pub fn known(&mut self, ty: &Ty) -> Ty {
        let classes = std::mem::take(&mut self.classes);
        let default = |it: &Ty| {
            classes
                .of_type(it)
                .filter(|&it| it != Class::Compared)
                .map_or(it.clone(), Class::default_type)
        };
        let known = self.resolve(ty, &default, &mut HashMap::new());
        self.classes = classes;
        known.unwrap_or_else(|| Ty::plain(Head::Error))
    }

    fn resolve(
        &mut self,
        ty: &Ty,
        unbound: &dyn Fn(&Ty) -> Ty,
        done: &mut HashMap<Ty, Option<Ty>>,
    ) -> Option<Ty> {
        let ty = self.shallow(ty);
        if !ty.has_unknowns() {
            return Some(ty).filter(|ty| !ty.is_too_large());
        }
        if let Head::Unknown(_) = ty.head() {
            return Some(unbound(&ty));
        }
        if let Some(resolved) = done.get(&ty) {
            return resolved.clone();
        }
        let args: Option<Vec<Ty>> =
            ty.args().iter().map(|arg| self.resolve(arg, unbound, done)).collect();
        let resolved = args.map(|args| Ty::new(ty.head(), args)).filter(|ty| !ty.is_too_large());
        done.insert(ty, resolved.clone());
        resolved
    }
}
