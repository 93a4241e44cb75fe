//! The values of a relation, each named by how it is obtained, whatever the rules call it.

use std::rc::Rc;

use indexmap::{IndexMap, IndexSet};

use crate::base::ids::{Id, id};
use crate::program::comparison::Outcomes;
use crate::program::types::Ty;
use crate::program::{Case, Instance};
use crate::syntax::Literal;

id!(ValueId);
id!(CallId);

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Value {
    Param(usize),
    Field(ValueId, Case, usize),
    Output(CallId, usize),
    /// A value that is computed once and kept.
    Named(ValueId),
    /// The trail's state before the goal at this place in the prefix tree.
    Mark(Moment),
    Construct(Case, Ty, Vec<ValueId>),
    /// The elements, then the tail.
    List(Vec<ValueId>),
    Global(Instance),
    Compare(Outcomes, [ValueId; 2]),
}

/// A branch of the prefix tree, and a position within its goal.
pub type Moment = (usize, usize);

/// What a goal's outcome depends on besides its operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Time {
    Any,
    /// The lvars, as this call left them.
    After(CallId),
    /// It has effects or sees them, so it happens at this moment only.
    At(Moment),
    /// It only tells an inspector something: at this position of this rule, or whenever it is first needed.
    Inspection(Option<(usize, usize)>),
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct CallKey {
    pub callee: Callee,
    pub args: Vec<ValueId>,
    pub outputs: Vec<Ty>,
    pub time: Time,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Callee {
    Known(Instance),
    Value(ValueId),
}

#[derive(Default)]
pub struct Values {
    values: IndexMap<Value, ValueInfo>,
    calls: IndexSet<CallKey>,
}

struct ValueInfo {
    ty: Ty,
    /// What each rule that names it calls it.
    names: Vec<(usize, Rc<str>)>,
    /// Levels of the expression that builds it.
    depth: usize,
}

impl Value {
    /// Whether generated code holds it in a variable. Any other is built where it is used.
    pub fn is_variable(&self) -> bool {
        matches!(
            self,
            Self::Param(_) | Self::Field(..) | Self::Output(..) | Self::Named(_) | Self::Mark(_)
        )
    }

    pub fn parts(&self) -> &[ValueId] {
        match self {
            Self::Construct(_, _, parts) | Self::List(parts) => parts,
            Self::Compare(_, operands) => operands,
            _ => &[],
        }
    }
}

impl Values {
    pub fn intern(&mut self, value: Value, ty: &Ty) -> ValueId {
        let depth = value.parts().iter().map(|&part| self.depth(part) + 1).max().unwrap_or(0);
        let entry = self.values.entry(value);
        let id = ValueId::new(entry.index());
        entry.or_insert_with(|| ValueInfo { ty: ty.clone(), names: Vec::new(), depth });
        id
    }

    pub fn find(&self, value: &Value) -> Option<ValueId> {
        self.values.get_index_of(value).map(ValueId::new)
    }

    pub fn get(&self, id: ValueId) -> &Value {
        self.values.get_index(id.index()).expect("an id is from this table").0
    }

    pub fn ty(&self, id: ValueId) -> &Ty {
        &self.values[id.index()].ty
    }

    pub fn depth(&self, id: ValueId) -> usize {
        self.values[id.index()].depth
    }

    /// What the first rule to name the value calls it.
    pub fn name(&self, id: ValueId) -> Option<Rc<str>> {
        self.values[id.index()].names.first().map(|(_, name)| name.clone())
    }

    pub fn name_in(&self, id: ValueId, rule: usize) -> Option<Rc<str>> {
        let names = &self.values[id.index()].names;
        names.binary_search_by_key(&rule, |it| it.0).ok().map(|index| names[index].1.clone())
    }

    /// Rules come in their order.
    pub fn suggest_name(&mut self, id: ValueId, rule: usize, name: &Rc<str>) {
        let names = &mut self.values[id.index()].names;
        if names.last().is_none_or(|last| last.0 != rule) {
            names.push((rule, name.clone()));
        }
    }

    pub fn intern_call(&mut self, call: CallKey) -> CallId {
        CallId::new(self.calls.insert_full(call).0)
    }

    pub fn call(&self, id: CallId) -> &CallKey {
        &self.calls[id.index()]
    }

    pub fn as_int(&self, id: ValueId) -> Option<i128> {
        if let Value::Construct(Case::Literal(Literal::Int(int)), ..) = self.get(id) {
            Some(*int)
        } else {
            None
        }
    }

    /// Whether it is the result of a call, or a part of one.
    pub fn is_from_call(&self, id: ValueId) -> bool {
        match self.get(id) {
            Value::Field(whole, ..) => self.is_from_call(*whole),
            other => matches!(other, Value::Output(..)),
        }
    }

    /// Visits the variables that building `id` reads.
    pub fn for_each_variable(&self, id: ValueId, visit: &mut impl FnMut(ValueId)) {
        match self.get(id) {
            value if value.is_variable() => visit(id),
            value => {
                for &part in value.parts() {
                    self.for_each_variable(part, visit);
                }
            }
        }
    }

    /// The matched value that these are exactly the fields of, which need not be built again.
    pub fn already_built(&self, case: &Case, ty: &Ty, fields: &[ValueId]) -> Option<ValueId> {
        let Value::Field(whole, ..) = self.get(*fields.first()?) else { return None };
        let is_in_place = |(index, &field): (usize, &ValueId)| matches!(self.get(field), Value::Field(of, as_case, at) if (of, as_case, *at) == (whole, case, index));
        (self.ty(*whole) == ty && fields.iter().enumerate().all(is_in_place)).then_some(*whole)
    }
}
