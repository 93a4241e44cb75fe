//! Which types can be compared, ordered, unified, shown and read.

use std::cell::RefCell;
use std::collections::{HashMap, HashSet};

use super::types::{Ability, Head, Ty};
use super::{DataId, ModuleId, Program, Visibility};
use crate::base::ids::Table;
use crate::syntax::{Equality, ExternTraits, RustTrait};

pub struct Abilities<'a> {
    program: &'a Program,
    /// The parameters of each datatype that some field uses in the key of a map.
    keyed: Table<DataId, Vec<bool>>,
    holds_unknowns: Table<DataId, bool>,
    known: RefCell<HashMap<Query, Result<(), Ty>>>,
}

/// The viewer is the module that asks. Rust, which sees through abstraction, is none.
type Query = (Ability, DataId, Option<ModuleId>);

impl<'a> Abilities<'a> {
    pub fn new(program: &'a Program) -> Self {
        let keyed = program.datatypes.map(|datatype| vec![false; datatype.params.len()]);
        let mut abilities = Self {
            program,
            keyed,
            holds_unknowns: program.holders_of_unknowns(),
            known: RefCell::default(),
        };
        let generic: Vec<_> =
            program.datatypes.iter().filter(|(_, data)| !data.params.is_empty()).collect();
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for &(data, datatype) in &generic {
                let mut keyed = abilities.keyed[data].clone();
                for field in datatype.fields() {
                    let mut note_key =
                        |param: usize, ability| keyed[param] |= ability == Ability::Order;
                    // Only what is asked of the parameters matters here, not whether the field can be read.
                    abilities.require(Ability::Read, field, None, &mut note_key).ok();
                }
                changed |= keyed != abilities.keyed[data];
                abilities.keyed[data] = keyed;
            }
        }
        abilities
    }

    pub fn is_keyed(&self, data: DataId, param: usize) -> bool {
        self.keyed[data][param]
    }

    /// Whether a value can hold an unknown, not counting those in type parameters.
    pub fn holds_unknowns(&self, ty: &Ty) -> bool {
        ty.contains(&mut |head| matches!(head, Head::Data(data) if self.holds_unknowns[data]))
    }

    /// Whether unifying a field of this type is just comparing it.
    pub fn is_rigid(&self, ty: &Ty) -> bool {
        !ty.has_params() && !self.holds_unknowns(ty)
    }

    /// Whether Rust can do this with `ty`, given suitable bounds on its parameters.
    pub fn in_rust(&self, ability: Ability, ty: &Ty) -> bool {
        self.require(ability, ty, None, &mut |_, _| {}).is_ok()
    }

    /// Tells `need` what this asks of type parameters. The error is the part that is unable.
    pub fn require(
        &self,
        ability: Ability,
        ty: &Ty,
        viewer: Option<ModuleId>,
        need: &mut dyn FnMut(usize, Ability),
    ) -> Result<(), Ty> {
        let mut datatypes = Vec::new();
        self.outside_datatypes(ability, ty, need, &mut datatypes)?;
        datatypes.into_iter().try_for_each(|(ability, data)| self.datatype((ability, data, viewer)))
    }

    fn outside_datatypes(
        &self,
        ability: Ability,
        ty: &Ty,
        need: &mut dyn FnMut(usize, Ability),
        datatypes: &mut Vec<(Ability, DataId)>,
    ) -> Result<(), Ty> {
        use Ability::{Equality, Hash, Located, Open, Order, Read, Scoped, Spanned, Unify};
        match (ty.head(), ability) {
            (Head::Param(index), _) => need(index, ability),
            (Head::Error, _) | (Head::Span | Head::Option, Spanned) => {}
            (_, Spanned | Located) if self.program.is_located(ty) => return Ok(()),
            (_, Spanned | Located) => return Err(ty.clone()),
            (Head::Data(data), Open) if self.program.datatypes[data].external.is_none() => {
                return self.outside_datatypes(Unify, ty, need, datatypes);
            }
            (_, Open)
            | (Head::Lvar | Head::Array | Head::Relation { .. }, Order)
            | (Head::Real | Head::Float32 | Head::Array | Head::Relation { .. }, Hash) => {
                return Err(ty.clone());
            }
            (Head::Relation { .. }, _) | (Head::Lvar, Equality | Hash | Unify) => return Ok(()),
            (Head::Lvar | Head::Array | Head::Abs, Scoped) => return Ok(()),
            (Head::Abs, Read) if !matches!(ty.args()[0].head(), Head::Data(_)) => {
                return Err(ty.clone());
            }
            (Head::Abs, _) => {
                return self.outside_datatypes(ability, &ty.args()[1], need, datatypes);
            }
            (Head::Data(data), _) => datatypes.push((ability, data)),
            _ => {}
        }
        for (index, arg) in ty.args().iter().enumerate() {
            self.outside_datatypes(ability, arg, need, datatypes)?;
            let is_key = match ty.head() {
                Head::Data(data) => self.keyed[data][index],
                head => matches!(head, Head::Map | Head::Set) && index == 0,
            };
            if is_key && matches!(ability, Read | Unify | Scoped) {
                self.outside_datatypes(Order, arg, need, datatypes)?;
            }
        }
        Ok(())
    }

    fn datatype(&self, query: Query) -> Result<(), Ty> {
        let mut known = self.known.borrow_mut();
        let (mut waiting, mut seen) = (vec![query], HashSet::from([query]));
        while let Some(next) = waiting.pop() {
            let further = match known.get(&next) {
                Some(answer) => answer.clone().map(|()| Vec::new()),
                None => self.depends_on(next),
            };
            if let Err(unable) = &further {
                known.insert(query, Err(unable.clone()));
            }
            waiting.extend(further?.into_iter().filter(|&query| seen.insert(query)));
        }
        known.extend(seen.into_iter().map(|query| (query, Ok(()))));
        Ok(())
    }

    fn depends_on(&self, (ability, data, mut viewer): Query) -> Result<Vec<Query>, Ty> {
        let datatype = &self.program.datatypes[data];
        let unable =
            || Ty::new(Head::Data(data), vec![Ty::plain(Head::Error); datatype.params.len()]);
        if let Some((_, equality)) = datatype.external {
            let is_able = extern_is_able(ability, equality, &datatype.traits);
            return if is_able { Ok(Vec::new()) } else { Err(unable()) };
        }
        if datatype.is_open && matches!(ability, Ability::Order | Ability::Hash) {
            return Err(unable());
        }
        // A field that cannot be shown is left out, one that cannot be read stops the reader, and no binder reaches into Rust.
        if matches!(ability, Ability::Show | Ability::Read | Ability::Scoped) {
            return Ok(Vec::new());
        }
        if let Visibility::Abstract(equality) = datatype.visibility {
            if equality == Equality::Never && viewer.is_some_and(|viewer| viewer != datatype.module)
            {
                return Err(unable());
            }
            viewer = viewer.and(Some(datatype.module));
        }
        let mut datatypes = Vec::new();
        for field in datatype.fields() {
            let is_compared = ability == Ability::Unify && self.is_rigid(field);
            let ability = if is_compared { Ability::Equality } else { ability };
            self.outside_datatypes(ability, field, &mut |_, _| {}, &mut datatypes)?;
        }
        Ok(datatypes.into_iter().map(|(ability, data)| (ability, data, viewer)).collect())
    }
}

fn extern_is_able(ability: Ability, equality: Equality, traits: &ExternTraits) -> bool {
    use RustTrait::{Debug, Display, Eq, FromStr, Hash, Ord, PartialEq, PartialOrd};
    let has_equality =
        equality == Equality::Promised || traits.has_any(&[PartialEq, Eq, PartialOrd, Ord, Hash]);
    match ability {
        Ability::Equality => has_equality,
        Ability::Order => traits.has_any(&[PartialOrd, Ord]),
        // An enum that has both this and an order derives `Ord`.
        Ability::Hash => traits.has(Hash) && (traits.has(Ord) || !traits.has(PartialOrd)),
        Ability::Show => traits.has_any(&[Display, Debug]),
        Ability::Read => traits.has(FromStr),
        // The runtime gives these to the `Extern` around a type with traits.
        Ability::Unify => has_equality && !traits.is_empty(),
        Ability::Scoped => !traits.is_empty(),
        Ability::Open | Ability::Spanned | Ability::Located => false,
        Ability::Number | Ability::Integer | Ability::Float => false,
    }
}
