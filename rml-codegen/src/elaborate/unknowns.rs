//! Unknowns (logic variables): finds the types that can hold one, and rewrites the rules that meet
//! them.
//!
//! Takes scheduled rules, in which the built-in `unknown` makes each unknown. [`open_datatypes`]
//! *opens* the datatypes that it is called at: they gain a constructor for unknowns. After
//! [`rewrite()`], unifying and following bindings are calls of built-ins, so later passes match and
//! compare as they would any other value.

mod rewrite;

use std::collections::{HashMap, HashSet};

use crate::base::ids::Table;
use crate::check::infer::own_type_args;
use crate::program::types::{Ability, Head, Ty};
use crate::program::{Abilities, Constructor, DataId, DefId, Instance, LIBRARY, Program};
use crate::syntax::Name;

/// A type parameter of a definition.
type Param = (DefId, usize);

/// Where unknowns can occur.
#[derive(Default)]
pub struct Openness {
    /// The datatypes whose values can hold an unknown, at any depth.
    holding_datatypes: Table<DataId, bool>,
    /// The type parameters that stand, somewhere, for a type that holds unknowns.
    holding_params: HashSet<Param>,
    /// The datatypes that a pattern may make an unknown of.
    can_be_unknown: Table<DataId, bool>,
}

impl Openness {
    fn holds_unknowns(&self, ty: &Ty, owner: DefId) -> bool {
        ty.contains(&mut |head| match head {
            Head::Data(data) => self.holding_datatypes[data],
            Head::Param(index) => self.holding_params.contains(&(owner, index)),
            _ => false,
        })
    }
}

/// `user` gives `ty` to `param`.
struct Use {
    user: DefId,
    ty: Ty,
    param: Param,
}

/// Gives a constructor for unknowns to each datatype that needs one. Most programs have none.
pub fn open_datatypes(program: &mut Program) -> Option<Openness> {
    if !program.uses_builtin(&["unknown"]) {
        return None;
    }
    let unknown = program.builtin("unknown");
    let abilities = Abilities::new(program);
    let can_be_unknown = program.datatypes.ids().map(|data| {
        let ty = program.general_type(data);
        abilities.require(Ability::Open, &ty, Some(LIBRARY), &mut |_, _| {}).is_ok()
    });
    let mut openness = Openness { can_be_unknown: can_be_unknown.collect(), ..Openness::default() };
    // To match an unknown, a pattern makes more of them, perhaps of other types.
    loop {
        openness.holding_datatypes = program.holders_of_unknowns();
        let uses = uses(program, &openness);
        let (params, datatypes) = unknown_instances(&uses, unknown);
        let is_new = |&data: &DataId| {
            !program.datatypes[data].is_open && program.datatypes[data].external.is_none()
        };
        let new: HashSet<_> = datatypes.into_iter().filter(is_new).collect();
        if new.is_empty() {
            openness.holding_params = params;
            propagate_to_params(&mut openness, &uses);
            return Some(openness);
        }
        for data in new {
            openness.can_be_unknown[data] = true;
            open(program, data);
        }
    }
}

pub fn rewrite(program: &mut Program, openness: &Openness) {
    for id in program.definitions.ids() {
        let rules = rewrite::rules(program, openness, id);
        program.definitions[id].put_rules(rules);
    }
}

fn uses(program: &Program, openness: &Openness) -> Vec<Use> {
    let mut uses = Vec::new();
    for (user, definition) in program.definitions.iter() {
        let mut note = |instance: &Instance| {
            let types = own_type_args(program, instance, definition.module).into_iter().enumerate();
            uses.extend(types.map(|(index, ty)| Use {
                user,
                ty,
                param: (instance.definition, index),
            }));
        };
        for rule in rewrite::rules(program, openness, user) {
            rule.for_each_instance(&mut |instance, _| note(instance));
        }
        for axiom in program.applied_axioms(user) {
            note(&axiom);
        }
        // An interface can fix a parameter too. That use is in no rule, so a built-in stands as its user.
        let promised =
            definition.export.iter().flat_map(|export| export.type_args.iter().enumerate());
        let fixed = promised.filter(|(_, ty)| matches!(ty.head(), Head::Data(_)));
        uses.extend(fixed.map(|(index, ty)| Use {
            user: program.builtin("unknown"),
            ty: ty.clone(),
            param: (user, index),
        }));
    }
    uses
}

/// The type parameters and the datatypes at which `unknown` is called, directly or not.
fn unknown_instances(uses: &[Use], unknown: DefId) -> (HashSet<Param>, Vec<DataId>) {
    let mut uses_of = HashMap::<_, Vec<_>>::new();
    for using in uses {
        uses_of.entry(using.param).or_default().push(using);
    }
    let (mut params, mut datatypes, mut waiting) = (HashSet::new(), Vec::new(), vec![(unknown, 0)]);
    while let Some(param) = waiting.pop() {
        for using in uses_of.get(&param).filter(|_| params.insert(param)).into_iter().flatten() {
            match using.ty.head() {
                Head::Data(data) => datatypes.push(data),
                Head::Param(index) => waiting.push((using.user, index)),
                _ => {}
            }
        }
    }
    (params, datatypes)
}

fn propagate_to_params(openness: &mut Openness, uses: &[Use]) {
    let mut uses_in = HashMap::<_, Vec<_>>::new();
    for using in uses {
        uses_in.entry(using.user).or_default().push(using);
    }
    let mut waiting: Vec<_> = uses.iter().collect();
    while let Some(using) = waiting.pop() {
        if openness.holds_unknowns(&using.ty, using.user)
            && openness.holding_params.insert(using.param)
        {
            waiting.extend(uses_in.get(&using.param.0).into_iter().flatten());
        }
    }
}

fn open(program: &mut Program, data: DataId) {
    let ty = program.general_type(data);
    let datatype = &mut program.datatypes[data];
    datatype.is_open = true;
    let name = Name { text: "Unknown".into(), span: datatype.name.span };
    datatype.constructors.push(Constructor {
        docs: vec![
            " A part that unification has not filled in, or one that closes a cycle.".to_owned(),
        ],
        ..Constructor::new(name, vec![Ty::new(Head::Lvar, vec![ty])])
    });
}
