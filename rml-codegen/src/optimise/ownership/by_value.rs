//! Matches by value once, where `moves` has matched by reference and takes the value apart later.
//!
//! Takes functions whose ownership is decided. A [`Stmt::Take`] without a moved cell is a second
//! match that cannot fail. It goes in one of two ways:
//!
//! ```text
//! match t {                                     match t {
//!   Not(ref a) if p(a) => take Not(a) from t      Not(cell) => if p(&*cell) { take a from cell }
//!   Not(_) => f(t)                                             else { t = Not(cell); f(t) }
//!
//! match list.split() {                          match list.into_split() {
//!   x :: _ => x > 0 or fail; take x :: xs         x :: xs => x > 0 or fail
//! ```
//!
//! `restoring` does the first, which touches no count. `eager` does the second, for a list and for a
//! cell whose fields are matched in turn. Where neither applies, the second match stays.

mod eager;
mod restoring;

use std::collections::{BTreeMap, BTreeSet};

use super::provenance::Provenance;
use crate::base::ids::Table;
use crate::ir::layout::Layouts;
use crate::ir::liveness::{self, Live};
use crate::ir::{Access, Arm, Block, End, Expr, FnId, Function, Functions, Label, Stmt, Var};
use crate::program::Case;

struct Rewriter<'a> {
    function: &'a mut Function,
    layouts: &'a Layouts,
    is_fallible_rule: &'a Table<FnId, bool>,
    provenance: Provenance,
    /// What the code after each label around the present arm needs.
    after_label: BTreeMap<Label, BTreeSet<Var>>,
}

pub fn match_once(layouts: &Layouts, functions: &mut Functions) {
    let is_fallible_rule = &functions.map(|function| function.can_fail && function.body.is_some());
    for id in functions.ids() {
        let is_second_match = |stmt: &Stmt| matches!(stmt, Stmt::Take { from_cell: false, .. });
        if !functions[id].body.as_ref().is_some_and(|body| has_stmt(body, &is_second_match)) {
            continue;
        }
        let provenance = Provenance::new(&functions[id], functions, layouts);
        let function = &mut functions[id];
        let Some(mut body) = function.body.take() else { continue };
        Rewriter { function, layouts, is_fallible_rule, provenance, after_label: BTreeMap::new() }
            .block(&mut body);
        liveness::analyse(&mut body);
        function.body = Some(body);
    }
}

