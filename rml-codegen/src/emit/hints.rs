//! What to call a variable that no rule has named.
//!
//! Values pass through *slots*: the parameters and results of functions, and the fields of variants.
//! A slot is called what most of the variables that meet it are called, and lends that name to the
//! others. So the list in `lookup((y, v) :: _, x)` is `env` if its callers say so, and a frame of a
//! derived machine has the names of the rule that it interrupts.

mod finder;

use std::collections::{BTreeMap, HashMap};
use std::rc::Rc;

use super::Emitter;
use crate::base::ids::Table;
use crate::ir::{FnId, Var};
use crate::optimise::Compiled;
use crate::program::types::{Head, Ty};
use crate::program::{DataId, Program};

/// How many slots a name may pass through.
const ROUNDS: usize = 4;
/// The names of fields of one type.
const SIDES: [&str; 2] = ["left", "right"];
const ORDINALS: [&str; 4] = ["first", "second", "third", "fourth"];

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Slot {
    Param(FnId, usize),
    Result(FnId, usize),
    Field(DataId, usize, usize),
}

#[derive(Clone, Default)]
struct Hint {
    /// The slots that it meets, from the one that binds it.
    slots: Vec<Slot>,
    lent: Option<Rc<str>>,
    /// What its place in a pattern, or the built-in that gives it, says of it.
    role: Option<Rc<str>>,
    /// The role comes before a name that is lent.
    is_role_apt: bool,
    is_result: bool,
    is_field: bool,
    /// The parameter of which a loop takes it as the next value.
    next_of: Option<Var>,
}

pub struct Hints(Table<FnId, Table<Var, Hint>>);

impl Hints {
    pub fn new(compiled: &Compiled) -> Self {
        let mut hints =
            Self(compiled.functions.ids().map(|id| finder::hints(compiled, id)).collect());
        let mut names = HashMap::new();
        for _ in 0..ROUNDS {
            hints.name_slots(compiled, &mut names);
            for hint in hints.0.values_mut().flat_map(Table::values_mut) {
                // A field that it is only put into says where it goes, not what it is.
                let slots = hint.slots.iter().enumerate();
                let mut slots = slots.filter(|(index, slot)| {
                    !matches!(slot, Slot::Field(..)) || *index == 0 && hint.is_field
                });
                let lent = slots.find_map(|(_, slot)| names.get(slot));
                let lent = lent.filter(|name| hint.role.is_none() || !is_position(name)).cloned();
                hint.lent = hint.lent.take().or(lent);
            }
        }
        hints
    }

    /// Only a result that is the next value of a parameter is the same thing to every caller.
    fn has_param(&self, compiled: &Compiled, id: FnId, name: &str) -> bool {
        let function = &compiled.functions[id];
        function.params.iter().any(|&param| {
            let own = function.vars[param].name.as_ref().or(self.0[id][param].lent.as_ref());
            own.is_some_and(|own| **own == *name)
        })
    }

    fn name_slots(&self, compiled: &Compiled, names: &mut HashMap<Slot, Rc<str>>) {
        // The votes of the rules, and then the others.
        let mut votes = HashMap::<Slot, BTreeMap<&str, [usize; 2]>>::new();
        for (id, function) in compiled.functions.iter() {
            for ((var, variable), hint) in function.vars.iter().zip(self.0[id].values()) {
                let role = hint.role.as_ref().filter(|role| !hint.is_result && ***role != *"rest");
                let Some(name) = variable.name.as_ref().or(role).or(hint.lent.as_ref()) else {
                    continue;
                };
                let name = name.trim_end_matches('\'');
                let suits = |slot: &&Slot| match **slot {
                    Slot::Field(..) => true,
                    // A recursive call is given a part, under the name of that part.
                    Slot::Param(callee, _) => {
                        !is_position(name)
                            && (compiled.functions[callee].origin != function.origin
                                || function.params.contains(&var))
                    }
                    Slot::Result(callee, _) => self.has_param(compiled, callee, name),
                };
                for slot in hint.slots.iter().filter(|slot| !names.contains_key(slot)).filter(suits)
                {
                    votes.entry(*slot).or_default().entry(name).or_default()
                        [usize::from(variable.name.is_none())] += 1;
                }
            }
        }
        for (slot, votes) in votes {
            let total: usize = votes.values().map(|count| count[0]).sum();
            let winner = votes.into_iter().max_by_key(|&(name, count)| (count, name.len()));
            let winner = winner.filter(|(_, count)| total == 0 || 2 * count[0] > total);
            names.extend(winner.map(|(name, _)| (slot, name.into())));
        }
    }
}

impl Emitter<'_> {
    /// The names that would suit a variable, the best first.
    pub(super) fn local_names(&self, id: FnId, var: Var) -> Vec<String> {
        let (vars, hint) = (&self.compiled.functions[id].vars, &self.hints.0[id][var]);
        let ty = &vars[var].ty;
        let param = hint.next_of.map(|param| self.local_names(id, param).swap_remove(0));
        let next = param.as_ref().map(|name| format!("next_{}", name.trim_end_matches('\'')));
        if let Some(name) = &vars[var].name {
            let others = [
                next.filter(|_| param.as_deref() == Some(name)),
                hint.is_result.then(|| format!("new_{name}")),
                Some(format!("other_{name}")),
            ];
            let others = others.into_iter().flatten().filter(|_| !name.ends_with('\''));
            return [name.to_string()].into_iter().chain(others).collect();
        }
        // It must not take the name that these rules give to something else.
        let is_taken =
            |name: &str| vars.values().any(|it| it.name.as_deref() == Some(name) && it.ty != *ty);
        let lent = hint.lent.as_deref().and_then(|name| match is_taken(name) {
            true => (ty.head() == Head::List).then(|| format!("{name}_list")),
            false => Some(name.to_owned()),
        });
        let role = hint.role.as_deref().map(str::to_owned);
        let of_type = name_of_type(&self.compiled.program, ty);
        let names = match hint.is_role_apt {
            true => [role, next, lent, Some(of_type)],
            false if hint.is_result => [next, lent, role, Some(of_type)],
            false => [lent, role, next, Some(of_type)],
        };
        let mut names: Vec<_> = names.into_iter().flatten().collect();
        let plain = names[0].trim_start_matches("next_").to_owned();
        names.extend(hint.is_result.then(|| format!("new_{plain}")));
        names.push(format!("other_{plain}"));
        names
    }
}

fn is_position(name: &str) -> bool {
    SIDES.contains(&name) || ORDINALS.contains(&name)
}

pub fn name_of_type(program: &Program, ty: &Ty) -> String {
    let name = match ty.head() {
        Head::Data(data) => &program.datatypes[data].name.text,
        Head::List | Head::Vector | Head::Array | Head::Set => {
            return match ty.args()[0].head() {
                Head::Data(_) | Head::String | Head::Tuple | Head::Char => {
                    let element = name_of_type(program, &ty.args()[0]);
                    let ending = if element.ends_with(['s', 'x', 'h']) { "_list" } else { "s" };
                    element + ending
                }
                _ => "items".to_owned(),
            };
        }
        Head::Int | Head::Word(_) => "n",
        Head::String => "text",
        Head::Char => "char",
        Head::Bytes => "bytes",
        Head::Bool => "flag",
        Head::Tuple if ty.args().len() == 2 => "pair",
        Head::Tuple => "tuple",
        Head::Option => "option",
        Head::Map => "map",
        Head::Span => "span",
        _ => "value",
    };
    name.to_owned()
}
