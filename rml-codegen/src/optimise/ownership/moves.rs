//! Chooses the access of every use in one function, given how all parameters are passed.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use super::provenance::{Link, MatchedArm, Provenance};
use super::slots;
use crate::base::ids::Table;
use crate::ir::layout::Layouts;
use crate::ir::liveness::Live;
use crate::ir::{
    Access, Argument, Arm, Binder, Block, Call, Callee, End, Expr, FnId, Function, Functions,
    Label, Passing, Source, Stmt, Var,
};
use crate::program::Case;

struct Annotator<'a> {
    function: &'a Function,
    functions: &'a Functions,
    layouts: &'a Layouts,
    provenance: &'a Provenance,
    /// The fields that have been moved out on the present path, and now own their values.
    promoted: Vec<Var>,
    is_owner: Table<Var, bool>,
    /// The subjects whose cell a pattern on the present path has moved out.
    opened: Vec<Var>,
    /// The subjects that a pattern on the present path has shown to own nothing.
    trivial: Vec<Var>,
    /// What the code after each label needs from before it.
    live_after_label: Table<Label, BTreeSet<Var>>,
    label_passing: Table<Label, Vec<Passing>>,
}

struct Use<'e> {
    var: Var,
    access: &'e mut Access,
    is_consumed: bool,
}

pub fn annotate(
    id: FnId,
    body: &mut Block,
    functions: &Functions,
    layouts: &Layouts,
    provenance: &Provenance,
) {
    let function = &functions[id];
    slots::assign(body, &function.passing, provenance);
    let mut is_owner: Table<Var, bool> =
        function.vars.ids().map(|var| provenance.link(var).is_none()).collect();
    for (&param, &passing) in function.params.iter().zip(&function.passing) {
        is_owner[param] = passing == Passing::Value;
    }
    let (live_after_label, label_passing) =
        (function.labels.map(|_| BTreeSet::new()), function.labels.map(|_| Vec::new()));
    Annotator {
        function,
        functions,
        layouts,
        provenance,
        promoted: Vec::new(),
        is_owner,
        opened: Vec::new(),
        trivial: Vec::new(),
        live_after_label,
        label_passing,
    }
    .block(body);
}

/// How the callee takes each expression of `call`.
fn passing_of(call: &Call, functions: &Functions) -> Vec<Passing> {
    match &call.callee {
        Callee::Function(target) => functions[target.function].passing.clone(),
        Callee::Value(_) => vec![Passing::Reference; call.args.len() + 1],
    }
}

