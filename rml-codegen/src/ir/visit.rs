//! Walks over functions.

use super::{Block, Call, Callee, End, Expr, Function, Label, Stmt, Target, Var};
use crate::program::types::{Ty, substitute_all};

/// Writes each walk once, for shared and for exclusive references.
macro_rules! walks {
    ($exprs:ident $children:ident $call:ident $walk:ident $iter:ident $($mut:tt)?) => {
        impl Call {
            pub fn $exprs(&$($mut)? self) -> Vec<&$($mut)? Expr> {
                let callee = if let Callee::Value(value) = &$($mut)? self.callee { Some(value) } else { None };
                callee.into_iter().chain(&$($mut)? self.args).collect()
            }
        }

        impl Stmt {
            /// Its own expressions, in the order in which they are evaluated.
            pub fn $exprs(&$($mut)? self) -> Vec<&$($mut)? Expr> {
                match self {
                    Self::Let(_, expr) | Self::Push(expr) => vec![expr],
                    Self::Call(_, call) => call.$exprs(),
                    _ => Vec::new(),
                }
            }
        }

        impl End {
            /// Its own expressions, in the order in which they are evaluated.
            pub fn $exprs(&$($mut)? self) -> Vec<&$($mut)? Expr> {
                match self {
                    Self::Return(exprs) | Self::Jump(_, exprs) => exprs.$iter().collect(),
                    Self::Repeat(args) => args.$iter().map(|arg| &$($mut)? arg.value).collect(),
                    Self::TailCall(call) | Self::Try(_, call, _) => call.$exprs(),
                    Self::If(condition, _) => vec![condition],
                    Self::Fail | Self::Unreachable | Self::Switch { .. } => Vec::new(),
                }
            }

            pub fn $children(&$($mut)? self) -> Vec<&$($mut)? Block> {
                match self {
                    Self::If(_, branches) | Self::Try(_, _, branches) => branches.$iter().collect(),
                    Self::Switch { arms, default, .. } => {
                        let default = default.$iter().map(|block| &$($mut)? **block);
                        arms.$iter().map(|arm| &$($mut)? arm.body).chain(default).collect()
                    }
                    _ => Vec::new(),
                }
            }
        }

        impl Block {
            /// Its own calls, not those of the blocks within it.
            pub fn $call(&$($mut)? self) -> Vec<&$($mut)? Call> {
                let stmts = self.stmts.$iter();
                let calls = stmts.filter_map(|stmt| if let Stmt::Call(_, call) = stmt { Some(call) } else { None });
                match &$($mut)? self.end {
                    End::TailCall(call) | End::Try(_, call, _) => calls.chain([call]).collect(),
                    _ => calls.collect(),
                }
            }

            /// Visits the blocks within this one, and then this one.
            pub fn $walk(&$($mut)? self, visit: &mut impl FnMut(&$($mut)? Block)) {
                for stmt in &$($mut)? self.stmts {
                    if let Stmt::Labelled { body, .. } = stmt {
                        body.$walk(visit);
                    }
                }
                for child in self.end.$children() {
                    child.$walk(visit);
                }
                visit(self);
            }

            /// Its own expressions, not those of the blocks within it.
            pub fn $exprs(&$($mut)? self) -> Vec<&$($mut)? Expr> {
                self.stmts.$iter().flat_map(Stmt::$exprs).chain(self.end.$exprs()).collect()
            }
        }

        impl Expr {
            pub fn $children(&$($mut)? self) -> &$($mut)? [Expr] {
                match self {
                    Self::Construct(_, _, parts) | Self::List(_, parts) | Self::Rebuilt(parts) | Self::Changed(parts) => parts,
                    Self::Compare(_, _, operands) => &$($mut)? **operands,
                    Self::Constant(_, value) => walks!(@one value $($mut)?),
                    Self::Var(..) | Self::Relation(_) | Self::Val(_) => &$($mut)? [],
                }
            }

            /// Visits the parts from left to right, and then the whole.
            pub fn $walk(&$($mut)? self, visit: &mut impl FnMut(&$($mut)? Expr)) {
                for part in self.$children() {
                    part.$walk(visit);
                }
                visit(self);
            }
        }
    };
    (@one $value:ident) => { std::slice::from_ref(&**$value) };
    (@one $value:ident mut) => { std::slice::from_mut(&mut **$value) };
}

