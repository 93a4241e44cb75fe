//! The updates that are sure to copy, since the value that they get has another owner.

use std::rc::Rc;

use super::demand::{Demand, demands};
use super::habits::habits;
use super::provenance::Provenance;
use crate::ir::{self, Access, Expr, FnId, Passing};
use crate::optimise::Compiled;

pub struct CertainCopy {
    pub function: FnId,
    /// What it passes the value to: an update, or a function that leads to one.
    pub callee: FnId,
    pub variable: Option<Rc<str>>,
    pub owner: OtherOwner,
}

pub enum OtherOwner {
    /// The function has only borrowed it.
    Caller,
    /// The rest of the rule, or a later rule.
    Later,
    Constant,
}

pub fn certain_copies(Compiled { program, layouts, functions, .. }: &Compiled) -> Vec<CertainCopy> {
    let provenance = functions.map(|function| Provenance::new(function, functions, layouts));
    let habits = habits(functions, &provenance, &ir::call_graph(functions));
    let (demands, mut copies) = (demands(program, functions, &provenance, &habits), Vec::new());
    let of_vectors = ["vector_setnth", "vector_update", "bytes_store", "bytes_write"]
        .map(|it| FnId::from(program.builtin(it)));
    for (id, function) in functions.iter() {
        function.for_each_call(&mut |call| {
            let Some(callee) = call.target().map(|target| target.function) else { return };
            for (index, arg) in call.args.iter().enumerate() {
                let updates = demands[callee][index] == Demand::Update
                    || index == 0 && of_vectors.contains(&callee);
                let is_borrowed = |var| {
                    provenance[id]
                        .param(var)
                        .is_some_and(|it| function.passing[it] == Passing::Reference)
                };
                let owner = match *arg {
                    _ if !updates => continue,
                    Expr::Var(var, Access::Clone) if is_borrowed(var) => OtherOwner::Caller,
                    Expr::Var(_, Access::Clone) => OtherOwner::Later,
                    Expr::Val(_) | Expr::Constant(..) => OtherOwner::Constant,
                    _ => continue,
                };
                let variable = arg.as_var().and_then(|var| function.vars[var].name.clone());
                copies.push(CertainCopy { function: id, callee, variable, owner });
            }
        });
    }
    copies
}
