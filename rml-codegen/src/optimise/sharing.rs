//! Preserves sharing: a traversal gives back the node that it was given, if no child has changed.
//!
//! Takes functions whose ownership is decided. Where a recursive one builds a borrowed parameter
//! anew from its transformed fields, that becomes an `Expr::Rebuilt`. It saves the allocation,
//! keeps terms shared, and lets a later `=` stop at equal pointers. `changes` then spares the
//! simplest traversals even the clones.

mod changes;

use std::collections::{HashMap, HashSet};

use crate::base::graph;
use crate::base::ids::Table;
use crate::ir::layout::Layouts;
use crate::ir::{
    self, Access, Binder, Block, Call, End, Expr, FnId, Function, Functions, Passing, Stmt, Var,
    Variable, liveness,
};
use crate::program::types::Head;
use crate::program::{Case, Program};

struct Rewriter<'a> {
    vars: &'a Table<Var, Variable>,
    layouts: &'a Layouts,
    is_recursive: &'a dyn Fn(FnId) -> bool,
    borrowed_params: Vec<Var>,
    /// The borrowed parameters matched on the present path, with their cases and fields.
    matched: Vec<(Var, Case, Vec<Binder>)>,
    /// The borrowed arguments of the recursive call that gave each result.
    made_from: HashMap<Var, Vec<Var>>,
}

pub fn keep_unchanged_nodes(program: &Program, layouts: &Layouts, functions: &mut Functions) {
    let components = graph::components(&ir::call_graph(functions));
    let returns_borrow = functions.map(|function| function.borrows_from.is_some());
    // If no leaf is given back as it is, or handed to another function, then no node is.
    let mut keeps_leaves = HashSet::new();
    for id in functions.ids().filter(|&id| components.is_on_cycle[id]) {
        let Function { params, body: Some(body), .. } = &mut functions[id] else { continue };
        let mut keeps_leaf = false;
        for &param in &*params {
            gives_back(body, param, &mut |_| keeps_leaf = true);
        }
        body.walk(&mut |block| {
            let End::TailCall(call) = &block.end else { return };
            let is_outside = call.target().is_none_or(|it| !components.together(id, it.function));
            keeps_leaf |= is_outside
                && call.args.iter().any(|arg| arg.as_var().is_some_and(|it| params.contains(&it)));
        });
        keeps_leaves.extend(keeps_leaf.then_some(components.index_of[id]));
    }
    for id in functions.ids().filter(|&id| keeps_leaves.contains(&components.index_of[id])) {
        let function = &mut functions[id];
        let Some(body) = &mut function.body else { continue };
        let borrowed = function
            .params
            .iter()
            .zip(&function.passing)
            .filter(|(_, passing)| **passing == Passing::Reference);
        let is_recursive = &|callee| components.together(id, callee) && !returns_borrow[callee];
        let (borrowed_params, matched, made_from) =
            (borrowed.map(|(param, _)| *param).collect(), Vec::new(), HashMap::new());
        Rewriter {
            vars: &function.vars,
            layouts,
            is_recursive,
            borrowed_params,
            matched,
            made_from,
        }
        .block(body);
        liveness::analyse(body);
    }
    changes::report_changes(program, functions);
}

/// Visits the results of `block` that are `param` as it is, or the constant that it has matched.
fn gives_back(block: &mut Block, param: Var, visit: &mut impl FnMut(&mut Expr)) {
    block.walk_mut(&mut |block| match &mut block.end {
        End::Return(results) => {
            results.iter_mut().filter(|it| it.as_var() == Some(param)).for_each(&mut *visit);
        }
        End::Switch { subject, arms, .. } if *subject == param => {
            for arm in arms {
                if let ([case], End::Return(results)) = (&arm.cases[..], &mut arm.body.end) {
                    let is_matched = |it: &&mut Expr| matches!(it, Expr::Construct(built, _, fields) if built == case && fields.is_empty());
                    results.iter_mut().filter(is_matched).for_each(&mut *visit);
                }
            }
        }
        _ => {}
    });
}

impl Rewriter<'_> {
    fn block(&mut self, block: &mut Block) {
        for stmt in &mut block.stmts {
            for expr in stmt.exprs_mut() {
                self.expr(expr);
            }
            match stmt {
                Stmt::Call(results, call) => self.record_call(results, call),
                Stmt::Labelled { body, .. } => self.block(body),
                _ => {}
            }
        }
        for expr in block.end.exprs_mut() {
            self.expr(expr);
        }
        match &mut block.end {
            End::Try(results, call, _) => self.record_call(results, call),
            End::Switch { subject, arms, default, .. }
                if self.borrowed_params.contains(subject) =>
            {
                for arm in arms {
                    self.matched.push((*subject, arm.cases[0].clone(), arm.fields.clone()));
                    self.block(&mut arm.body);
                    self.matched.pop();
                }
                if let Some(default) = default {
                    self.block(default);
                }
                return;
            }
            _ => {}
        }
        for child in block.end.children_mut() {
            self.block(child);
        }
    }

    fn record_call(&mut self, results: &[Binder], call: &Call) {
        if call.target().is_some_and(|target| (self.is_recursive)(target.function)) {
            let borrowed = call
                .args
                .iter()
                .filter(|arg| matches!(arg, Expr::Var(_, Access::Reference)))
                .filter_map(Expr::as_var);
            self.made_from.extend(
                results.iter().flatten().map(|&result| (result, borrowed.clone().collect())),
            );
        }
    }

    fn expr(&self, expr: &mut Expr) {
        if let Some(mut parts) = self
            .matched
            .iter()
            .find_map(|(original, case, fields)| self.comparisons(expr, *original, case, fields))
        {
            parts.insert(1, expr.clone());
            *expr = Expr::Rebuilt(parts);
        }
    }

    /// The original, and then each old field with its new value, if `expr` builds the original anew.
    fn comparisons(
        &self,
        expr: &Expr,
        original: Var,
        case: &Case,
        fields: &[Binder],
    ) -> Option<Vec<Expr>> {
        let Expr::Construct(built, ty, new_fields) = expr else { return None };
        (built == case
            && *ty == self.vars[original].ty
            && self.layouts.is_boxed(case)
            && !self.layouts.is_located(case)
            && fields.len() == new_fields.len())
        .then_some(())?;
        let mut parts = vec![Expr::Var(original, Access::Reference)];
        for (old, new) in fields.iter().zip(new_fields) {
            let (old, is_moved, new) =
                ((*old)?, matches!(new, Expr::Var(_, Access::Value)), new.as_var()?);
            if old != new {
                let ty = &self.vars[old].ty;
                let has_identity = matches!(ty.head(), Head::Data(data) if self.layouts.of(data).is_boxed.contains(&true));
                (has_identity
                    && is_moved
                    && *ty == self.vars[new].ty
                    && self.made_from.get(&new)?.contains(&old))
                .then_some(())?;
                parts.extend([Expr::Var(old, Access::Reference), new.into()]);
            }
        }
        (parts.len() > 1).then_some(parts)
    }
}
