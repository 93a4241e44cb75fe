//! The pattern moves the payload out, and each path that needs the whole value puts it back.

use std::collections::BTreeMap;

use super::{Rewriter, has_block, has_stmt, lends_field, lives, rest_of, takes};
use crate::ir::{Arm, Block, End, Expr, Label, Stmt, Var, liveness};
use crate::program::Case;

/// A value whose payload has been moved out.
struct Opened {
    subject: Var,
    case: Case,
    /// None if some field is not bound. A cell has none.
    fields: Option<Vec<Var>>,
}

impl Rewriter<'_> {
    /// Returns whether that can be done; if not, `arm` is spoilt.
    pub(super) fn move_and_restore(&mut self, subject: Var, arm: &mut Arm) -> bool {
        let (case, is_boxed) = (arm.cases[0].clone(), self.layouts.is_boxed(&arm.cases[0]));
        let fields = if is_boxed { Some(Vec::new()) } else { arm.fields.iter().copied().collect() };
        // To take apart a type's only case is no second match.
        let is_only_case = match case {
            Case::Variant(data, _) => self.layouts.of(data).is_boxed.len() == 1,
            _ => case == Case::Tuple,
        };
        if !is_boxed && lends_field(arm) || is_only_case && self.needs_whole(&arm.body, subject) {
            return false;
        }
        self.join_exits(subject, &mut arm.body);
        if !self.restore(&Opened { subject, case, fields }, &mut arm.body) {
            return false;
        }
        arm.moves = true;
        if !is_boxed {
            self.own_fields(subject, arm);
        }
        arm.body.walk_mut(&mut |block| {
            for stmt in block.stmts.iter_mut().filter(|stmt| takes(stmt, subject)) {
                if let Stmt::Take { from_cell, .. } = stmt {
                    *from_cell = true;
                }
            }
        });
        liveness::analyse(&mut arm.body);
        true
    }

    /// Leads the jumps to one label through a common end, where the value need be restored only once.
    fn join_exits(&mut self, subject: Var, body: &mut Block) {
        let mut jumps = BTreeMap::<Label, usize>::new();
        body.walk(&mut |block| match &block.end {
            End::Jump(label, args) if args.is_empty() && self.is_needed_after(*label, subject) => {
                *jumps.entry(*label).or_default() += 1;
            }
            _ => {}
        });
        let Some((outer, 2..)) = jumps.into_iter().max_by_key(|it| it.1) else { return };
        let label = self.function.labels.push(self.function.labels[outer]);
        let mut inner = std::mem::replace(body, End::Jump(outer, Vec::new()).into());
        inner.rename(&|var| var, &|it| if it == outer { label } else { it });
        body.stmts.push(Stmt::Labelled { label, params: Vec::new(), body: inner });
        liveness::analyse(body);
    }

    /// Restores the value on each path that needs it, as soon as nothing borrows from it.
    fn restore(&self, opened: &Opened, block: &mut Block) -> bool {
        let subject = opened.subject;
        for (position, live) in lives(block).iter().enumerate() {
            let rest = rest_of(block, position);
            if !self.needs_whole(&rest, subject) {
                return true;
            }
            if !has_stmt(&rest, &|stmt| takes(stmt, subject))
                && live.labels.iter().all(|label| self.after_label.contains_key(label))
                && !live.vars.iter().any(|&var| var != subject && self.is_within(var, subject))
            {
                let goes_on = |block: &Block| matches!(block.end, End::Repeat(_));
                let assigns = self.function.params.contains(&subject)
                    && (!live.labels.is_empty() || has_block(&rest, &goes_on));
                let outlives =
                    live.labels.iter().any(|&label| self.is_needed_after(label, subject));
                let Some(fields) = opened.fields.clone().filter(|_| assigns || !outlives) else {
                    return false;
                };
                let case = opened.case.clone();
                block.stmts.insert(position, Stmt::Restore { subject, case, fields, assigns });
                return true;
            }
            let is_possible = match block.stmts.get_mut(position) {
                Some(Stmt::Labelled { body, .. }) => self.restore(opened, body),
                Some(stmt) => !stmt_uses(stmt, subject),
                None => !self.end_uses(&block.end, subject),
            };
            if !is_possible {
                return false;
            }
        }
        block.end.children_mut().into_iter().all(|child| self.restore(opened, child))
    }

    /// Whether `subject` is needed other than to take it apart.
    pub(super) fn needs_whole(&self, block: &Block, subject: Var) -> bool {
        has_block(block, &|block| {
            block.stmts.iter().any(|stmt| stmt_uses(stmt, subject))
                || self.end_uses(&block.end, subject)
        })
    }

    fn is_needed_after(&self, label: Label, subject: Var) -> bool {
        self.after_label.get(&label).is_some_and(|needed| needed.contains(&subject))
    }

    fn end_uses(&self, end: &End, var: Var) -> bool {
        mentions(end.exprs(), var)
            || match *end {
                End::Switch { subject, .. } => subject == var,
                End::Jump(label, _) => self.is_needed_after(label, var),
                _ => false,
            }
    }
}

fn stmt_uses(stmt: &Stmt, var: Var) -> bool {
    match stmt {
        Stmt::Discard(subject) => *subject == var,
        Stmt::Restore { fields, .. } => fields.contains(&var),
        _ => mentions(stmt.exprs(), var),
    }
}

fn mentions(exprs: Vec<&Expr>, var: Var) -> bool {
    let mut found = false;
    for expr in exprs {
        expr.for_each_var(&mut |it| found |= it == var);
    }
    found
}