walks!(exprs children calls walk iter);
walks!(exprs_mut children_mut calls_mut walk_mut iter_mut mut);

impl Expr {
    pub fn for_each_var(&self, visit: &mut impl FnMut(Var)) {
        self.walk(&mut |expr| {
            if let Some(var) = expr.as_var() {
                visit(var);
            }
        });
    }
}

impl Block {
    /// Roughly how many steps it has, with those of the blocks within it.
    pub fn size(&self) -> usize {
        let mut size = 0;
        self.walk(&mut |block| size += block.stmts.len() + 1);
        size
    }

    /// Renames every variable and label, where it is bound and where it is used.
    pub fn rename(&mut self, var: &impl Fn(Var) -> Var, label: &impl Fn(Label) -> Label) {
        self.walk_mut(&mut |block| {
            let mut vars = Vec::new();
            for stmt in &mut block.stmts {
                match stmt {
                    Stmt::Let(one, _) | Stmt::Mark(one) | Stmt::Undo(one) | Stmt::Discard(one) => {
                        vars.push(one)
                    }
                    Stmt::Call(results, _) => vars.extend(results.iter_mut().flatten()),
                    Stmt::Take { subject, fields, .. } => {
                        vars.extend(fields.iter_mut().flatten().chain([subject]))
                    }
                    Stmt::Labelled { label: own, params, .. } => {
                        *own = label(*own);
                        vars.extend(params);
                    }
                    Stmt::Restore { subject, fields, .. } => {
                        vars.extend(fields.iter_mut().chain([subject]))
                    }
                    Stmt::Push(_) => {}
                }
            }
            match &mut block.end {
                End::Jump(target, _) => *target = label(*target),
                End::Try(results, ..) => vars.extend(results.iter_mut().flatten()),
                End::Switch { subject, arms, .. } => {
                    vars.extend(
                        arms.iter_mut().flat_map(|arm| &mut arm.fields).flatten().chain([subject]),
                    );
                }
                _ => {}
            }
            for one in vars {
                *one = var(*one);
            }
            for expr in block.exprs_mut() {
                expr.walk_mut(&mut |expr| {
                    if let Expr::Var(one, _) = expr {
                        *one = var(*one);
                    }
                });
            }
        });
    }
}

impl Function {
    pub fn for_each_block(&self, visit: &mut impl FnMut(&Block)) {
        if let Some(body) = &self.body {
            body.walk(visit);
        }
    }

    pub fn for_each_block_mut(&mut self, visit: &mut impl FnMut(&mut Block)) {
        if let Some(body) = &mut self.body {
            body.walk_mut(visit);
        }
    }

    pub fn for_each_call(&self, visit: &mut impl FnMut(&Call)) {
        self.for_each_block(&mut |block| {
            for call in block.calls() {
                visit(call);
            }
        });
    }

    /// Visits every expression and every part of one.
    pub fn for_each_expr(&self, visit: &mut impl FnMut(&Expr)) {
        self.for_each_block(&mut |block| {
            for expr in block.exprs() {
                expr.walk(visit);
            }
        });
    }

    pub fn size(&self) -> usize {
        self.body.as_ref().map_or(0, Block::size)
    }

    /// Replaces the type parameters throughout.
    pub fn substitute(&mut self, args: &[Ty]) {
        let in_target =
            |target: &mut Target| target.type_args = substitute_all(&target.type_args, args);
        self.outputs = substitute_all(&self.outputs, args);
        for var in self.vars.values_mut() {
            var.ty = var.ty.substitute(args);
        }
        self.for_each_block_mut(&mut |block| {
            for call in block.calls_mut() {
                if let Callee::Function(target) = &mut call.callee {
                    in_target(target);
                }
            }
            for expr in block.exprs_mut() {
                expr.walk_mut(&mut |expr| match expr {
                    Expr::Construct(_, ty, _) | Expr::List(ty, _) | Expr::Constant(ty, _) => {
                        *ty = ty.substitute(args)
                    }
                    Expr::Relation(target) | Expr::Val(target) => in_target(target),
                    Expr::Var(..) | Expr::Compare(..) | Expr::Rebuilt(_) | Expr::Changed(_) => {}
                });
            }
        });
    }
}