impl Annotator<'_> {
    fn block(&mut self, block: &mut Block) {
        let promoted = self.promoted.len();
        let mut live = Live::before(&block.end);
        let mut stmts = Vec::new();
        for stmt in std::mem::take(&mut block.stmts).into_iter().rev() {
            live.unbind(&stmt);
            let after = live.clone();
            live.add_uses(&stmt);
            stmts.push((stmt, after));
        }
        for (mut stmt, after) in stmts.into_iter().rev() {
            self.stmt(&mut stmt, &after, &mut block.stmts);
            block.stmts.push(stmt);
        }
        self.end(&mut block.end, &mut block.stmts);
        self.demote(promoted);
    }

    fn stmt(&mut self, stmt: &mut Stmt, after: &Live, before: &mut Vec<Stmt>) {
        let modes = match stmt {
            Stmt::Call(results, call) => self.call(results, call),
            Stmt::Labelled { label, params, body } => {
                let referents = params.iter().filter_map(|&param| self.provenance.parent(param));
                self.live_after_label[*label] = self.needed(after).chain(referents).collect();
                let passing = |&param: &Var| {
                    if self.is_owner[param] { Passing::Value } else { Passing::Reference }
                };
                self.label_passing[*label] = params.iter().map(passing).collect();
                return self.block(body);
            }
            _ => vec![Passing::Value],
        };
        self.uses(stmt.exprs_mut(), &modes, after, before);
    }

    fn call(&self, results: &[Binder], call: &mut Call) -> Vec<Passing> {
        let returns_borrow = call
            .target()
            .is_some_and(|target| self.functions[target.function].borrows_from.is_some());
        call.copies_result = returns_borrow
            && results.iter().flatten().any(|&result| self.provenance.link(result).is_none());
        passing_of(call, self.functions)
    }

    fn end(&mut self, end: &mut End, before: &mut Vec<Stmt>) {
        let returns_borrow = self.function.borrows_from.is_some();
        let modes = match end {
            End::Switch { subject, access, arms, default } => {
                *access = if self.is_owner[*subject] { Access::Value } else { Access::Reference };
                for arm in arms {
                    self.arm(*subject, arm);
                }
                if let Some(default) = default {
                    self.block(default);
                }
                return;
            }
            End::Return(results) => {
                vec![
                    if returns_borrow { Passing::Reference } else { Passing::Value };
                    results.len()
                ]
            }
            End::Jump(label, _) => self.label_passing[*label].clone(),
            End::TailCall(call) => {
                call.copies_result = !returns_borrow
                    && call.target().is_some_and(|target| {
                        self.functions[target.function].borrows_from.is_some()
                    });
                passing_of(call, self.functions)
            }
            End::Try(results, call, _) => self.call(results, call),
            End::Repeat(args) => return self.repeat(args, before),
            End::If(..) | End::Fail | End::Unreachable => vec![Passing::Reference],
        };
        let after = Live::after(end);
        self.uses(end.exprs_mut(), &modes, &after, before);
        for child in end.children_mut() {
            self.block(child);
        }
    }

    /// A parameter that goes round unchanged stays where it is, so any other use of it clones.
    fn repeat(&mut self, args: &mut [Argument], before: &mut Vec<Stmt>) {
        let (mut changed, mut modes, mut after) = (Vec::new(), Vec::new(), Live::default());
        for ((arg, &param), &passing) in
            args.iter_mut().zip(&self.function.params).zip(&self.function.passing)
        {
            match &mut arg.value {
                Expr::Var(var, access) if *var == param && arg.source != Source::Slot => {
                    *access = if self.is_owner[param] { Access::Value } else { Access::Reference };
                    after.vars.insert(param);
                }
                value => {
                    changed.push(value);
                    modes.push(if arg.source == Source::Slot { Passing::Value } else { passing });
                }
            }
        }
        self.uses(changed, &modes, &after, before);
    }

    fn arm(&mut self, subject: Var, arm: &mut Arm) {
        let (promoted, opened) = (self.promoted.len(), self.opened.len());
        let is_field = |var: &Var| arm.fields.contains(&Some(*var));
        let is_last_use = self.is_owner[subject]
            && !self.provenance.is_copy(subject)
            && !self
                .needed(&arm.body.live)
                .filter(|var| !is_field(var))
                .any(|var| self.owner(var) == subject);
        let owns_nothing = arm.cases.iter().all(|case| self.layouts.owns_nothing(case));
        if is_last_use
            && !owns_nothing
            && !self.layouts.is_located(&arm.cases[0])
            && !arm.fields.is_empty()
            && arm.cases[0] != Case::Cons
        {
            arm.moves = true;
            if self.layouts.is_boxed(&arm.cases[0]) {
                self.opened.push(subject);
            } else {
                for &field in arm.fields.iter().flatten() {
                    self.promote(field);
                }
            }
        }
        let trivial = self.trivial.len();
        self.trivial.extend(owns_nothing.then_some(subject));
        self.block(&mut arm.body);
        self.trivial.truncate(trivial);
        if is_last_use && owns_nothing {
            arm.body.stmts.insert(0, Stmt::Discard(subject));
        }
        self.opened.truncate(opened);
        self.demote(promoted);
    }

    fn promote(&mut self, field: Var) {
        if !std::mem::replace(&mut self.is_owner[field], true) {
            self.promoted.push(field);
        }
    }

    fn demote(&mut self, length: usize) {
        for field in self.promoted.drain(length..) {
            self.is_owner[field] = false;
        }
    }

    /// The variable that keeps `var` alive, or the borrowed parameter that it is a part of.
    fn owner(&self, var: Var) -> Var {
        let mut ancestry = self.provenance.ancestry(var);
        ancestry
            .find(|&var| self.is_owner[var] || self.provenance.link(var).is_none())
            .unwrap_or(var)
    }

    fn live_after_jumps(&self, live: &Live) -> impl Iterator<Item = Var> {
        live.labels.iter().flat_map(|&label| &self.live_after_label[label]).copied()
    }

    fn needed(&self, live: &Live) -> impl Iterator<Item = Var> {
        live.vars.iter().copied().chain(self.live_after_jumps(live))
    }

    fn uses(
        &mut self,
        exprs: Vec<&mut Expr>,
        modes: &[Passing],
        after: &Live,
        before: &mut Vec<Stmt>,
    ) {
        let mut uses = Vec::new();
        for (expr, &mode) in exprs.into_iter().zip(modes) {
            collect(expr, mode, &mut uses);
        }
        uses.retain(|using| !self.provenance.is_copy(using.var));
        let vars: Vec<_> = uses.iter().map(|using| (using.var, using.is_consumed)).collect();
        for &(var, is_consumed) in &vars {
            let owner = self.owner(var);
            if is_consumed && owner != var && self.is_owner[owner] {
                let still_used = after.vars.iter().copied().chain(vars.iter().map(|using| using.0));
                let parts: BTreeSet<_> =
                    still_used.filter(|&var| self.owner(var) == owner).collect();
                if !self.live_after_jumps(after).any(|var| self.owner(var) == owner) {
                    let is_only_read = |part: Var| !vars.contains(&(part, true));
                    before.extend(self.take_apart(owner, parts, is_only_read).unwrap_or_default());
                }
            }
        }
        for (index, using) in uses.into_iter().enumerate() {
            // Earlier clones are over when the move happens, but earlier borrows are not.
            let in_the_way = vars
                .iter()
                .enumerate()
                .filter(|&(other, (_, is_consumed))| other > index || !is_consumed);
            let mut others = in_the_way.map(|(_, using)| using.0).chain(self.needed(after));
            *using.access = match (self.is_owner[using.var], using.is_consumed) {
                (true, true) if others.any(|var| self.owner(var) == using.var) => Access::Clone,
                (true, _) => Access::Value,
                (false, true) => Access::Clone,
                (false, false) => Access::Reference,
            };
        }
    }

    /// Makes owners of `parts`, which are all that is still used of `owner`, if that can be done and pays.
    fn take_apart(
        &mut self,
        owner: Var,
        mut parts: BTreeSet<Var>,
        is_only_read: impl Fn(Var) -> bool,
    ) -> Option<Vec<Stmt>> {
        // What lies within another part cannot be moved out, and is cloned first.
        let is_inner = |&part: &Var| {
            self.provenance.ancestry(part).skip(1).any(|outer| parts.contains(&outer))
        };
        let inner: Vec<_> = parts.iter().copied().filter(is_inner).collect();
        if parts.contains(&owner) || inner.iter().filter(|&&part| is_only_read(part)).count() > 1 {
            return None;
        }
        parts.retain(|part| !inner.contains(part));
        // By distance from the owner, so that outer values come apart first.
        let mut plan = BTreeMap::<(usize, Var), (&Rc<MatchedArm>, BTreeSet<Var>)>::new();
        for &part in &parts {
            let path: Vec<_> =
                self.provenance.ancestry(part).take_while(|&var| var != owner).collect();
            for (distance, &var) in path.iter().rev().enumerate() {
                let Link::Field(matched) = self.provenance.link(var)? else { return None };
                let (known, fields) =
                    plan.entry((distance, matched.subject)).or_insert((matched, BTreeSet::new()));
                Rc::ptr_eq(known, matched).then_some(())?;
                fields.insert(var);
            }
        }
        // A shared cell clones all its fields, wanted or not. But a shared vector is copied whole.
        let is_vector = |&part: &Var| self.layouts.is_updated(&self.function.vars[part].ty);
        let wastes = |(matched, fields): &(&Rc<MatchedArm>, BTreeSet<Var>)| {
            2 * fields.len() < self.layouts.counted_in_cell(&matched.case)
        };
        if plan.values().any(wastes) && !parts.iter().any(is_vector) {
            return None;
        }
        let mut takes: Vec<_> =
            inner.iter().map(|&part| Stmt::Let(part, Expr::Var(part, Access::Clone))).collect();
        for (matched, fields) in plan.values() {
            let is_trivial = |field: &Var| {
                !fields.contains(field)
                    && self.trivial.contains(field)
                    && !self.provenance.is_copy(*field)
            };
            let is_bound = |field: &Var| fields.contains(field) || is_trivial(field);
            takes.push(Stmt::Take {
                subject: matched.subject,
                case: matched.case.clone(),
                fields: matched.fields.iter().map(|field| field.filter(is_bound)).collect(),
                from_cell: self.opened.contains(&matched.subject),
            });
            takes.extend(
                matched.fields.iter().flatten().copied().filter(is_trivial).map(Stmt::Discard),
            );
        }
        for field in plan.into_values().flat_map(|(_, fields)| fields).chain(inner) {
            self.promote(field);
        }
        Some(takes)
    }
}

fn collect<'e>(expr: &'e mut Expr, mode: Passing, uses: &mut Vec<Use<'e>>) {
    let inner = if matches!(expr, Expr::Compare(..)) { Passing::Reference } else { Passing::Value };
    match expr {
        Expr::Var(var, access) => {
            uses.push(Use { var: *var, access, is_consumed: mode == Passing::Value })
        }
        _ => {
            for part in expr.children_mut() {
                collect(part, inner, uses);
            }
        }
    }
}
