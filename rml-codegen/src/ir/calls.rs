//! Who calls whom.

use std::collections::BTreeSet;

use super::{Callee, Expr, FnId, Function, Functions};
use crate::base::ids::Table;
use crate::program::types::Ty;

/// For each function, those that it calls by name.
pub fn call_graph(functions: &Functions) -> Table<FnId, Vec<FnId>> {
    functions.map(|function| {
        let mut callees = BTreeSet::new();
        function
            .for_each_call(&mut |call| callees.extend(call.target().map(|target| target.function)));
        callees.into_iter().collect()
    })
}

/// For each function, those that it calls or mentions.
pub fn use_graph(functions: &Functions) -> Table<FnId, Vec<FnId>> {
    let mut uses = call_graph(functions);
    for (id, function) in functions.iter() {
        function.for_each_expr(&mut |expr| {
            if let Expr::Relation(target) | Expr::Val(target) = expr {
                uses[id].push(target.function);
            }
        });
    }
    uses
}

/// Those that `functions` use as values.
pub fn relation_values<'a>(functions: impl Iterator<Item = &'a Function>) -> BTreeSet<FnId> {
    let mut values = BTreeSet::new();
    for function in functions {
        function.for_each_expr(&mut |expr| {
            if let Expr::Relation(target) = expr {
                values.insert(target.function);
            }
        });
    }
    values
}

impl Function {
    /// The type of the relation value that this function calls.
    pub fn type_of_value(&self, callee: &Callee) -> Option<&Ty> {
        let Callee::Value(value) = callee else { return None };
        Some(&self.vars[value.as_var()?].ty)
    }

    /// Whether it might be the value in a call at type `ty`, for some types of the parameters on both sides.
    pub fn may_have_type(&self, ty: &Ty) -> bool {
        ty.signature().is_some_and(|(inputs, outputs)| {
            (inputs.len(), outputs.len()) == (self.params.len(), self.outputs.len())
        }) && self
            .inputs()
            .chain(&self.outputs)
            .zip(ty.args())
            .all(|(own, wanted)| own.may_agree(wanted))
    }
}
