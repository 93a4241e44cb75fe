//! Finds what the functions of an executable and its `main` ask of the datatypes.
//!
//! A trait is asked for where a type meets a bound, and is then given to all that the type holds.
//! That is a little more than is needed, and never less.

use super::Entry;
use crate::emit::Emitter;
use crate::emit::reached::Reached;
use crate::ir::{Expr, Function, Target};
use crate::program::comparison::Outcomes;
use crate::program::types::{Ability, Head, Ty};
use crate::program::{Case, DataId};

struct Search<'a> {
    emitter: &'a Emitter<'a>,
    reached: Reached,
    /// Datatypes whose fields are still to be seen. No ability means only the declaration.
    waiting: Vec<(Option<Ability>, DataId)>,
}

pub(super) fn search(emitter: &Emitter<'_>, entry: Entry) -> Reached {
    let (compiled, program) = (emitter.compiled, &emitter.compiled.program);
    let mut search = Search { emitter, reached: Reached::default(), waiting: Vec::new() };
    for (id, function) in compiled.functions.iter().filter(|(id, _)| compiled.is_used[*id]) {
        search.function(function);
        if let Some(error) = &emitter.implicit[id].error {
            search.ty(error, Some(Ability::Show));
        }
    }
    let argument = |id| &program.definitions[id].scheme.ty.args()[0];
    if let Entry::Stepper(step) = entry {
        search.ty(argument(step), Some(Ability::Read));
    }
    for goal in program.inspection.iter().flat_map(|it| &it.goals) {
        for ty in goal.results.iter().chain([argument(goal.entry)]) {
            search.ty(ty, Some(Ability::Read));
        }
    }
    search.fields();
    // Marks show values without a bound that says so, and so does a stepper.
    if program.inspection.is_some() || matches!(entry, Entry::Stepper(_)) {
        let shown = search.reached.datatypes.iter().map(|&data| (Ability::Show, data));
        search.reached.traits.extend(shown);
    }
    search.reached
}

impl Search<'_> {
    fn function(&mut self, function: &Function) {
        for ty in function.vars.values().map(|it| &it.ty).chain(&function.outputs) {
            self.ty(ty, None);
        }
        function.for_each_call(&mut |call| {
            if let Some(target) = call.target() {
                self.target(target);
            }
        });
        function.for_each_expr(&mut |expr| match expr {
            Expr::Construct(case, ty, _) => {
                self.ty(ty, None);
                if let Case::Variant(data, variant) = *case {
                    self.reached.built.insert((data, variant));
                }
            }
            Expr::List(ty, _) | Expr::Constant(ty, _) => self.ty(ty, None),
            Expr::Relation(target) | Expr::Val(target) => self.target(target),
            Expr::Compare(outcomes, possible, operands) => {
                let is_equality = [Outcomes::EQUAL, Outcomes::UNEQUAL]
                    .iter()
                    .any(|it| it.and(*possible) == *outcomes);
                let ability = if is_equality { Ability::Equality } else { Ability::Order };
                for operand in operands.iter() {
                    self.operand(function, operand, ability);
                }
            }
            _ => {}
        });
    }

    fn operand(&mut self, function: &Function, operand: &Expr, ability: Ability) {
        let functions = &self.emitter.compiled.functions;
        operand.walk(&mut |part| match part {
            Expr::Var(var, _) => self.ty(&function.vars[*var].ty, Some(ability)),
            Expr::Construct(_, ty, _) | Expr::List(ty, _) => self.ty(ty, Some(ability)),
            Expr::Val(Target { function, type_args }) => {
                self.ty(&functions[*function].outputs[0].substitute(type_args), Some(ability));
            }
            _ => {}
        });
    }

    fn target(&mut self, target: &Target) {
        let params = &self.emitter.compiled.functions[target.function].type_params;
        for (param, ty) in params.iter().zip(&target.type_args) {
            self.ty(ty, None);
            for ability in param.bounds.iter() {
                self.ty(ty, Some(ability));
            }
        }
    }

    fn ty(&mut self, ty: &Ty, ability: Option<Ability>) {
        ty.for_each_part(&mut |part| {
            if let Head::Data(data) = part.head() {
                self.datatype(data, ability);
            }
            // Nearly all that is done with a map compares its keys.
            for (index, key) in
                part.args().iter().enumerate().filter(|_| ability != Some(Ability::Order))
            {
                let is_key = match part.head() {
                    Head::Data(data) => self.emitter.abilities.is_keyed(data, index),
                    head => matches!(head, Head::Map | Head::Set) && index == 0,
                };
                if is_key {
                    self.ty(key, Some(Ability::Order));
                }
            }
        });
    }

    fn datatype(&mut self, data: DataId, ability: Option<Ability>) {
        let is_new = match ability {
            None => self.reached.datatypes.insert(data),
            Some(ability) => self.reached.traits.insert((ability, data)),
        };
        if !is_new {
            return;
        }
        self.waiting.push((ability, data));
        let implied = match ability {
            // Its other traits follow unknowns.
            None if self.emitter.compiled.program.datatypes[data].is_open => Some(Ability::Unify),
            Some(Ability::Open) => Some(Ability::Unify),
            // A context has both or neither.
            Some(Ability::Read) => Some(Ability::Show),
            Some(Ability::Unify | Ability::Order) => Some(Ability::Equality),
            _ => None,
        };
        self.datatype(data, implied);
    }

    fn fields(&mut self) {
        while let Some((ability, data)) = self.waiting.pop() {
            for field in self.emitter.compiled.program.datatypes[data].fields() {
                self.ty(field, ability);
            }
        }
    }
}