impl Rewriter<'_> {
    fn block(&mut self, block: &mut Block) {
        let lives = lives(block);
        for (stmt, after) in block.stmts.iter_mut().zip(&lives[1..]) {
            if let Stmt::Labelled { label, body, .. } = stmt {
                self.after_label.insert(*label, self.needed(after).collect());
                self.block(body);
                self.after_label.remove(label);
            }
        }
        if let End::Switch { subject, access: Access::Value, arms, default } = &mut block.end {
            let needs =
                |block: &Block| self.needed(&block.live).any(|var| self.is_within(var, *subject));
            let others = arms.iter().filter(|arm| arm.cases != [Case::Cons]).map(|arm| &arm.body);
            let is_needed_if_empty = others.chain(default.as_deref()).any(needs);
            for arm in
                arms.iter_mut().filter(|arm| arm.cases != [Case::Cons] || !is_needed_if_empty)
            {
                self.arm(*subject, arm);
            }
        }
        for child in block.end.children_mut() {
            self.block(child);
        }
    }

    fn arm(&mut self, subject: Var, arm: &mut Arm) {
        let case = arm.cases[0].clone();
        let is_borrowed = |var| var != subject && self.is_within(var, subject);
        if arm.fields.is_empty()
            || self.layouts.is_located(&case)
            || !has_stmt(&arm.body, &|stmt| takes(stmt, subject))
            || self
                .needed(&arm.body.live)
                .any(|var| is_borrowed(var) && !arm.fields.contains(&Some(var)))
        {
            return;
        }
        if case == Case::Cons && self.take_eagerly(subject, arm) {
            return;
        }
        if !arm.moves {
            let mut moving = arm.clone();
            if self.move_and_restore(subject, &mut moving) {
                *arm = moving;
            }
        }
        if case != Case::Cons && arm.moves && self.layouts.is_boxed(&case) {
            self.take_eagerly(subject, arm);
        }
    }

    fn needed<'s>(&'s self, live: &'s Live) -> impl Iterator<Item = Var> {
        let after = live.labels.iter().filter_map(|label| self.after_label.get(label));
        live.vars.iter().chain(after.flatten()).copied()
    }

    /// Whether `var` is `whole` or borrows from it.
    fn is_within(&self, var: Var, whole: Var) -> bool {
        self.provenance.ancestry(var).any(|it| it == whole)
    }

    /// Makes the fields of `arm` owners from its start, in place of the takes from `subject`.
    fn own_fields(&self, subject: Var, arm: &mut Arm) {
        arm.body.walk_mut(&mut |block| {
            let Some(position) = block.stmts.iter().position(|stmt| takes(stmt, subject)) else { return };
            let Stmt::Take { fields, .. } = block.stmts.remove(position) else { return };
            // A field that is taken only to be discarded now is so where it is matched.
            while matches!(block.stmts.get(position), Some(&Stmt::Discard(var)) if fields.contains(&Some(var))) {
                block.stmts.remove(position);
            }
            for (own, taken) in arm.fields.iter_mut().zip(fields) {
                *own = own.or(taken);
            }
        });
        liveness::analyse(&mut arm.body);
        let is_field = |var: &Var| arm.fields.contains(&Some(*var));
        arm.body.walk_mut(&mut |block| {
            for expr in block.exprs_mut() {
                expr.walk_mut(&mut |expr| match expr {
                    Expr::Var(var, access @ Access::Reference) if is_field(var) => {
                        *access = Access::Value
                    }
                    _ => {}
                });
            }
            if let End::Switch { subject, access: access @ Access::Reference, arms, .. } =
                &mut block.end
                && is_field(subject)
            {
                *access = Access::Value;
                for Arm { cases, body, .. } in arms {
                    if cases.iter().all(|case| self.layouts.owns_nothing(case))
                        && body.live.labels.iter().all(|label| self.after_label.contains_key(label))
                        && !body.live.vars.iter().any(|&var| self.is_within(var, *subject))
                    {
                        body.stmts.insert(0, Stmt::Discard(*subject));
                    }
                }
            }
        });
        // A tuple that is taken apart at once is a match, which can join the pattern of the arm.
        if let Some(Stmt::Take { subject, case: Case::Tuple, fields, .. }) =
            arm.body.stmts.first().cloned()
        {
            let mut body = std::mem::replace(&mut arm.body, End::Fail.into());
            body.stmts.remove(0);
            let arms = vec![Arm { cases: vec![Case::Tuple], fields, moves: true, body }];
            arm.body = End::Switch { subject, access: Access::Value, arms, default: None }.into();
        }
        liveness::analyse(&mut arm.body);
    }
}

/// What is needed before each statement of `block`, and before its end.
fn lives(block: &Block) -> Vec<Live> {
    let mut lives = vec![Live::before(&block.end)];
    for stmt in block.stmts.iter().rev() {
        let mut live = lives[lives.len() - 1].clone();
        live.unbind(stmt);
        live.add_uses(stmt);
        lives.push(live);
    }
    lives.reverse();
    lives
}

/// Whether a jump passes a field as a reference, which it could not if the field were an owner.
fn lends_field(arm: &Arm) -> bool {
    let is_lent = |arg: &Expr| matches!(*arg, Expr::Var(var, Access::Reference) if arm.fields.contains(&Some(var)));
    has_block(
        &arm.body,
        &|block| matches!(&block.end, End::Jump(_, args) if args.iter().any(is_lent)),
    )
}

fn takes(stmt: &Stmt, whole: Var) -> bool {
    matches!(stmt, Stmt::Take { subject, .. } if *subject == whole)
}

fn has_stmt(block: &Block, is_wanted: &dyn Fn(&Stmt) -> bool) -> bool {
    has_block(block, &|block| block.stmts.iter().any(is_wanted))
}

fn has_block(block: &Block, is_wanted: &dyn Fn(&Block) -> bool) -> bool {
    let mut found = false;
    block.walk(&mut |block| found = found || is_wanted(block));
    found
}

/// What is left of `block` from the statement at `position` on.
fn rest_of(block: &Block, position: usize) -> Block {
    Block::new(block.stmts[position..].to_vec(), block.end.clone())
}
