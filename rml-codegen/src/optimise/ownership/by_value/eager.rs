//! The fields are taken at the start of the arm, if every path that does not fail would take them.
//!
//! To take from a shared cell clones its fields. So nothing before the old takes may free a value,
//! which might have left the cell unshared, and only a match, a built-in or a call on scalars may fail there.

use super::{Rewriter, has_block, has_stmt, lends_field, rest_of, takes};
use crate::ir::{Access, Arm, Binder, Block, Call, End, Expr, Stmt, Var, liveness};
use crate::program::Case;

impl Rewriter<'_> {
    /// Returns whether it does.
    pub(super) fn take_eagerly(&self, subject: Var, arm: &mut Arm) -> bool {
        let case = arm.cases[0].clone();
        let matches_again = |stmt: &Stmt| matches!(*stmt, Stmt::Take { subject: field, from_cell: false, .. } if self.provenance.parent(field) == Some(subject));
        let starts_so = arm.body.stmts.first().is_some_and(|first| takes(first, subject));
        if case != Case::Cons && (starts_so || !has_stmt(&arm.body, &matches_again))
            || lends_field(arm)
            || self.needs_whole(&arm.body, subject)
            || has_stmt(
                &arm.body,
                &|stmt| matches!(stmt, Stmt::Restore { subject: it, .. } if *it == subject),
            )
            || !self.always_takes(subject, &arm.fields, &arm.body, &mut Vec::new())
        {
            return false;
        }
        self.own_fields(subject, arm);
        arm.moves = true;
        if case != Case::Cons {
            let unbound = vec![None; arm.fields.len()];
            let fields = std::mem::replace(&mut arm.fields, unbound);
            arm.body.stmts.insert(0, Stmt::Take { subject, case, fields, from_cell: true });
            liveness::analyse(&mut arm.body);
        }
        true
    }

    /// The variables in `empty` are known to own nothing.
    fn always_takes(
        &self,
        subject: Var,
        bound: &[Binder],
        block: &Block,
        empty: &mut Vec<Var>,
    ) -> bool {
        let is_free = |field: Var| self.provenance.is_copy(field) || empty.contains(&field);
        if bound.iter().all(|field| field.is_some_and(is_free)) {
            return true;
        }
        let fails = matches!(block.end, End::Fail | End::Unreachable);
        for (position, stmt) in block.stmts.iter().enumerate() {
            match stmt {
                Stmt::Take { fields, case, .. } if takes(stmt, subject) => {
                    // A field that is left out is now dropped later, which a call might notice.
                    let lingers = |(index, (taken, bound)): (usize, (&Binder, &Binder))| match bound
                    {
                        _ if taken.is_some() => false,
                        Some(field) => !self.provenance.is_copy(*field) && !empty.contains(field),
                        None => {
                            *case != Case::Cons || index == 1 || !self.has_copy_elements(subject)
                        }
                    };
                    return !fields.iter().zip(bound).enumerate().any(lingers)
                        || !has_block(&rest_of(block, position), &|it| {
                            self.may_notice_sharing(it)
                        });
                }
                Stmt::Call(_, call) if !fails && !self.is_harmless(call) => return false,
                Stmt::Labelled { .. } => return false,
                _ => {}
            }
        }
        match &block.end {
            // Once its variant is known, a field of a shared cell is cloned without a test.
            End::Switch { subject: tested, arms, .. }
                if arms.len() > 2 && bound.contains(&Some(*tested)) =>
            {
                false
            }
            End::Switch { subject: tested, arms, default, .. } => {
                default.iter().all(|default| self.always_takes(subject, bound, default, empty))
                    && arms.iter().all(|arm| {
                        let length = empty.len();
                        let is_empty = arm.cases.iter().all(|case| {
                            matches!(case, Case::Nil | Case::None)
                                || self.layouts.owns_nothing(case)
                        });
                        empty.extend(is_empty.then_some(tested));
                        let takes = self.always_takes(subject, bound, &arm.body, empty);
                        empty.truncate(length);
                        takes
                    })
            }
            End::Try(_, call, _) if self.accesses(call).contains(&Access::Value) => false,
            End::If(_, branches) | End::Try(_, _, branches) => {
                branches.iter().all(|branch| self.always_takes(subject, bound, branch, empty))
            }
            _ => fails,
        }
    }

    fn has_copy_elements(&self, list: Var) -> bool {
        self.layouts.is_copy(&self.function.vars[list].ty.args()[0])
    }

    fn may_notice_sharing(&self, block: &Block) -> bool {
        matches!(block.end, End::Jump(..))
            || block.calls().iter().any(|call| !self.accesses(call).is_empty())
    }

    fn is_harmless(&self, call: &Call) -> bool {
        let accesses = self.accesses(call);
        let is_rule = call.target().is_none_or(|target| self.is_fallible_rule[target.function]);
        accesses.is_empty() || !(is_rule || accesses.contains(&Access::Value))
    }

    /// Those of the variables in `call` that are not `Copy`.
    fn accesses(&self, call: &Call) -> Vec<Access> {
        let mut accesses = Vec::new();
        for arg in &call.args {
            arg.walk(&mut |part| match *part {
                Expr::Var(var, access) if !self.provenance.is_copy(var) => accesses.push(access),
                _ => {}
            });
        }
        accesses
    }
}
